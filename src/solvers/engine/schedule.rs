//! Stride scheduling: the searches of a thread take turns, each with its share of the work.

use super::incumbent::Incumbent;
use super::meter::{ITERATION, Limit, Meter};
use super::search::{Search, Step};
use crate::problem::{Random, Solution, random};
use crate::solvers::StopFlag;

/// With no limit and no way to a proof, a solve ends after this much work without a gain.
const PATIENCE: u64 = 5_000 * ITERATION;
/// The work that a turn counts at least, so that one which counts none cannot keep the thread.
const TURN: usize = 100;
/// How long an idle search waits for its next turn.
const IDLE_WAIT: f64 = 1e6;

/// Why a solve ended without a proof.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Stop {
    #[error("{0}")]
    Limit(Limit),
    #[error("stopped at the iteration limit, before a proof")]
    Iterations,
    #[error("stopped without a proof: the search for one would pass its size or memory limit")]
    TooLarge,
}

/// The threads of a solve, and the seed that they draw from.
#[derive(Clone, Copy)]
pub(crate) struct Threads {
    pub count: usize,
    pub seed: u64,
}

/// A search with its claim on a thread.
pub(crate) struct Task<'a, P = Solution> {
    search: Box<dyn Search<P> + 'a>,
    share: f64,
    adaptive: bool,
    /// Its work divided by its share. The task with the least is next.
    clock: f64,
    /// Its work in all, and since it last found a better packing.
    work: f64,
    fruitless: f64,
}

impl<'a, P> Task<'a, P> {
    /// A search that gets work in proportion to `share`.
    pub fn new(search: impl Search<P> + 'a, share: f64) -> Self {
        let search = Box::new(search);
        Self { search, share, adaptive: false, clock: 0.0, work: 0.0, fruitless: 0.0 }
    }

    /// It gets up to 16 times its share while it finds better packings, and a quarter after.
    pub fn adaptive(self) -> Self {
        Self { adaptive: true, ..self }
    }

    /// Delays its first turn until each other search has had this much work times its share. It
    /// then costs nothing on the instances that are done by then.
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

/// Runs `tasks` on this thread, and those of `helper` on each further one, until this thread stops.
/// A helper gets its thread's number, from 1, and its own stream of the `seed`.
pub(crate) fn run<'a, P: Clone + Send>(
    tasks: Vec<Task<P>>,
    helper: impl Fn(usize, &mut Random) -> Vec<Task<'a, P>> + Sync,
    Threads { count, seed }: Threads,
    incumbent: &Incumbent<P>,
    rng: &mut Random,
    meter: &mut Meter,
) -> Stop {
    let (finished, helper) = (StopFlag::default(), &helper);
    std::thread::scope(|scope| {
        for index in 1..count {
            let mut meter = Meter::new(meter.budget.or_until(&finished));
            let mut rng = random(seed, index as u64);
            // A thread that the system refuses is simply missed.
            let _ = std::thread::Builder::new().spawn_scoped(scope, move || {
                take_turns(helper(index, &mut rng), incumbent, &mut rng, &mut meter)
            });
        }
        let stop = take_turns(tasks, incumbent, rng, meter).unwrap_or_else(Stop::Limit);
        finished.raise();
        stop
    })
}

/// Steps the task that is furthest behind, until the incumbent is proven or a limit is reached.
fn take_turns<P: Clone>(
    mut tasks: Vec<Task<P>>,
    incumbent: &Incumbent<P>,
    rng: &mut Random,
    meter: &mut Meter,
) -> Result<Stop, Limit> {
    let (mut profit, mut last_gain) = (incumbent.profit(), meter.spent());
    while !incumbent.proven.is_raised() && meter.iterations_left() > 0 {
        if meter.budget.expired() {
            return Err(Limit::Time);
        }
        let stalled = meter.budget.is_unlimited()
            && meter.spent() - last_gain > PATIENCE
            && !tasks.iter().any(|task| task.search.can_prove(incumbent));
        let due = (0..tasks.len()).min_by(|&a, &b| tasks[a].clock.total_cmp(&tasks[b].clock));
        let Some(due) = due.filter(|_| !stalled) else { return Ok(Stop::TooLarge) };

        let (before, search) = (meter.spent(), &mut tasks[due].search);
        let step =
            incumbent.credit(search.name(), meter, |meter| search.step(incumbent, rng, meter))?;
        meter.add(TURN);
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
