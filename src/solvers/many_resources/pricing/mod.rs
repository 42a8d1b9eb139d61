//! The most valuable patterns for one knapsack, given a value for each item. A pattern is a set of
//! items that fit together.
//!
//! It is a depth-first search by falling value per bulk, under Dantzig's bound. Bit sets give the
//! items that still fit, so a node costs a few instructions for each resource that its item uses.
//! All arithmetic is in integers, and a search that is cut short still returns a valid bound.

mod descent;
mod fits;
mod pairs;
mod sampler;
mod table;

use std::rc::Rc;

use rand::seq::SliceRandom;

use self::descent::Descent;
use self::fits::{Block, Fits};
pub(super) use self::sampler::Sampler;
pub(super) use self::table::Table;
use super::model::SparseModel;
use crate::problem::Random;
use crate::solvers::engine::{Limit, Meter};
use crate::solvers::order::compare_efficiency;

/// How many fees a search under the table tries.
const FEES_TRIED: usize = 8;
/// A variation of a pattern has so many exchanges of so many items, each with this much work.
const EXCHANGES: usize = 2;
const EXCHANGED_ITEMS: usize = 3;
const EXCHANGE_EFFORT: u64 = 5_000;

/// An item that patterns may take.
#[derive(Clone, Copy, Default)]
struct Slot {
    item: usize,
    value: i64,
    bulk: i64,
    /// The sums over all earlier slots.
    value_before: i64,
    bulk_before: i64,
    /// Where its demands start and end among the model's.
    demands: (usize, usize),
}

/// What to look for.
#[derive(Clone, Copy)]
pub(super) struct Query<'a> {
    pub rooms: &'a [i64],
    /// Only patterns of a higher value are of interest.
    pub floor: i64,
    /// The most work to spend.
    pub effort: u64,
    /// How many patterns are wanted; at least one.
    pub count: usize,
    /// The search is made in passes that ask for less and less. For each number `k` here, one asks
    /// for patterns that fall short of the first bound by `1 / 2^k` of the way to the floor.
    pub passes: &'a [u32],
}

impl<'a> Query<'a> {
    /// The best pattern, in one pass.
    pub fn new(rooms: &'a [i64], floor: i64, effort: u64) -> Self {
        Self { rooms, floor, effort, count: 1, passes: &[0] }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Pattern {
    pub value: i64,
    pub items: Vec<usize>,
}

pub(super) struct Priced {
    /// The best first.
    pub patterns: Vec<Pattern>,
    /// No pattern has a higher value. It is at least the floor.
    pub bound: i64,
}

pub(super) struct Pricer<'a> {
    model: Rc<SparseModel<'a>>,
    /// By falling value per bulk, and then two that end the scan for the break item.
    slots: Vec<Slot>,
    fits: Fits,
    /// Each item's slot, if it has one.
    places: Vec<usize>,
    /// The slots that are not excluded, and after them the candidates at each depth of a search.
    candidates: Vec<Block>,
}

impl<'a> Pricer<'a> {
    pub fn new(model: &Rc<SparseModel<'a>>) -> Self {
        Self {
            model: model.clone(),
            slots: Vec::new(),
            fits: Fits::new(model),
            places: vec![0; model.charges.len()],
            candidates: Vec::new(),
        }
    }

    /// Offers these `(item, value)` pairs, but for those of no value. The values must sum to less
    /// than 2^62.
    pub fn load(
        &mut self,
        values: impl Iterator<Item = (usize, i64)>,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let Self { model, slots, fits, places, .. } = self;
        slots.clear();
        slots.extend(values.filter(|&(_, value)| value > 0).map(|(item, value)| {
            let (bulk, demands) = (model.bulks[item], model.span(item));
            Slot { item, value, bulk, demands, ..Slot::default() }
        }));
        slots.sort_unstable_by(|a, b| compare_efficiency((a.value, a.bulk), (b.value, b.bulk)));
        let work = fits.load(slots.iter().map(|slot| model.demands(slot.item)));
        slots.iter().enumerate().for_each(|(place, slot)| places[slot.item] = place);
        slots.push(Slot { bulk: 1, ..Slot::default() });
        let mut sums = (0, 0);
        for slot in slots.iter_mut() {
            (slot.value_before, slot.bulk_before) = sums;
            sums = (sums.0 + slot.value, sums.1 + slot.bulk);
        }
        slots.push(Slot { bulk_before: i64::MAX, ..Slot::default() });
        meter.spend(work + 80 * self.slots.len())
    }

    /// The best patterns that have none of the `excluded` items.
    pub fn best(
        &mut self,
        query: Query,
        excluded: &[usize],
        meter: &mut Meter,
    ) -> Result<Priced, Limit> {
        self.offer_all_but(excluded);
        meter.add(4 * excluded.len());
        Descent::new(self, None, query, meter).run()
    }

    /// Like [`best`](Self::best), under the table's bound. It is filled for several fees, in search
    /// of the one that gives the least.
    pub fn best_by_table(
        &mut self,
        query: Query,
        table: &mut Table,
        meter: &mut Meter,
    ) -> Result<Priced, Limit> {
        self.offer_all_but(&[]);
        let query = Query { passes: &[4, 2, 0], ..query };
        let mut best = Priced { patterns: Vec::new(), bound: i64::MAX };
        let (mut factor, mut step) = (table.factor, 0.05);
        for _ in 0..FEES_TRIED {
            table.fill(&self.model, &self.slots[..self.slots.len() - 2], factor, meter)?;
            let priced = Descent::new(self, Some(table), query, meter).run()?;
            if priced.bound < best.bound {
                (best.bound, table.factor, step) = (priced.bound, factor, 1.5 * step);
            } else {
                step *= -0.5;
            }
            factor = table.factor * f64::exp(step);
            if priced.patterns.first() > best.patterns.first() {
                best.patterns = priced.patterns;
            }
            if best.bound <= best.patterns.first().map_or(query.floor, |pattern| pattern.value) {
                break;
            }
        }
        Ok(best)
    }

    /// Improves a pattern for a knapsack: a few of its items make way for the best that fit
    /// instead. On long patterns that finds more than a search from nothing.
    pub fn vary(
        &mut self,
        knapsack: usize,
        items: &[usize],
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Pattern, Limit> {
        let mut items = items.to_vec();
        for _ in 0..EXCHANGES {
            items.shuffle(rng);
            let (kept, dropped) = items.split_at(items.len().saturating_sub(EXCHANGED_ITEMS));
            let (rooms, floor) = (self.model.rooms(knapsack, kept), self.value(dropped));
            let query = Query::new(&rooms, floor, EXCHANGE_EFFORT);
            if let Some(pattern) = self.best(query, kept, meter)?.patterns.pop() {
                items = [kept, &pattern.items].concat();
            }
        }
        Ok(Pattern { value: self.value(&items), items })
    }

    fn offer_all_but(&mut self, excluded: &[usize]) {
        self.candidates.clear();
        self.candidates.extend(fits::all(self.slots.len() - 2, self.fits.width));
        for &item in excluded {
            if let Some(place) = self.place(item) {
                fits::remove(&mut self.candidates, place);
            }
        }
    }

    fn place(&self, item: usize) -> Option<usize> {
        let place = self.places[item];
        (place < self.slots.len() - 2 && self.slots[place].item == item).then_some(place)
    }

    fn value(&self, items: &[usize]) -> i64 {
        items.iter().filter_map(|&item| Some(self.slots[self.place(item)?].value)).sum()
    }
}
