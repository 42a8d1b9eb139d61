//! The surrogate relaxation: all knapsacks pooled into one. It handles one resource.

use itertools::Itertools;

use super::incumbent::Incumbent;
use super::local::Splitting;
use super::meter::Meter;
use crate::problem::{Instance, Random};
use crate::solvers::single::{Item, Limit, select_within};

/// The states that the first attempt may merge. Each further one gets four times as many.
const FIRST_EFFORT: usize = 2_000_000;
/// The work for each item that the first split gets, unless it is still gaining fast.
const FIRST_SPLIT: u64 = 500;
/// Up to this many items, the order among equally efficient ones is ours to choose.
const SORTED_ITEMS: usize = 10_000;

/// The best packing of the pooled knapsack so far, and its way into the real ones.
pub(super) struct Pooled<'a> {
    instance: &'a Instance,
    splitting: Splitting<'a>,
    effort: usize,
    /// What kept the last attempt from the optimum.
    pub limit: Option<Limit>,
}

impl<'a> Pooled<'a> {
    /// Makes a first, short attempt. Most instances with many items to a knapsack end here.
    pub fn open(
        instance: &'a Instance,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Self {
        let mut pooled = Self::solve(instance, FIRST_EFFORT, incumbent, meter);
        let until = meter.spent() + FIRST_SPLIT * instance.item_count() as u64;
        let mut fewest = usize::MAX;
        while let Ok(overfull @ 1..) = pooled.splitting.sweep(rng, meter)
            && (meter.spent() < until || overfull < fewest - fewest / 16)
        {
            fewest = fewest.min(overfull);
        }
        pooled.splitting.offer_to(incumbent);
        pooled
    }

    /// Whether another attempt could lower the bound.
    pub fn is_unfinished(&self, incumbent: &Incumbent) -> bool {
        self.limit == Some(Limit::Time) && self.splitting.profit() < incumbent.bound()
    }

    /// Solves the pooled knapsack again, with more effort.
    pub fn retry(&mut self, incumbent: &Incumbent, meter: &mut Meter) {
        *self = Self::solve(self.instance, self.effort.saturating_mul(4), incumbent, meter);
        self.splitting.offer_to(incumbent);
    }

    /// Whether a split would be an improvement, and is not ruled out.
    pub fn is_worth_splitting(&self, incumbent: &Incumbent) -> bool {
        (incumbent.profit() + 1..=incumbent.bound()).contains(&self.splitting.profit())
    }

    /// Goes on with the split for a moment.
    pub fn split(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        if self.splitting.sweep(rng, meter)? == 0 {
            self.splitting.offer_to(incumbent);
        }
        Ok(())
    }

    fn solve(
        instance: &'a Instance,
        effort: usize,
        incumbent: &Incumbent,
        meter: &mut Meter,
    ) -> Self {
        let mut items = Item::all(instance.profits(), instance.weights()).collect_vec();
        if instance.knapsack_count() > 1 && items.len() < SORTED_ITEMS {
            // Of equally efficient items the earlier are chosen, and light ones are easier to
            // split.
            items.sort_unstable_by_key(|item| item.weight);
        }
        let capacity = instance.capacities().iter().sum();
        let selection = select_within(items, capacity, effort, &meter.budget);
        meter.add(4 * selection.effort);
        incumbent.tighten(selection.bound);
        let splitting = Splitting::new(instance, selection.items);
        Self { instance, splitting, effort, limit: selection.limit }
    }
}
