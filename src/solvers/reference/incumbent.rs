//! The best packing and the best bound, shared by all searches on one instance.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::problem::Solution;
use crate::solvers::StopFlag;

struct Best {
    solution: Solution,
    profit: i64,
    bound: i64,
}

/// What is known so far: the optimum lies between a packing's profit and a bound.
pub(super) struct Incumbent<'a> {
    best: Mutex<Best>,
    /// Raised when the two meet.
    pub proven: StopFlag,
    /// Hears each new profit and bound.
    report: &'a (dyn Fn(i64, i64) + Sync),
}

impl<'a> Incumbent<'a> {
    /// Starts from `solution`, which only a packing worth more than `profit` replaces.
    pub fn new(solution: Solution, profit: i64, report: &'a (dyn Fn(i64, i64) + Sync)) -> Self {
        let best = Mutex::new(Best { solution, profit, bound: i64::MAX });
        Self { best, proven: StopFlag::default(), report }
    }

    pub fn profit(&self) -> i64 {
        self.lock().profit
    }

    pub fn bound(&self) -> i64 {
        self.lock().bound
    }

    pub fn solution(&self) -> Solution {
        self.lock().solution.clone()
    }

    /// Keeps a packing if it is the best so far; only then is it built.
    pub fn offer(&self, profit: i64, solution: impl FnOnce() -> Solution) {
        let mut best = self.lock();
        if profit > best.profit {
            (best.solution, best.profit) = (solution(), profit);
            self.announce(&best);
        }
    }

    /// Records that no packing better than the best so far is worth more than `bound`.
    pub fn tighten(&self, bound: i64) {
        let mut best = self.lock();
        if bound < best.bound {
            best.bound = bound.max(best.profit);
            self.announce(&best);
        }
    }

    fn announce(&self, best: &Best) {
        (self.report)(best.profit, best.bound);
        if best.profit >= best.bound {
            self.proven.raise();
        }
    }

    fn lock(&self) -> MutexGuard<'_, Best> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
