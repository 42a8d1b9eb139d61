//! Cheaper packings by trial: choose knapsacks that cost less than the best packing's, and let the
//! [`Overload`] search fit the groups into them. Without a packing, it takes all knapsacks.

use itertools::Itertools;
use rand::RngExt;

use super::bin::{Bin, free_supplies, places};
use super::first_fit::{complete, downsize, most_restricted_first};
use super::incumbent::{Bins, Incumbent};
use super::model::RuleModel;
use super::overload::Overload;
use crate::problem::Random;
use crate::solvers::engine::{Limit, Meter, Search, Step};

/// The work of one step, and of the shortest trial.
const STEP: u64 = 200_000;
/// The most knapsacks that one exchange closes.
const MOST_CLOSED: usize = 6;
/// The most exchanges that are drawn for one trial.
const DRAWS: usize = 512;

/// Bins to close, and kinds to open instead.
struct Exchange {
    closed: Vec<usize>,
    opened: Vec<usize>,
}

struct Trial<'a> {
    search: Overload<'a>,
    /// The best packing's loss when the trial began, and the work that the trial has left.
    loss: i64,
    work: u64,
}

pub(super) struct Shrinking<'a> {
    model: &'a RuleModel<'a>,
    trial: Option<Trial<'a>>,
    /// The work that the next trial gets. It grows with each that fails.
    patience: u64,
}

impl Search<Bins> for Shrinking<'_> {
    fn name(&self) -> &'static str {
        "shrinking"
    }

    fn step(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Step, Limit> {
        if !self.model.minimizes && incumbent.solution().is_some() {
            return Ok(Step::Finished);
        }
        let Some(mut trial) = self.trial.take().filter(|trial| trial.loss == incumbent.loss())
        else {
            self.trial = self.next_trial(incumbent, rng, meter)?;
            return Ok(Step::Worked);
        };
        if trial.search.run(STEP, rng, meter)? {
            let mut bins = trial.search.bins;
            bins.retain(|bin| !bin.groups.is_empty());
            downsize(self.model, &mut bins, &meter.budget);
            if !self.model.minimizes {
                complete(self.model, &mut bins, &meter.budget);
            }
            incumbent.offer_bins(self.model, &bins);
            meter.add(100 * self.model.groups.len());
        } else if trial.work > STEP {
            self.trial = Some(Trial { work: trial.work - STEP, ..trial });
        } else {
            // With one kind all trials are alike, and a long one is better than many.
            let has_choice = self.model.kinds.len() > 1 && incumbent.solution().is_some();
            self.patience += self.patience / if has_choice { 16 } else { 1 };
        }
        Ok(Step::Worked)
    }
}

impl<'a> Shrinking<'a> {
    pub fn new(model: &'a RuleModel) -> Self {
        Self { model, trial: None, patience: STEP + 5_000 * model.groups.len() as u64 }
    }

    fn next_trial(
        &self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Option<Trial<'a>>, Limit> {
        let (model, loss) = (self.model, incumbent.loss());
        meter.spend(100_000 + 100 * (model.groups.len() + model.kinds.len()))?;
        let bins = if let Some(best) = incumbent.solution() {
            let Some(Exchange { closed, opened }) = self.choose(&best, rng) else {
                return Ok(None);
            };
            let kept =
                (0..best.len()).filter(|bin| !closed.contains(bin)).map(|bin| best[bin].clone());
            opened.into_iter().map(|kind| Bin::new(model, kind)).chain(kept).collect_vec()
        } else {
            let mut bins = most_restricted_first(model, &meter.budget);
            bins.extend(Bin::spare(model, &bins));
            bins
        };
        let places = places(model, &bins);
        let loose = model.groups_that_are(true).filter(|&group| places[group].is_none());
        let search = Overload::new(model, bins, &loose.collect_vec(), rng, meter)?;
        Ok(search.map(|search| Trial { search, loss, work: self.patience }))
    }

    /// Draws exchanges that save cost and leave enough room in all. It picks the one that most
    /// trades knapsacks that are dear for their size for cheap ones, and then moves the least.
    fn choose(&self, bins: &[Bin], rng: &mut Random) -> Option<Exchange> {
        let model = self.model;
        let room = |d: usize| bins.iter().map(|bin| bin.rooms[d]).sum::<i64>();
        let rooms = (0..model.dimensions()).map(room).collect_vec();
        let free = free_supplies(model, bins);
        let in_use = || bins.iter().map(|bin| &model.kinds[bin.kind]);
        let price = in_use().map(|kind| kind.cost as f64).sum::<f64>()
            / in_use().map(|kind| kind.reach).sum::<f64>().max(1e-30);
        let leaves_room = |Exchange { closed, opened }: &Exchange| {
            rooms.iter().enumerate().all(|(dimension, room)| {
                let capacity = |kind: usize| model.kinds[kind].capacities[dimension];
                let lost: i64 = closed.iter().map(|&bin| capacity(bins[bin].kind)).sum();
                room + opened.iter().map(|&kind| capacity(kind)).sum::<i64>() >= lost
            })
        };
        let merit = |Exchange { closed, opened }: &Exchange| {
            let markup =
                |kind: usize| model.kinds[kind].cost as f64 - price * model.kinds[kind].reach;
            let saved: f64 = closed.iter().map(|&bin| markup(bins[bin].kind)).sum();
            let moved = closed.iter().flat_map(|&bin| &bins[bin].groups);
            let moved: f64 = moved.map(|&group| model.groups[group].size).sum();
            (saved - opened.iter().map(|&kind| markup(kind)).sum::<f64>(), -moved)
        };
        let wanted = 1 << rng.random_range(1..7);
        let drawn = (0..DRAWS).filter_map(|_| self.draw(bins, &free, rng)).filter(leaves_room);
        let valued = drawn.take(wanted).map(|exchange| (merit(&exchange), exchange));
        valued.reduce(|a, b| if b.0 > a.0 { b } else { a }).map(|entry| entry.1)
    }

    /// Closes a few random bins, and opens random kinds while that still saves cost.
    fn draw(&self, bins: &[Bin], free: &[usize], rng: &mut Random) -> Option<Exchange> {
        let kinds = &self.model.kinds;
        let most = if kinds.len() == 1 { 1 } else { rng.random_range(1..=MOST_CLOSED) };
        let count = rng.random_range(1..=most).min(bins.len());
        // Kinds are in the order of their value, so the best of several draws favours poor ones.
        let rivals = if kinds.len() == 1 { 1 } else { rng.random_range(1..=4) };
        let mut poor_bin = || {
            (0..rivals).map(|_| rng.random_range(0..bins.len())).max_by_key(|&bin| bins[bin].kind)
        };
        let closed = (0..count).filter_map(|_| poor_bin()).sorted_unstable().dedup().collect_vec();
        let mut saving: i64 = closed.iter().map(|&bin| kinds[bins[bin].kind].cost).sum();
        let mut opened = Vec::new();
        for _ in 0..4 * MOST_CLOSED {
            let kind = rng.random_range(0..kinds.len());
            let is_closed = closed.iter().any(|&bin| bins[bin].kind == kind);
            let is_free = opened.iter().filter(|&&other| other == kind).count() < free[kind];
            if kinds[kind].cost < saving && is_free && !is_closed {
                saving -= kinds[kind].cost;
                opened.push(kind);
            }
        }
        (saving > 0).then_some(Exchange { closed, opened })
    }
}
