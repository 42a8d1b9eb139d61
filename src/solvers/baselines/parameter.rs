//! Range checks for the solvers' parameters.

use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::solvers::{SolveError, Solver};

/// Refuses a parameter outside its range, which NaN always is.
pub(super) fn require<T: PartialOrd + Display>(
    solver: &dyn Solver,
    name: &str,
    value: T,
    range: RangeInclusive<T>,
) -> Result<(), SolveError> {
    if range.contains(&value) {
        return Ok(());
    }
    let reason = format!("`{name}` must be in {}..{}, not {value}", range.start(), range.end());
    Err(SolveError::Parameter { solver: solver.name().into(), reason })
}
