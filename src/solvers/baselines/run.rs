//! What every search keeps track of: its iterations and its best profit.

use crate::problem::{Instance, Solution};
use crate::solvers::{Context, Found};

/// About how many elementary steps pass between two looks at the clock.
const STEPS_PER_LOOK: usize = 4096;

/// One run of a search. It ends with the budget, or when no profit is left unpacked.
pub(super) struct Run<'a> {
    context: &'a Context,
    limit: u64,
    done: u64,
    stride: u64,
    next_look: u64,
    best: i64,
    total_profit: i64,
}

impl<'a> Run<'a> {
    /// A run of `iterations`, unless the budget says otherwise, that each take about `steps`.
    pub fn start(instance: &Instance, context: &'a Context, iterations: u64, steps: usize) -> Self {
        let has_room = instance.knapsack_count() > 0;
        Self {
            context,
            limit: context.budget.iterations(iterations),
            done: 0,
            stride: (STEPS_PER_LOOK / steps.max(1)).max(1) as u64,
            next_look: 1,
            best: 0,
            total_profit: if has_room { instance.profits().iter().sum() } else { 0 },
        }
    }

    /// Counts one more iteration if it may be made. The clock never refuses the first.
    pub fn proceed(&mut self) -> bool {
        if self.done >= self.limit || self.best == self.total_profit {
            return false;
        }
        if self.done >= self.next_look {
            if self.context.budget.expired() {
                return false;
            }
            self.next_look = self.done + self.stride;
        }
        self.done += 1;
        true
    }

    /// Whether this profit is the best so far. If so, it is reported.
    pub fn improves(&mut self, profit: i64) -> bool {
        let improves = profit > self.best;
        if improves {
            self.best = profit;
            self.context.report(profit, None);
        }
        improves
    }

    pub fn finish(self, solution: Solution) -> Found {
        Found { iterations: Some(self.done), ..solution.into() }
    }
}
