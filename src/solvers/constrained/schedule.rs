//! The searches of a thread take turns, each with its share of the work.

use super::incumbent::Incumbent;
use super::search::Search;
use crate::problem::Random;
use crate::solvers::reference::meter::Meter;
use crate::solvers::reference::schedule::{ITERATION, Stop};
use crate::solvers::single::Limit;

/// With no limit and no way to a proof, a search ends after this much work without a gain.
const PATIENCE: u64 = 5_000 * ITERATION;

/// A search, its share of a thread, and its work so far divided by that share.
pub(super) struct Task<'a> {
    search: Box<dyn Search + 'a>,
    share: f64,
    clock: f64,
}

impl<'a> Task<'a> {
    pub fn new(search: impl Search + 'a, share: f64) -> Self {
        Self { search: Box::new(search), share, clock: 0.0 }
    }

    /// Starts as if it had done this work already.
    pub fn delayed_by(self, work: usize) -> Self {
        Self { clock: work as f64 / self.share, ..self }
    }
}

/// How many iterations of its limit a thread has not used.
pub(super) fn iterations_left(meter: &Meter) -> u64 {
    meter.budget.iterations(u64::MAX).saturating_sub(meter.spent() / ITERATION)
}

/// Steps the task that is furthest behind, until the budget ends.
pub(super) fn take_turns(
    mut tasks: Vec<Task>,
    incumbent: &Incumbent,
    mut rng: Random,
    meter: &mut Meter,
) -> Stop {
    let is_unlimited =
        meter.budget.iterations(u64::MAX) == u64::MAX && meter.budget.remaining().is_none();
    let mut last_gain = (incumbent.loss(), 0);
    while iterations_left(meter) > 0 {
        let before = meter.spent();
        let is_endless = is_unlimited && !tasks.iter().any(|task| task.search.can_prove());
        let due = (0..tasks.len()).min_by(|&a, &b| tasks[a].clock.total_cmp(&tasks[b].clock));
        let Some(due) = due.filter(|_| !is_endless || before - last_gain.1 < PATIENCE) else {
            return Stop::TooLarge;
        };
        let task = &mut tasks[due];
        match task.search.step(incumbent, &mut rng, meter) {
            Err(limit) => return Stop::Limit(limit),
            Ok(_) if meter.budget.expired() => return Stop::Limit(Limit::Time),
            Ok(true) => task.clock += (meter.spent() - before + 1_000) as f64 / task.share,
            Ok(false) => drop(tasks.remove(due)),
        }
        if incumbent.loss() < last_gain.0 {
            last_gain = (incumbent.loss(), meter.spent());
        }
    }
    Stop::Iterations
}
