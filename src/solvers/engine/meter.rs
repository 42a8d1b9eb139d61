//! Work, counted instead of timed, so that a seed fixes the course of a search.

use std::fmt;

use crate::solvers::Budget;

/// The work that counts as one iteration.
pub(crate) const ITERATION: u64 = 1_000_000;
/// The work between two looks at the clock.
const CLOCK_INTERVAL: u64 = 50_000;

/// What ended a search before its proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    /// The time limit, or a request to stop.
    Time,
    Memory,
}

impl fmt::Display for Limit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Time => "stopped at the time limit or on request, before a proof",
            Self::Memory => "stopped at the memory limit, before a proof",
        })
    }
}

/// Counts work in units of very roughly a nanosecond, and watches the budget on the way.
pub(crate) struct Meter {
    pub budget: Budget,
    spent: u64,
    next_look: u64,
}

impl Meter {
    pub fn new(budget: Budget) -> Self {
        Self { budget, spent: 0, next_look: 0 }
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// How many iterations of the budget's limit are not used yet.
    pub fn iterations_left(&self) -> u64 {
        self.budget.iterations(u64::MAX).saturating_sub(self.spent / ITERATION)
    }

    /// Records work that has watched the budget itself.
    pub fn add(&mut self, work: usize) {
        self.spent += work as u64;
    }

    /// Records work, and fails once the budget has ended.
    pub fn spend(&mut self, work: usize) -> Result<(), Limit> {
        self.add(work);
        if self.spent >= self.next_look {
            if self.budget.expired() {
                return Err(Limit::Time);
            }
            self.next_look = self.spent + CLOCK_INTERVAL;
        }
        Ok(())
    }
}
