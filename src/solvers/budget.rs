//! When a solver must stop.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A request to stop, shared between threads. Ctrl-C raises one.
#[derive(Clone, Default)]
pub struct StopFlag {
    raised: Arc<AtomicBool>,
    poll: Option<Arc<dyn Fn() -> bool + Send + Sync + RefUnwindSafe>>,
}

impl StopFlag {
    /// A flag that also raises itself once `poll` returns true. Each look at the flag calls
    /// `poll`, from any thread, so it must be quick.
    pub fn polling(poll: impl Fn() -> bool + Send + Sync + RefUnwindSafe + 'static) -> Self {
        Self { poll: Some(Arc::new(poll)), ..Self::default() }
    }

    /// Asks all work that watches this flag to finish.
    pub fn raise(&self) {
        self.raised.store(true, Ordering::Relaxed);
    }

    /// Whether the flag has been raised.
    pub fn is_raised(&self) -> bool {
        if self.poll.as_ref().is_some_and(|poll| poll()) {
            self.raise();
        }
        self.raised.load(Ordering::Relaxed)
    }
}

impl fmt::Debug for StopFlag {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("StopFlag").field(&self.raised).finish()
    }
}

/// The running limits of one solve: time, iterations, memory and stop flags.
#[derive(Clone, Debug)]
pub struct Budget {
    start: Instant,
    deadline: Option<Instant>,
    iterations: Option<u64>,
    memory: usize,
    stops: Vec<StopFlag>,
}

impl Budget {
    pub(crate) fn start(
        time: Option<Duration>,
        iterations: Option<u64>,
        memory: usize,
        stop: StopFlag,
    ) -> Self {
        let start = Instant::now();
        let deadline = time.and_then(|time| start.checked_add(time));
        Self { start, deadline, iterations, memory, stops: vec![stop] }
    }

    /// The time since the solve began.
    pub fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    /// The time left, if it is limited.
    pub fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Whether time is up or a stop was requested. It reads the clock, so ask every few
    /// microseconds of work at most.
    pub fn expired(&self) -> bool {
        self.stops.iter().any(StopFlag::is_raised)
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// How many iterations a search may make: the caller's count, else as many as fit in the time
    /// limit, else the solver's `default`.
    pub fn iterations(&self, default: u64) -> u64 {
        self.iterations.unwrap_or(if self.deadline.is_some() { u64::MAX } else { default })
    }

    /// Whether there is neither a time limit nor an iteration limit.
    pub(crate) fn is_unlimited(&self) -> bool {
        self.deadline.is_none() && self.iterations(u64::MAX) == u64::MAX
    }

    /// The bytes that a solver may spend on tables that grow faster than the instance.
    pub fn memory(&self) -> usize {
        self.memory
    }

    /// The budget of each of so many threads, which share the memory.
    pub(crate) fn shared_by(&self, threads: usize) -> Self {
        Self { memory: self.memory / threads.max(1), ..self.clone() }
    }

    /// The same budget, ending after `time` from now at the latest.
    #[must_use]
    pub fn at_most(&self, time: Duration) -> Self {
        let deadline = self.deadline.into_iter().chain(Instant::now().checked_add(time)).min();
        Self { deadline, ..self.clone() }
    }

    /// The same budget, ending after this share of the time that is left.
    pub(crate) fn part(&self, share: f64) -> Self {
        self.at_most(self.remaining().map_or(Duration::MAX, |left| left.mul_f64(share)))
    }

    /// The same budget, with this iteration limit.
    pub(crate) fn with_iterations(&self, iterations: u64) -> Self {
        Self { iterations: Some(iterations), ..self.clone() }
    }

    /// The same budget, also ending when `stop` is raised.
    pub(crate) fn or_until(&self, stop: &StopFlag) -> Self {
        let mut budget = self.clone();
        budget.stops.push(stop.clone());
        budget
    }
}
