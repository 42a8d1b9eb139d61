//! The best packing and the best bound, shared by all searches on one instance.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::meter::Meter;
use super::statistics::{Ledger, SearchStatistics};
use crate::problem::Solution;
use crate::solvers::StopFlag;

struct Best<P> {
    solution: P,
    profit: i64,
    bound: i64,
    ledger: Ledger,
}

/// What is known so far: the optimum lies between a packing's profit and a bound. A search that
/// minimizes counts its objective as a negative profit. `P` is the form of a packing.
pub(crate) struct Incumbent<'a, P = Solution> {
    best: Mutex<Best<P>>,
    /// Raised when the two meet.
    pub proven: StopFlag,
    /// Every profit is a multiple of this.
    pub step: i64,
    /// Hears each new profit and bound.
    report: Box<dyn Fn(i64, i64) + Sync + 'a>,
}

impl<'a, P: Clone> Incumbent<'a, P> {
    /// Starts from `solution`, which only a packing worth more than `profit` replaces.
    pub fn new(solution: P, profit: i64, report: impl Fn(i64, i64) + Sync + 'a) -> Self {
        let best = Best { solution, profit, bound: i64::MAX, ledger: Ledger::default() };
        let report = Box::new(report);
        Self { best: Mutex::new(best), proven: StopFlag::default(), step: 1, report }
    }

    pub fn profit(&self) -> i64 {
        self.lock().profit
    }

    pub fn bound(&self) -> i64 {
        self.lock().bound
    }

    pub fn solution(&self) -> P {
        self.lock().solution.clone()
    }

    /// Keeps a packing if it is the best so far; only then is it built.
    pub fn offer(&self, profit: i64, solution: impl FnOnce() -> P) {
        let mut best = self.lock();
        if profit > best.profit {
            (best.solution, best.profit) = (solution(), profit);
            best.ledger.record_packing();
            self.announce(&best);
        }
    }

    /// Records that no packing better than the best so far is worth more than `bound`.
    pub fn tighten(&self, bound: i64) {
        let mut best = self.lock();
        let bound = bound.saturating_sub(bound.rem_euclid(self.step)).max(best.profit);
        if bound < best.bound {
            best.bound = bound;
            best.ledger.record_bound();
            self.announce(&best);
        }
    }

    /// Does some work, and counts it and what it finds for the named search.
    pub fn credit<T>(
        &self,
        name: &str,
        meter: &mut Meter,
        work: impl FnOnce(&mut Meter) -> T,
    ) -> T {
        self.lock().ledger.begin_turn(name);
        let (began, before) = (Instant::now(), meter.spent());
        let result = work(meter);
        self.lock().ledger.end_turn(meter.spent() - before, began.elapsed());
        result
    }

    pub fn take_statistics(&self) -> Vec<SearchStatistics> {
        std::mem::take(&mut self.lock().ledger).searches
    }

    fn announce(&self, best: &Best<P>) {
        (self.report)(best.profit, best.bound);
        if best.profit >= best.bound {
            self.proven.raise();
        }
    }

    fn lock(&self) -> MutexGuard<'_, Best<P>> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
