//! One move of ruin and recreate: some knapsacks are emptied, and filled again one at a time.

use itertools::Itertools;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::packing::Packing;
use super::pricing::{Pricer, Query, Sampler};
use super::valuation::{Situation, Valuation};
use crate::problem::Random;
use crate::solvers::engine::{Limit, Meter};

/// The most items that leave one knapsack.
pub(super) const MAX_FREED: usize = 12;
/// The unpacked items that a small move chooses from, and the most items that any move asks for.
const SAMPLE: usize = 2048;
const MAX_POOL: usize = 4096;
/// The pool has this many items for each that fits, and so many more.
const CHOICE_PER_PLACE: f64 = 1.3;
const EXTRA_CHOICE: usize = 20;
/// The pool is valued anew once one in so many of its items is packed.
const RELOAD: usize = 24;
/// The larger the pool, the less a bound prunes, and the more of the work goes to the sampler.
const SAMPLING: [Sampling; 2] =
    [Sampling { least_pool: 100, share: 0.6 }, Sampling { least_pool: 300, share: 0.85 }];
/// With more resources hardly any pair fits, and there is no sampling.
const SAMPLED_RESOURCES: usize = 8;

/// The sampler's share of the work from some number of items in the pool on.
struct Sampling {
    least_pool: usize,
    share: f64,
}

/// How a move is made.
#[derive(Clone, Copy)]
pub(super) struct Style {
    /// The profit that a knapsack typically loses against the bound.
    pub loss: f64,
    /// Whether it refills all knapsacks, or a large part of them.
    pub is_sweep: bool,
    /// The work for one knapsack.
    pub effort: u64,
    /// The move is undone if it gains less.
    pub least_gain: i64,
}

pub(super) struct Refill {
    style: Style,
    /// The knapsacks and what they hold now. The first `filled` are done.
    knapsacks: Vec<(usize, Vec<usize>)>,
    filled: usize,
    /// What the room of the others is worth.
    room: f64,
    /// The items that they may take. It began with the last `borrowed` of the packing's outside.
    pool: Vec<usize>,
    borrowed: usize,
    /// Those of the pool that were packed since the pricer was last loaded.
    taken: Vec<usize>,
    /// It has the same items and values as the pricer, and this share of the work.
    sampler: Option<(Sampler, f64)>,
    gain: i64,
}

impl Refill {
    /// Empties copies of the `chosen` knapsacks. Of the packing, only the outside's order changes.
    pub fn new(
        packing: &mut Packing,
        chosen: &[usize],
        style: Style,
        valuation: Valuation,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Self {
        let model = valuation.model;
        let mut knapsacks = chosen.iter().map(|&k| (k, packing.contents[k].clone())).collect_vec();
        let (mut pool, mut room) = (Vec::new(), 0.0);
        for (knapsack, items) in &mut knapsacks {
            items.shuffle(rng);
            pool.extend(items.drain(items.len().saturating_sub(MAX_FREED)..));
            room += model.worth(&model.rooms(*knapsack, items));
            meter.add(100 + 20 * items.len());
        }
        let gain = -model.profit(&pool);

        let wanted = ((CHOICE_PER_PLACE * room / model.mean_charge) as usize).min(MAX_POOL);
        let (mut sample, size) = (&mut packing.outside[..], SAMPLE.max(3 * wanted));
        if sample.len() > size {
            // The sample goes to the end.
            sample = sample.partial_shuffle(rng, size).0;
        }
        let borrowed = (wanted.saturating_sub(pool.len()) + EXTRA_CHOICE).min(sample.len());
        if let Some(last_left) = sample.len().checked_sub(borrowed + 1) {
            let mut merit = |item| valuation.surplus(item) + 2.0 * style.loss * rng.random::<f64>();
            let mut ranked = sample.iter().map(|&item| (merit(item), item)).collect_vec();
            ranked.select_nth_unstable_by(last_left, |a, b| a.0.total_cmp(&b.0));
            sample.iter_mut().set_from(ranked.into_iter().map(|(_, item)| item));
            meter.add(12 * sample.len());
        }
        pool.extend(&packing.outside[packing.outside.len() - borrowed..]);
        Self {
            style,
            knapsacks,
            filled: 0,
            room,
            pool,
            borrowed,
            taken: Vec::new(),
            sampler: None,
            gain,
        }
    }

    pub fn is_done(&self) -> bool {
        self.filled == self.knapsacks.len()
    }

    /// Gives the next knapsack the most valuable pattern from the pool. The calls of a move share
    /// a pricer.
    pub fn fill_next(
        &mut self,
        pricer: &mut Pricer,
        valuation: Valuation,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let (model, style) = (valuation.model, self.style);
        let later = self.knapsacks.len() - self.filled - 1;
        let mut floor = 0;
        if later == 0 {
            floor = style.least_gain.saturating_sub(self.gain + 1).max(0);
            self.update_pool();
            pricer.load(self.pool.iter().map(|&item| (item, model.profits()[item])), meter)?;
        } else if self.filled == 0 || self.taken.len() * RELOAD >= self.pool.len() {
            self.update_pool();
            let scale = (1_u64 << 59) as f64 / model.profit(&self.pool) as f64;
            let (Style { is_sweep, loss, .. }, pool, room) = (style, &self.pool, self.room);
            let values = valuation.values(Situation { is_sweep, loss, pool, later, room }, rng);
            let scaled = values.iter().map(|value| (value * scale) as i64 + 1);
            pricer.load(self.pool.iter().copied().zip(scaled), meter)?;
            let share = SAMPLING.iter().rfind(|sampling| self.pool.len() >= sampling.least_pool);
            let share = share.filter(|_| model.rates.len() <= SAMPLED_RESOURCES);
            self.sampler = share
                .map(|&Sampling { share, .. }| (Sampler::new(model, &self.pool, &values), share));
        }
        let (knapsack, items) = &mut self.knapsacks[self.filled];
        let rooms = model.rooms(*knapsack, items);
        let sampling =
            self.sampler.as_ref().map_or(0, |(_, share)| (share * style.effort as f64) as u64);
        let query =
            Query { passes: &[6, 4, 2, 0], ..Query::new(&rooms, floor, style.effort - sampling) };
        if let Some(mut pattern) = pricer.best(query, &self.taken, meter)?.patterns.pop() {
            if let Some((sampler, _)) = &mut self.sampler {
                pattern.items = sampler.take(&rooms, &pattern.items, sampling, rng, meter)?;
            }
            self.gain += model.profit(&pattern.items);
            self.taken.extend(&pattern.items);
            items.extend(pattern.items);
        }
        self.filled += 1;
        self.room -= model.worth(&rooms);
        Ok(())
    }

    fn update_pool(&mut self) {
        self.taken.sort_unstable();
        self.pool.retain(|item| self.taken.binary_search(item).is_err());
        self.taken.clear();
        self.sampler = None;
    }

    /// Changes the packing, if the move is good enough.
    pub fn conclude(mut self, packing: &mut Packing) {
        if self.gain >= self.style.least_gain {
            self.update_pool();
            packing.outside.truncate(packing.outside.len() - self.borrowed);
            packing.outside.extend(self.pool);
            for (knapsack, items) in self.knapsacks {
                packing.contents[knapsack] = items;
            }
            packing.profit += self.gain;
        }
    }
}
