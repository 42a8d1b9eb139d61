//! Work, counted instead of timed, so that a seed fixes the course of a search.

use crate::solvers::Budget;
use crate::solvers::single::Limit;

/// The work between two looks at the clock.
const CLOCK_INTERVAL: u64 = 50_000;

/// Counts work in units of very roughly a nanosecond, and watches the budget on the way.
pub(in crate::solvers) struct Meter {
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
