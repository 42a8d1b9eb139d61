//! The course of a solve: reductions, the pooled knapsack, other solvers' packings, and then all
//! searches in turn.

use itertools::Itertools;

use super::incumbent::Incumbent;
use super::lagrangian;
use super::meter::Meter;
use super::pooled::Pooled;
use super::reduce::Reduced;
use super::team::{ITERATION, Stop, Team};
use crate::problem::{Instance, Solution, check, random};
use crate::solvers::single::Limit;
use crate::solvers::{Context, Found, SolveError, Solver, bounds};

/// Searches until the best packing is proven or the budget ends. The `starts` run only if the
/// first attempt gives no proof.
pub(super) fn run(
    original: &Instance,
    context: &Context,
    starts: &[&dyn Solver],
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
    for start in starts {
        if incumbent.proven.is_raised() || (meter.budget.expired() && incumbent.profit() > 0) {
            break;
        }
        if let Some(solution) = ask(*start, original, context)? {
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
        let (prices, surplus, incumbent) = (&prices.items, &surplus, &incumbent);
        stop = Team { instance, incumbent, prices, surplus, context }.run(pooled, rng, &mut meter);
    }

    let mut found = Found::from(reduced.original_solution(original, &incumbent.solution()));
    found.upper_bound = Some(reduced.original_profit(incumbent.bound()));
    found.iterations = Some(meter.spent() / ITERATION);
    found.note = (!incumbent.proven.is_raised()).then(|| stop.to_string());
    Ok(found)
}

/// Another solver's packing, found in half the time left at most, unless it declines the instance.
fn ask(
    solver: &dyn Solver,
    instance: &Instance,
    context: &Context,
) -> Result<Option<Solution>, SolveError> {
    let mut context = context.clone();
    if let Some(remaining) = context.budget.remaining() {
        context.budget = context.budget.at_most(remaining / 2);
    }
    match solver.search(instance, &context) {
        Ok(Found { solution, .. }) => match check(instance, &solution) {
            Ok(_) => Ok(Some(solution)),
            Err(cause) => Err(SolveError::Infeasible { solver: solver.name().into(), cause }),
        },
        Err(SolveError::Unsupported { .. }) => Ok(None),
        Err(error) => Err(error),
    }
}
