//! The course of a solve: reductions, the pooled knapsack, other solvers' packings, and then all
//! searches in turn.

use std::time::Duration;

use itertools::Itertools;

use super::incumbent::Incumbent;
use super::meter::Meter;
use super::pooled::Pooled;
use super::reduce::Reduced;
use super::schedule::{self, ITERATION, Stop, Task};
use super::search::Worker;
use super::{lagrangian, multidimensional, resources, standard};
use crate::problem::{Instance, Random, Solution, check, random};
use crate::solvers::single::Limit;
use crate::solvers::{Context, Found, SolveError, Solver, StopFlag, bounds};

/// A start sorts the items before it looks at the clock, so it needs about this much time.
const SORTING_PER_ITEM: Duration = Duration::from_nanos(400);

/// Searches until the best packing is proven or the budget ends. The `starts` run only if the
/// first attempt gives no proof, and share half of the time that is left. Those that the caller
/// `added` are among them.
pub(super) fn run(
    original: &Instance,
    context: &Context,
    starts: &[&dyn Solver],
    added: &[&dyn Solver],
) -> Result<Found, SolveError> {
    let reduced = Reduced::new(original);
    let instance = &reduced.instance;
    let report = |profit, bound| {
        context.report(reduced.original_profit(profit), Some(reduced.original_profit(bound)));
    };
    let incumbent = Incumbent::new(Solution::empty(instance.item_count()), 0, &report);
    let mut meter = Meter::new(context.budget.or_until(&incumbent.proven));
    let mut rng = random(context.seed, 0);

    let pooled = if instance.resources().len() == 1 {
        Some(Pooled::open(instance, &incumbent, &mut rng, &mut meter))
    } else {
        incumbent.tighten(bounds::linear(instance));
        None
    };
    let mut hurried = context.clone();
    if let Some(remaining) = context.budget.remaining() {
        hurried.budget = context.budget.at_most(remaining / 2);
    }
    let sorting = SORTING_PER_ITEM * original.item_count() as u32;
    for start in starts {
        let late =
            hurried.budget.expired() || hurried.budget.remaining().is_some_and(|t| t < sorting);
        if incumbent.proven.is_raised() || (late && incumbent.profit() > 0) {
            break;
        }
        if let Some(solution) = ask(*start, original, &hurried)? {
            let solution = reduced.reduced_solution(original, &solution);
            incumbent.offer(solution.profit(instance), || solution);
        }
    }
    let mut stop = Stop::Limit(Limit::Time);
    if !meter.budget.expired() {
        let prices = lagrangian::by_knapsack(instance, &mut meter);
        incumbent.tighten(prices.bound);
        let profits = instance.profits().iter();
        let surplus = profits.zip(&prices.items).map(|(&p, price)| p as f64 - price).collect_vec();
        let (prices, surplus, incumbent) = (&prices, &surplus, &incumbent);
        let worker = Worker { index: 0, instance, incumbent, prices, surplus, added, context };
        stop = search_on_all_threads(worker, pooled, &mut rng, &mut meter);
    }

    let mut found = Found::from(reduced.original_solution(original, &incumbent.solution()));
    found.upper_bound = Some(reduced.original_profit(incumbent.bound()));
    found.iterations = Some(meter.spent() / ITERATION);
    found.note = (!incumbent.proven.is_raised()).then(|| stop.to_string());
    Ok(found)
}

/// Runs `first` on this thread and the other workers beside it, until `first` stops.
fn search_on_all_threads<'a>(
    first: Worker<'a>,
    pooled: Option<Pooled<'a>>,
    rng: &mut Random,
    meter: &mut Meter,
) -> Stop {
    let Worker { incumbent, context, .. } = first;
    let finished = StopFlag::default();
    meter.budget = meter.budget.shared_by(context.threads);
    std::thread::scope(|scope| {
        for index in 1..context.threads {
            let mut meter = Meter::new(meter.budget.or_until(&finished));
            let mut rng = random(context.seed, index as u64);
            // A thread that the system refuses is simply missed.
            let _ = std::thread::Builder::new().spawn_scoped(scope, move || {
                let tasks = tasks(Worker { index, ..first }, &mut rng);
                schedule::run(tasks, incumbent, &mut rng, &mut meter)
            });
        }
        let pooled = pooled.map(|pooled| pooled.into_task(standard::has_long_patterns(first)));
        let tasks = pooled.into_iter().chain(tasks(first, rng)).collect();
        let stop = schedule::run(tasks, incumbent, rng, meter).unwrap_or_else(Stop::Limit);
        finished.raise();
        stop
    })
}

/// The searches that suit the shape of the instance.
fn tasks<'a>(worker: Worker<'a>, rng: &mut Random) -> Vec<Task<'a>> {
    match (worker.instance.knapsack_count(), worker.instance.resources().len()) {
        (_, 1) => standard::tasks(worker, rng),
        (1, _) => multidimensional::tasks(worker, rng),
        _ => resources::tasks(worker, rng),
    }
}

/// Another solver's packing, unless it declines the instance.
fn ask(
    solver: &dyn Solver,
    instance: &Instance,
    context: &Context,
) -> Result<Option<Solution>, SolveError> {
    match solver.search(instance, context) {
        Ok(Found { solution, .. }) => match check(instance, &solution) {
            Ok(_) => Ok(Some(solution)),
            Err(cause) => Err(SolveError::Infeasible { solver: solver.name().into(), cause }),
        },
        Err(SolveError::Unsupported { .. }) => Ok(None),
        Err(error) => Err(error),
    }
}
