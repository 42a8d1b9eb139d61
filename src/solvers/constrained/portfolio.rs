//! The course of a solve: quick bounds, first fit, and then the searches in turn.

use std::sync::OnceLock;

use itertools::{Itertools, chain};

use super::anneal::Annealing;
use super::bin::{places, solution};
use super::closing::Closing;
use super::delegate::Delegate;
use super::fill::Fill;
use super::first_fit::{complete, downsize, first_fit, most_restricted_first};
use super::incumbent::Incumbent;
use super::model::Model;
use super::rounding::Rounding;
use super::sampled_fit::SampledFit;
use super::schedule::{Task, take_turns};
use super::shrink::Shrink;
use super::tree::Tree;
use super::{bounds, causes};
use crate::problem::{Instance, random};
use crate::solvers::reference::meter::Meter;
use crate::solvers::reference::schedule::{ITERATION, Stop};
use crate::solvers::single::Limit;
use crate::solvers::{Context, Found, SolveError, Solver, StopFlag};

/// With more groups than this in a knapsack, the pattern program converges slowly.
const LONG_PATTERN: usize = 8;
/// The other searches get a start on rounding, as they may leave it nothing to do.
const ROUNDING_DELAY: usize = 200_000_000;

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
    // The solver and the local searches share the threads.
    let (mut own, mut solvers) = (context.clone(), context.clone());
    own.threads = if model.minimizes { context.threads } else { context.threads.div_ceil(2) };
    solvers.threads = context.threads + 1 - own.threads;
    let failure = OnceLock::new();
    let delegate = (!model.minimizes).then(|| Delegate::new(&model, solver, &solvers, &failure));
    let rounding = Rounding::new(&model, solver, context);
    let asking = chain!(
        delegate.map(|delegate| Task::new(delegate, 1.5)),
        rounding.map(|rounding| Task::new(rounding, 20.0).delayed_by(ROUNDING_DELAY)),
    );
    let (stop, iterations) = improve(&model, &incumbent, asking.collect(), &own);
    if let Some(error) = failure.into_inner() {
        return Err(error);
    }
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
/// The caller's thread alone works on the proof and on `added`, and ends the others.
pub(super) fn improve(
    model: &Model,
    incumbent: &Incumbent,
    added: Vec<Task>,
    context: &Context,
) -> (Stop, u64) {
    if incumbent.proven.is_raised() || context.budget.expired() {
        return (Stop::Limit(Limit::Time), 0);
    }
    let (budget, finished) = (context.budget.or_until(&incumbent.proven), StopFlag::default());
    let local_searches = || {
        let annealing = (!model.minimizes).then(|| Task::new(Annealing::new(model), 2.0));
        chain!(annealing, [Task::new(Shrink::new(model), 1.0)])
    };
    std::thread::scope(|scope| {
        for thread in 1..context.threads as u64 {
            let (rng, mut meter) =
                (random(context.seed, thread), Meter::new(budget.or_until(&finished)));
            let work = move || take_turns(local_searches().collect(), incumbent, rng, &mut meter);
            // A thread that the system refuses is simply missed.
            let _ = std::thread::Builder::new().spawn_scoped(scope, work);
        }
        let tasks = chain!(
            added,
            Fill::new(model).map(|fill| Task::new(fill, 1.0)),
            SampledFit::new(model).map(|fit| Task::new(fit, 4.0)),
            Closing::new(model).map(|closing| Task::new(closing, 16.0)),
            local_searches(),
            Tree::new(model, budget.memory()).map(|tree| tree_task(tree, incumbent)),
        );
        let mut meter = Meter::new(budget.clone());
        let stop = take_turns(tasks.collect(), incumbent, random(context.seed, 0), &mut meter);
        finished.raise();
        (stop, meter.spent() / ITERATION)
    })
}

/// The tree's steps are long where groups are many, so the other searches get a start on it.
fn tree_task<'a>(tree: Tree<'a>, incumbent: &Incumbent) -> Task<'a> {
    let bins = incumbent.bins().unwrap_or_default();
    let packed: usize = bins.iter().map(|bin| bin.groups.len()).sum();
    let share = if packed > LONG_PATTERN * bins.len() { 0.3 } else { 2.0 };
    Task::new(tree, share).delayed_by(50 * packed.min(1_000).pow(2))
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
    let places = places(model, &bins);
    let is_idle = |&group: &usize| places[group].is_none() && model.groups[group].profit == 0;
    first_fit(model, &mut bins, &model.groups_that_are(false).filter(is_idle).collect_vec());
    Ok(Found {
        upper_bound: (!model.minimizes).then_some(incumbent.total_profit - bound),
        lower_bound: model.minimizes.then_some(bound),
        ..solution(model, &bins).into()
    })
}
