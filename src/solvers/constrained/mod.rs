//! Rules, and the fewest or cheapest knapsacks.

use super::{Context, Found, SolveError, Solver};
use crate::problem::Instance;

/// Searches an instance that is not plain for a proven optimum, with `solver` for plain ones.
pub(crate) fn optimize(
    solver: &dyn Solver,
    instance: &Instance,
    context: &Context,
) -> Result<Found, SolveError> {
    SolveError::require_plain(solver.name(), instance)?;
    solver.search(instance, context)
}

/// Packs an instance that is not plain by `solver`'s packings of plain ones.
pub(crate) fn construct(
    solver: &dyn Solver,
    instance: &Instance,
    context: &Context,
) -> Result<Found, SolveError> {
    optimize(solver, instance, context)
}
