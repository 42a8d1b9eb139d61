//! A packing that the caller gives a solve to start from.

use itertools::Itertools;

use super::{Found, SolveError};
use crate::problem::{Instance, Solution, check};

/// The start, once it has passed the checker. The error says what is wrong with it.
///
/// Of a knapsack in unlimited supply, a start may use more copies than the instance lists. It is
/// then dropped, since any packing into the listed ones is better.
pub(super) fn admitted(instance: &Instance, start: &Solution) -> Result<Option<Solution>, String> {
    let (run, listed) = (instance.supply().run_of(0), instance.knapsack_count());
    let is_one_kind = run.is_unlimited && run.knapsacks.end == listed;
    let checked = |instance: &Instance, start: Solution| {
        check(instance, &start).map(|_| Some(start)).map_err(|cause| cause.to_string())
    };
    let used = start.packed().map(|(_, knapsack)| knapsack).sorted().dedup().collect_vec();
    if !is_one_kind || used.last() < Some(&listed) {
        return checked(instance, start.clone());
    }
    let renumbered = start.assignment().iter().map(|place| used.binary_search(&(*place)?).ok());
    let start = Solution::new(renumbered.collect());
    if used.len() <= listed {
        return checked(instance, start);
    }
    checked(&instance.with_ample_supply(), start).map(|_| None)
}

/// What a search found, with the start in place of a worse packing or of none.
pub(super) fn at_least(
    instance: &Instance,
    start: Option<&Solution>,
    found: Result<Found, SolveError>,
) -> Result<Found, SolveError> {
    let Some(start) = start else { return found };
    let merit = |one: &Solution| one.minimized(instance).map_or(one.profit(instance), |less| -less);
    // An infeasible packing is left for the caller's check to report.
    let is_worse = |own: &Solution| check(instance, own).is_ok() && merit(own) < merit(start);
    match found {
        Ok(found) if is_worse(&found.solution) => Ok(Found { solution: start.clone(), ..found }),
        Err(SolveError::NotFound { .. }) => Ok(start.clone().into()),
        other => other,
    }
}
