//! The one entry that runs a solver and checks its answer.

use std::borrow::Cow;
use std::sync::Arc;

use super::translations::{classes, kerf};
use super::{Context, Found, Options, Outcome, SolveError, Solver, bounds, rules, start};
use crate::problem::{Constraints, Instance, Objective, Solution, check};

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
    let mut context = Context::start(options);
    if let Some(given) = &options.start {
        let given = start::admitted(instance, given).map_err(|cause| SolveError::Parameter {
            solver: solver.name().into(),
            reason: format!("the packing to start from is infeasible: {cause}"),
        });
        context.given = given?.map(Arc::new);
    }
    let posed = match instance.objective() {
        Objective::Load => Cow::Borrowed(instance),
        _ => kerf::absorbed(instance),
    };
    let Found { mut solution, upper_bound, lower_bound, iterations, note, statistics } =
        start::at_least(instance, context.given.as_deref(), search(solver, &posed, &context))?;
    let elapsed = context.budget.elapsed();
    let profit = checked(&solution)?;
    if options.tidy && !solver.is_online() && !instance.objective().minimizes() {
        let tidy = if instance.has_classes() { classes::tidy } else { rules::tidy };
        solution = tidy(&posed, solution, &context);
        checked(&solution)?;
    }

    let minimized = solution.minimized(instance);
    // Classes are solved on parts of the instance, which know only the copies that it lists.
    let trusted = if instance.has_classes() { instance.cost_beyond_rations() } else { i64::MAX };
    let lower_bound = minimized.map(|_| lower_bound.unwrap_or(0).min(trusted));
    let upper_bound = if minimized.is_some() {
        context.report_minimized(minimized, lower_bound);
        profit
    } else {
        // More copies than the instance lists could take more items.
        let is_rationed = instance.supply().is_rationed();
        let upper_bound =
            if is_rationed { Some(bounds::all_fitting(instance)) } else { upper_bound };
        context.report(profit, upper_bound);
        upper_bound.unwrap_or_else(|| bounds::quick(&posed))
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
        statistics: if options.statistics { statistics } else { Vec::new() },
    })
}

/// Gives the solver an instance that it can heed. Rules that only keep out items of no profit, as
/// for a table's loss-making rows, need no solver's help.
fn search(
    solver: &dyn Solver,
    instance: &Instance,
    context: &Context,
) -> Result<Found, SolveError> {
    if instance.is_plain() || solver.is_online() {
        return solver.search(instance, context);
    }
    if instance.extension().is_some() && solver.takes_classes_and_load() {
        return solver.search(instance, context);
    }
    SolveError::refuse_extension(solver.name(), instance)?;
    let barred = |item: usize| (instance.profits()[item] == 0).then(Vec::new);
    let rules = instance.stated_rules();
    let allowed = rules.allowed.iter().enumerate();
    let allowed = allowed.map(|(item, list)| list.as_ref().and_then(|_| barred(item))).collect();
    if !instance.objective().minimizes()
        && *rules == (Constraints { allowed, ..Constraints::default() })
        && let Ok(plain) = instance.clone().with_constraints(Constraints::default())
    {
        let found = solver.search(&plain, context)?;
        let places = found.solution.assignment().iter().enumerate();
        let places =
            places.map(|(item, place)| place.filter(|&place| instance.allows(item, place)));
        return Ok(Found { solution: Solution::new(places.collect()), ..found });
    }
    if !solver.takes_constraints() {
        SolveError::require_plain(solver.name(), instance)?;
    }
    solver.search(instance, context)
}
