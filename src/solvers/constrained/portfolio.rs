//! The course of a solve: quick bounds, first fit, and then the searches in turn.

use super::anneal::Annealing;
use super::bin::solution;
use super::delegate::{Delegate, ITERATION};
use super::fill::Fill;
use super::first_fit::{complete, downsize, first_fit, most_restricted_first};
use super::incumbent::Incumbent;
use super::model::Model;
use super::overload::knob;
use super::search::Search;
use super::shrink::Shrink;
use super::tree::Tree;
use super::{bounds, causes};
use crate::problem::{Instance, random};
use crate::solvers::reference::meter::Meter;
use crate::solvers::single::Limit;
use crate::solvers::{Context, Found, SolveError, Solver, StopFlag};

/// With no limit and no way to a proof, a search ends after this much work without a gain.
const PATIENCE: u64 = 5_000 * ITERATION;
/// With more groups than this in a knapsack, the pattern program converges slowly.
const LONG_PATTERN: usize = 8;

/// Why a search ended without a proof.
#[derive(Debug, thiserror::Error)]
pub(super) enum Stop {
    #[error("{0}")]
    Limit(Limit),
    #[error("stopped at the iteration limit, before a proof")]
    Iterations,
    #[error("stopped without a proof: the search for one would pass its size or memory limit")]
    TooLarge,
}

/// A search, its share of a thread, and its work so far divided by that share.
struct Task<'a> {
    search: Box<dyn Search + 'a>,
    share: f64,
    clock: f64,
}

impl<'a> Task<'a> {
    fn new(search: impl Search + 'a, share: f64) -> Self {
        Self { search: Box::new(search), share, clock: 0.0 }
    }
}

/// Searches an instance that is not plain until it has a proof or the budget ends. `solver` is
/// asked for the optima of plain instances.
pub(crate) fn optimize(
    solver: &dyn Solver,
    instance: &Instance,
    context: &Context,
) -> Result<Found, SolveError> {
    let model = Model::new(instance)?;
    let incumbent = Incumbent::new(&model, context);
    start(&model, &incumbent, context)?;
    let (stop, iterations) = improve(&model, &incumbent, Some(solver), context);
    let found = conclude(&model, &incumbent, &stop)?;
    let note = (!incumbent.proven.is_raised()).then(|| stop.to_string());
    Ok(Found { iterations: Some(iterations), note, ..found })
}

/// Gives the incumbent the quick bounds, and the packings of first fit.
pub(super) fn start(
    model: &Model,
    incumbent: &Incumbent,
    context: &Context,
) -> Result<(), SolveError> {
    incumbent.tighten(bounds::quick(model, &context.budget)?);
    let offer = |mut bins| {
        complete(model, &mut bins);
        downsize(model, &mut bins, &context.budget);
        incumbent.offer(&bins);
    };
    offer(Vec::new());
    let is_late = context.budget.expired() && incumbent.bins().is_some();
    if !model.has_only_capacities() && !incumbent.proven.is_raised() && !is_late {
        offer(most_restricted_first(model));
    }
    Ok(())
}

/// Runs the searches on all threads, and returns why they stopped and after how many iterations.
/// The caller's thread alone works on the proof, and ends the others.
pub(super) fn improve(
    model: &Model,
    incumbent: &Incumbent,
    solver: Option<&dyn Solver>,
    context: &Context,
) -> (Stop, u64) {
    if incumbent.proven.is_raised() || context.budget.expired() {
        return (Stop::Limit(Limit::Time), 0);
    }
    let (budget, finished) = (context.budget.or_until(&incumbent.proven), StopFlag::default());
    let local_searches = || {
        let annealing = (!model.minimizes)
            .then(|| Task::new(Annealing::new(model), f64::from(knob("SA", 2.0))));
        annealing.into_iter().chain([Task::new(Shrink::new(model), f64::from(knob("SHRINK", 1.0)))])
    };
    // A solver that is asked for the greatest profit uses the other threads itself.
    let helpers = if model.minimizes { context.threads } else { context.threads.div_ceil(2) };
    std::thread::scope(|scope| {
        for thread in 1..helpers as u64 {
            let mut meter = Meter::new(budget.or_until(&finished));
            let work = move || {
                take_turns(local_searches().collect(), incumbent, context.seed, thread, &mut meter)
            };
            // A thread that the system refuses is simply missed.
            let _ = std::thread::Builder::new().spawn_scoped(scope, work);
        }
        let bins = incumbent.bins().unwrap_or_default();
        let packed: usize = bins.iter().map(|bin| bin.groups.len()).sum();
        let share = f64::from(knob("TREE", 1.0))
            * if packed > LONG_PATTERN * bins.len() { 0.3 } else { 2.0 };
        let delegate =
            solver.filter(|_| !model.minimizes).map(|s| Delegate::new(model, s, context));
        let tasks = (delegate
            .map(|delegate| Task::new(delegate, f64::from(knob("DELEGATE", 1.0))))
            .into_iter())
        .chain(Fill::new(model).map(|fill| Task::new(fill, 1.0)))
        .chain(local_searches())
        .chain(Tree::new(model, budget.memory()).map(|tree| Task::new(tree, share)));
        let mut meter = Meter::new(budget.clone());
        let stop = take_turns(
            tasks.filter(|t| t.share > 0.0).collect(),
            incumbent,
            context.seed,
            0,
            &mut meter,
        );
        finished.raise();
        (stop, meter.spent() / ITERATION)
    })
}

fn take_turns(
    mut tasks: Vec<Task>,
    incumbent: &Incumbent,
    seed: u64,
    thread: u64,
    meter: &mut Meter,
) -> Stop {
    let mut rng = random(seed, thread);
    let iterations = meter.budget.iterations(u64::MAX);
    let is_unlimited = iterations == u64::MAX && meter.budget.remaining().is_none();
    let mut last_gain = (incumbent.loss(), 0);
    while meter.spent() / ITERATION < iterations {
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
            if knob("TRACE", 0.0) > 0.0 {
                eprintln!(
                    "{:?} work {} task {due}/{} loss {} bound {}",
                    meter.budget.elapsed(),
                    meter.spent() / ITERATION,
                    tasks.len(),
                    incumbent.loss(),
                    incumbent.bound()
                );
            }
            last_gain = (incumbent.loss(), meter.spent());
        }
    }
    Stop::Iterations
}

/// The incumbent in the user's terms.
pub(super) fn conclude(
    model: &Model,
    incumbent: &Incumbent,
    stop: &Stop,
) -> Result<Found, SolveError> {
    let Some(bins) = incumbent.bins() else {
        return Err(if incumbent.proven.is_raised() {
            SolveError::Impossible { cause: causes::no_way(model.instance) }
        } else {
            SolveError::NotFound { reason: stop.to_string() }
        });
    };
    // Groups of no weight and no profit are nothing to the searches, but must not seem left over.
    let (mut bins, bound) = (bins.to_vec(), incumbent.bound());
    let places = super::bin::places(model, &bins);
    let is_idle = |&group: &usize| places[group].is_none() && model.groups[group].profit == 0;
    first_fit(model, &mut bins, &model.groups_that_are(false).filter(is_idle).collect::<Vec<_>>());
    Ok(Found {
        upper_bound: (!model.minimizes).then_some(incumbent.total_profit - bound),
        lower_bound: model.minimizes.then_some(bound),
        ..solution(model, &bins).into()
    })
}
