//! The one entry that runs a solver and checks its answer.

use super::{Context, Found, Options, Outcome, SolveError, Solver, bounds, constrained};
use crate::problem::{Constraints, Instance, Solution, check};

/// Runs a solver, and passes its packing through the independent checker.
pub fn solve(
    solver: &dyn Solver,
    instance: &Instance,
    options: &Options,
) -> Result<Outcome, SolveError> {
    let checked = |solution: &Solution| {
        check(instance, solution)
            .map_err(|cause| SolveError::Infeasible { solver: solver.name().into(), cause })
    };
    let context = Context::start(options);
    let Found { mut solution, upper_bound, lower_bound, iterations, note } =
        search(solver, instance, &context)?;
    let elapsed = context.budget.elapsed();
    let profit = checked(&solution)?;
    if options.tidy && !instance.objective().minimizes() {
        solution = constrained::tidy(instance, solution, &context);
        checked(&solution)?;
    }

    let minimized = solution.minimized(instance);
    let lower_bound = minimized.map(|_| lower_bound.unwrap_or(0));
    let upper_bound = if minimized.is_some() {
        context.report_minimized(minimized, lower_bound);
        profit
    } else {
        context.report(profit, upper_bound);
        upper_bound.unwrap_or_else(|| bounds::quick(instance))
    };
    if upper_bound < profit {
        let solver = solver.name().into();
        return Err(SolveError::InvalidBound { solver, profit, bound: upper_bound });
    }
    if let Some((value, bound)) = minimized.zip(lower_bound).filter(|(value, bound)| value < bound)
    {
        return Err(SolveError::InvalidLowerBound { solver: solver.name().into(), value, bound });
    }
    let trace = context.take_trace();
    Ok(Outcome {
        solution,
        profit,
        upper_bound,
        minimized,
        lower_bound,
        elapsed,
        iterations,
        note,
        trace,
    })
}

/// Gives the solver an instance that it can heed. Rules that only keep out items of no profit, as
/// for a table's loss-making rows, need no solver's help.
fn search(
    solver: &dyn Solver,
    instance: &Instance,
    context: &Context,
) -> Result<Found, SolveError> {
    if instance.is_plain() {
        return solver.search(instance, context);
    }
    let barred = |item: usize| (instance.profits()[item] == 0).then(Vec::new);
    let rules = instance.constraints();
    let allowed = rules.allowed.iter().enumerate();
    let allowed = allowed.map(|(item, list)| list.as_ref().and_then(|_| barred(item))).collect();
    if !instance.objective().minimizes()
        && *rules == (Constraints { allowed, ..Constraints::default() })
        && let Ok(plain) = instance.clone().with_constraints(Constraints::default())
    {
        let found = solver.search(&plain, context)?;
        let places = found.solution.assignment().iter().enumerate();
        let places = places.map(|(item, place)| place.filter(|&place| rules.allows(item, place)));
        return Ok(Found { solution: Solution::new(places.collect()), ..found });
    }
    if !solver.takes_constraints() {
        SolveError::require_plain(solver.name(), instance)?;
    }
    solver.search(instance, context)
}
