//! Stride scheduling: the searches of a thread take turns, each with its share of the work.

use super::incumbent::Incumbent;
use super::meter::Meter;
use super::search::{Search, Step};
use crate::problem::Random;
use crate::solvers::single::Limit;

/// The work that counts as one iteration.
pub(in crate::solvers) const ITERATION: u64 = 1_000_000;
/// With no limit and no way to a proof, a solve ends after this much work without a gain.
const PATIENCE: u64 = 2_000 * ITERATION;
/// How long an idle search waits for its next turn.
const IDLE_WAIT: f64 = 1e6;

/// Why a solve ended without a proof.
#[derive(Debug, thiserror::Error)]
pub(in crate::solvers) enum Stop {
    #[error("{0}")]
    Limit(Limit),
    #[error("stopped at the iteration limit, before a proof")]
    Iterations,
    #[error("stopped without a proof: the search for one would pass its size or memory limit")]
    TooLarge,
}

/// A search with its claim on a thread.
pub(super) struct Task<'a> {
    search: Box<dyn Search + 'a>,
    share: f64,
    adaptive: bool,
    /// Its work divided by its share. The task with the least is next.
    clock: f64,
    /// Its work in all, and since it last found a better packing.
    work: f64,
    fruitless: f64,
}

impl<'a> Task<'a> {
    /// A search that gets work in proportion to `share`.
    pub fn new(search: impl Search + 'a, share: f64) -> Self {
        let search = Box::new(search);
        Self { search, share, adaptive: false, clock: 0.0, work: 0.0, fruitless: 0.0 }
    }

    /// It gets up to 16 times its share while it finds better packings, and a quarter after.
    pub fn adaptive(self) -> Self {
        Self { adaptive: true, ..self }
    }

    /// It starts once a search with a share of 1 has had this much work, and so costs nothing on
    /// the instances that are done by then.
    pub fn after(self, work: f64) -> Self {
        Self { clock: work, ..self }
    }

    fn charge(&mut self, work: u64, gained: bool) {
        let work = work as f64;
        self.work += work;
        self.fruitless = if gained { 0.0 } else { self.fruitless + work };
        let favour = (self.work / (2.0 * self.fruitless + 1.0)).powi(2).clamp(0.25, 16.0);
        self.clock += work / (self.share * if self.adaptive { favour } else { 1.0 });
    }
}

/// Runs the tasks until the incumbent is proven or a limit is reached, and says which limit.
pub(super) fn run(
    mut tasks: Vec<Task>,
    incumbent: &Incumbent,
    rng: &mut Random,
    meter: &mut Meter,
) -> Result<Stop, Limit> {
    let iterations = meter.budget.iterations(u64::MAX);
    let unlimited = iterations == u64::MAX && meter.budget.remaining().is_none();
    let (mut profit, mut last_gain) = (incumbent.profit(), meter.spent());
    while !incumbent.proven.is_raised() && meter.spent() / ITERATION < iterations {
        let stalled = unlimited
            && meter.spent() - last_gain > PATIENCE
            && !tasks.iter().any(|task| task.search.can_prove(incumbent));
        let due = (0..tasks.len()).min_by(|&a, &b| tasks[a].clock.total_cmp(&tasks[b].clock));
        let Some(due) = due.filter(|_| !stalled) else { return Ok(Stop::TooLarge) };

        let before = meter.spent();
        let step = tasks[due].search.step(incumbent, rng, meter)?;
        meter.spend(100)?;
        let gained = incumbent.profit() > profit;
        if gained {
            (profit, last_gain) = (incumbent.profit(), meter.spent());
        }
        match step {
            Step::Worked => tasks[due].charge(meter.spent() - before, gained),
            Step::Idle => tasks[due].clock += IDLE_WAIT,
            Step::Finished => drop(tasks.remove(due)),
        }
    }
    Ok(Stop::Iterations)
}
