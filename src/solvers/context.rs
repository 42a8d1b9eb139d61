//! What a caller asks of a solve, and what the solver sees of it.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::engine::Threads;
use super::{Budget, StopFlag};
use crate::problem::{Instance, Solution, check};

/// Called whenever the best packing or the bound improves.
pub type Observer = Arc<dyn Fn(Progress) + Send + Sync>;

/// The seed and the stop rule of a solve.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// The seed of all random choices.
    pub seed: u64,
    /// The most threads to use; 1 by default.
    pub threads: usize,
    /// The wall-clock limit.
    pub time_limit: Option<Duration>,
    /// The iteration limit of a search. Each solver says what it counts.
    pub iterations: Option<u64>,
    /// The bytes allowed for search tables; 2 GiB by default.
    pub memory_limit: usize,
    /// Ends the solve early, with the best packing so far.
    pub stop: StopFlag,
    /// Hears of progress.
    pub observer: Option<Observer>,
    /// Makes the solver's packing fit for use, at the same profit: items of no weight and no
    /// profit are packed, and if all items fit, they move into few knapsacks. Off by default.
    pub tidy: bool,
    /// Asks for [`Outcome::statistics`](super::Outcome::statistics). Off by default.
    pub statistics: bool,
    /// A feasible packing, than which the result is never worse. [`Auto`](super::Auto) and
    /// [`Exact`](super::Exact) search on from it, unless there are classes.
    pub start: Option<Solution>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            seed: 0,
            threads: 1,
            time_limit: None,
            iterations: None,
            memory_limit: 2 << 30,
            stop: StopFlag::default(),
            observer: None,
            tidy: false,
            statistics: false,
            start: None,
        }
    }
}

impl Options {
    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the wall-clock limit.
    #[must_use]
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Sets the iteration limit.
    #[must_use]
    pub fn with_iterations(self, iterations: u64) -> Self {
        Self { iterations: Some(iterations), ..self }
    }
}

/// The state of a solve at one moment.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The time since the solve began.
    pub elapsed: Duration,
    /// The best profit so far.
    pub profit: i64,
    /// The best bound so far, if the solver has one.
    pub upper_bound: Option<i64>,
    /// The least number or cost of knapsacks so far, where that is the objective.
    pub minimized: Option<i64>,
    /// The best bound on that so far.
    pub lower_bound: Option<i64>,
}

/// A solver's view of the running solve.
#[derive(Clone)]
#[non_exhaustive]
pub struct Context {
    /// When to stop.
    pub budget: Budget,
    /// The seed of all random choices.
    pub seed: u64,
    /// The most threads to use; at least 1.
    pub threads: usize,
    observer: Option<Observer>,
    trace: Arc<Mutex<Vec<Progress>>>,
    pub(super) given: Option<Arc<Solution>>,
}

impl Context {
    pub(crate) fn start(options: &Options) -> Self {
        let Options { time_limit, iterations, memory_limit, .. } = *options;
        Self {
            budget: Budget::start(time_limit, iterations, memory_limit, options.stop.clone()),
            seed: options.seed,
            threads: options.threads.max(1),
            observer: options.observer.clone(),
            trace: Arc::default(),
            given: None,
        }
    }

    /// The context of a solve within this one, whose progress only `observer` hears.
    pub(crate) fn nested(&self, budget: Budget, observer: Option<Observer>) -> Self {
        Self { budget, observer, trace: Arc::default(), given: None, ..*self }
    }

    /// The caller's [start](Options::start), if it is a packing of this instance.
    pub(super) fn given_for(&self, instance: &Instance) -> Option<&Solution> {
        self.given.as_deref().filter(|given| check(instance, given).is_ok())
    }

    /// The threads that its searches run on.
    pub(crate) fn team(&self) -> Threads {
        Threads { count: self.threads, seed: self.seed }
    }

    /// Records a packing's profit and, if known, a valid bound. Only improvements are kept.
    pub fn report(&self, profit: i64, upper_bound: Option<i64>) {
        self.record(|best| {
            best.profit = best.profit.max(profit);
            best.upper_bound = upper_bound.into_iter().chain(best.upper_bound).min();
        });
    }

    /// Like [`report`](Self::report), where the number or cost of knapsacks is the objective.
    pub fn report_minimized(&self, minimized: Option<i64>, lower_bound: Option<i64>) {
        self.record(|best| {
            best.minimized = minimized.into_iter().chain(best.minimized).min();
            best.lower_bound = best.lower_bound.max(lower_bound);
        });
    }

    fn record(&self, improve: impl FnOnce(&mut Progress)) {
        let mut trace = self.trace.lock().unwrap_or_else(PoisonError::into_inner);
        let last = trace.last().copied().unwrap_or_default();
        let mut progress = last;
        improve(&mut progress);
        if progress != last {
            progress.elapsed = self.budget.elapsed();
            trace.push(progress);
            if let Some(observer) = &self.observer {
                observer(progress);
            }
        }
    }

    pub(super) fn take_trace(&self) -> Vec<Progress> {
        std::mem::take(&mut self.trace.lock().unwrap_or_else(PoisonError::into_inner))
    }
}
