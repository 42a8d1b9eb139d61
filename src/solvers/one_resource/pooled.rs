//! The surrogate relaxation: all knapsacks pooled into one. It handles one resource.

use std::time::Duration;

use itertools::Itertools;

use super::split::Splitting;
use crate::problem::{Instance, Random};
use crate::solvers::engine::{Incumbent, Limit, Meter, Search, Step, Task};
use crate::solvers::knapsack::{Item, select_within};

/// The states that the first attempt may merge. Each further one gets four times as many.
const FIRST_EFFORT: usize = 2_000_000;
/// The work for each item that the first split gets, unless it is still gaining fast.
const FIRST_SPLIT: u64 = 500;
/// Splitting gets this many times the work of an attempt before the next one.
const SPLITTING_RATIO: i64 = 4;
/// Among several knapsacks the other searches matter more, so its memory is divided by this.
const MEMORY_PARTS: usize = 16;
/// Up to this many items, the order among equally efficient ones is ours to choose.
const SORTED_ITEMS: usize = 10_000;

/// The best packing of the pooled knapsack so far, and its way into the real ones.
pub(crate) struct Pooled<'a> {
    instance: &'a Instance,
    splitting: Splitting<'a>,
    effort: usize,
    /// The bytes that an attempt may take.
    memory: usize,
    /// What kept the last attempt from the optimum.
    limit: Option<Limit>,
    /// The work left for splitting before the next attempt.
    credit: i64,
}

impl<'a> Pooled<'a> {
    /// Makes a first, short attempt, whose split takes `time` at most. Most instances with many
    /// items to a knapsack end here.
    pub fn open(
        instance: &'a Instance,
        incumbent: &Incumbent,
        time: Duration,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Self {
        let parts = if instance.knapsack_count() > 1 { MEMORY_PARTS } else { 1 };
        let memory = meter.budget.memory() / parts;
        let mut pooled = Self::solve(instance, FIRST_EFFORT, memory, incumbent, meter);
        let budget = meter.budget.at_most(time);
        let until = meter.spent() + FIRST_SPLIT * instance.item_count() as u64;
        let mut fewest = usize::MAX;
        while let Ok(overfull @ 1..) = pooled.splitting.sweep(rng, meter)
            && (meter.spent() < until || overfull < fewest - fewest / 16)
            && !budget.expired()
        {
            fewest = fewest.min(overfull);
        }
        pooled.splitting.offer_to(incumbent);
        pooled
    }

    /// Splitting is worth most where knapsacks hold many items, and one knapsack needs little else.
    pub fn into_task(self, long_patterns: bool) -> Task<'a> {
        let share = match (self.instance.knapsack_count(), long_patterns) {
            (1, _) => 100.0,
            (_, true) => 8.0,
            (_, false) => 1.5,
        };
        Task::new(self, share)
    }

    fn solve(
        instance: &'a Instance,
        effort: usize,
        memory: usize,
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
        let budget = meter.budget.shared_by(meter.budget.memory().div_ceil(memory.max(1)));
        let selection = select_within(items, capacity, effort, &budget);
        meter.add(4 * selection.effort);
        incumbent.tighten(selection.bound);
        let splitting = Splitting::new(instance, selection.items);
        let credit = SPLITTING_RATIO * 4 * selection.effort as i64;
        Self { instance, splitting, effort, memory, limit: selection.limit, credit }
    }
}

impl Search for Pooled<'_> {
    fn name(&self) -> &'static str {
        "pooling"
    }

    /// Goes on with the split, or solves the pooled knapsack again with more effort.
    fn step(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Step, Limit> {
        let worth_splitting =
            (incumbent.profit() + 1..=incumbent.bound()).contains(&self.splitting.profit());
        // Its lists grow long, so an attempt must promise to close a good part of the gap.
        let bound = incumbent.bound();
        let worth_solving = self.can_prove(incumbent)
            && bound - self.splitting.profit() >= (bound - incumbent.profit()) / 4;
        if worth_solving && (self.credit <= 0 || !worth_splitting) {
            let effort = self.effort.saturating_mul(4);
            *self = Self::solve(self.instance, effort, self.memory, incumbent, meter);
            self.splitting.offer_to(incumbent);
        } else if worth_splitting {
            let before = meter.spent();
            if self.splitting.sweep(rng, meter)? == 0 {
                self.splitting.offer_to(incumbent);
            }
            self.credit -= (meter.spent() - before) as i64;
        } else if self.instance.knapsack_count() == 1 {
            return Err(Limit::Memory);
        } else if self.can_prove(incumbent) {
            return Ok(Step::Idle);
        } else {
            return Ok(Step::Finished);
        }
        Ok(Step::Worked)
    }

    fn can_prove(&self, incumbent: &Incumbent) -> bool {
        self.limit == Some(Limit::Time) && self.splitting.profit() < incumbent.bound()
    }
}
