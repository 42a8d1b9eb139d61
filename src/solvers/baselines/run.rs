//! What every search keeps track of: its iterations and its best profit.

use crate::problem::{Instance, Solution};
use crate::solvers::{Context, Found};

/// About how many elementary steps pass between two looks at the clock.
const STEPS_PER_LOOK: usize = 4096;
/// About how many elementary steps a search takes at most if the caller sets no limit.
const DEFAULT_STEPS: u64 = 4_000_000_000;

/// One run of a search. It ends with the budget, or when no profit is left unpacked.
pub(super) struct Run<'a> {
    context: &'a Context,
    limit: u64,
    done: u64,
    stride: u64,
    next_look: u64,
    best: i64,
    total_profit: i64,
    notes: Vec<String>,
}

impl<'a> Run<'a> {
    /// A run of iterations that each take about `steps`. Unless the budget says otherwise, there
    /// are `usual` of them, or fewer where that would take minutes.
    pub fn start(instance: &Instance, context: &'a Context, usual: u64, steps: usize) -> Self {
        let default = usual.min(DEFAULT_STEPS.div_ceil(steps.max(1) as u64));
        let limit = context.budget.iterations(default);
        let shortened = limit != context.budget.iterations(usual);
        let note = shortened.then(|| {
            format!(
                "the usual {usual} iterations were cut to {limit} for an instance this large; set \
                 a time or iteration limit for more"
            )
        });
        let has_room = instance.knapsack_count() > 0;
        Self {
            context,
            limit,
            done: 0,
            stride: STEPS_PER_LOOK.div_ceil(steps.max(1)) as u64,
            next_look: 1,
            best: 0,
            total_profit: if has_room { instance.profits().iter().sum() } else { 0 },
            notes: note.into_iter().collect(),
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

    /// The share of the run that has passed: of its iterations, or else of its time.
    pub fn progress(&self) -> f64 {
        let budget = &self.context.budget;
        match budget.remaining() {
            Some(left) if self.limit == u64::MAX && !left.is_zero() => {
                let elapsed = budget.elapsed();
                elapsed.div_duration_f64(elapsed + left)
            }
            _ => self.done as f64 / self.limit as f64,
        }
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

    /// How many of the `wanted` members, of so many `bytes` each, a population has memory for.
    pub fn population(&mut self, wanted: usize, bytes: usize) -> usize {
        let size = wanted.min((self.context.budget.memory() / bytes.max(1)).max(2));
        if size < wanted {
            self.notes.push(format!("the memory limit cut the population from {wanted} to {size}"));
        }
        size
    }

    pub fn finish(self, solution: Solution) -> Found {
        let note = (!self.notes.is_empty()).then(|| self.notes.join("; "));
        Found { iterations: Some(self.done), note, ..solution.into() }
    }
}
