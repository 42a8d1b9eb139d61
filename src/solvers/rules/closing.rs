//! Bin by bin with little waste, for many groups with two or three weights each.
//!
//! Each bin takes the largest group left, and then groups that keep its rooms in balance, until
//! about two more would fill it. It is closed by the best of many pairs: a random group, and the
//! one that comes nearest to the room beside that.

use itertools::{Itertools, izip};

use super::bin::Bin;
use super::first_fit::bins_to_fill;
use super::incumbent::{Bins, Incumbent};
use super::model::RuleModel;
use super::pool::Pool;
use super::sampled_fit::LEAST_GROUPS;
use crate::problem::Random;
use crate::solvers::engine::{Limit, Meter, Search, Step};

/// How hard a pass tries to close each bin.
#[derive(Clone, Copy)]
struct Pass {
    /// The share of the bin that may be wasted.
    waste: f64,
    /// The pairs that it may try.
    pairs: usize,
}

/// A quick pass for an early packing, and then one that takes about four times as long.
const PASSES: [Pass; 2] = [Pass { waste: 2e-3, pairs: 8 }, Pass { waste: 5e-4, pairs: 32 }];
/// With more, the search for the nearest group is too slow.
const MOST_DIMENSIONS: usize = 3;
/// A bin is closed once it has room for no more than this many mean groups.
const NEARLY_FULL: f64 = 2.5;
/// The draws for a group that balances a bin, and for the first of a pair.
const BALANCING_DRAWS: usize = 8;
const PAIRING_DRAWS: usize = 4;
/// The work of a search for the nearest group is this times the square of the dimensions.
const NEAREST_WORK: usize = 600;

pub(super) struct Closing<'a> {
    model: &'a RuleModel<'a>,
    passes: std::slice::Iter<'static, Pass>,
}

impl Search<Bins> for Closing<'_> {
    fn name(&self) -> &'static str {
        "closing"
    }

    fn step(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Step, Limit> {
        let Some(&Pass { waste, pairs }) = self.passes.next() else { return Ok(Step::Finished) };
        let model = self.model;
        let (mut pool, mut bins) = (Pool::new(model), Vec::new());
        let size = |&group: &usize| model.groups[group].size.to_bits();
        let mut by_size = (0..model.groups.len()).sorted_by_cached_key(size).collect_vec();
        for mut bin in bins_to_fill(model, &meter.budget) {
            while by_size.pop_if(|group| !pool.has(*group)).is_some() {}
            let Some(&largest) = by_size.last() else {
                if bin.groups.is_empty() {
                    break;
                }
                bins.push(bin);
                continue;
            };
            let tolerance = waste * model.size(&bin.rooms);
            if bin.takes(model, &model.groups[largest]) {
                pool.put(largest, &mut bin);
            }
            loop {
                meter.spend(50 * BALANCING_DRAWS)?;
                let groups = match self.balancing(&pool, &bin, rng) {
                    Some(group) => vec![group],
                    None => self.closing(&mut pool, &mut bin, (tolerance, pairs), rng, meter)?,
                };
                if groups.is_empty() {
                    break;
                }
                groups.into_iter().for_each(|group| pool.put(group, &mut bin));
            }
            bins.extend((!bin.groups.is_empty()).then_some(bin));
        }
        let loss = incumbent.loss();
        incumbent.offer_completed(model, bins, &meter.budget);
        // Where a quick pass is not the best so far, the time is better spent on other searches.
        Ok(if incumbent.loss() < loss { Step::Worked } else { Step::Finished })
    }
}

impl<'a> Closing<'a> {
    /// The search, if the model is one that it suits.
    pub fn new(model: &'a RuleModel) -> Option<Self> {
        let suits = model.minimizes
            && (2..=MOST_DIMENSIONS).contains(&model.tight_dimensions())
            && model.groups.len() >= LEAST_GROUPS
            && model.is_light(|group| group.allowed.is_some());
        suits.then(|| Self { model, passes: PASSES.iter() })
    }

    /// Of a few random groups, the one that leaves the most even rooms, unless the bin is nearly
    /// full.
    fn balancing(&self, pool: &Pool, bin: &Bin, rng: &mut Random) -> Option<usize> {
        let model = self.model;
        if model.size(&bin.rooms) <= NEARLY_FULL * pool.mean_size() {
            return None;
        }
        let spread = |&group: &usize| {
            let rooms = izip!(&bin.rooms, &model.groups[group].weights, &model.unit_sizes);
            let rooms = rooms.map(|(room, weight, unit)| (room - weight) as f64 * unit);
            rooms.minmax().into_option().map(|(least, most)| (most - least).to_bits())
        };
        (0..BALANCING_DRAWS).filter_map(|_| pool.draw(bin, rng)).min_by_key(spread)
    }

    /// The one or two groups that leave the least room, of those that it tries; none if none fits.
    fn closing(
        &self,
        pool: &mut Pool,
        bin: &mut Bin,
        (tolerance, pairs): (f64, usize),
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Vec<usize>, Limit> {
        let (model, work) = (self.model, NEAREST_WORK * self.model.dimensions().pow(2));
        let room_after = |bin: &Bin, last: usize| model.size(&bin.rooms) - model.groups[last].size;
        meter.spend(work)?;
        let Some(single) = pool.nearest(bin, f64::INFINITY) else { return Ok(Vec::new()) };
        let (mut best, mut room) = (vec![single], room_after(bin, single));
        for _ in 0..pairs {
            if room <= tolerance {
                break;
            }
            let Some(first) = (0..PAIRING_DRAWS).find_map(|_| pool.draw(bin, rng)) else {
                continue;
            };
            meter.spend(work)?;
            bin.add(model, first);
            if let Some(second) = pool.nearest(bin, room) {
                (best, room) = (vec![first, second], room_after(bin, second));
            }
            bin.remove(model, first);
        }
        Ok(best)
    }
}
