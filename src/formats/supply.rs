//! Knapsacks in unlimited supply become as many copies as can be of use.

use super::names::copy_name;
use super::{Parsed, within_limit};
use crate::problem::limits::{MAX_CELLS, MAX_KNAPSACKS};
use crate::problem::{Instance, InstanceError};

/// The instance with copies of each `unlimited` knapsack, whose `names` are numbered.
pub(super) fn with_copies(
    written: Instance,
    unlimited: &[usize],
    names: &[String],
) -> Result<Instance, InstanceError> {
    if unlimited.is_empty() {
        return Ok(written);
    }
    let instance = written.with_unlimited(unlimited, MAX_KNAPSACKS)?;
    let numbered = names.iter().zip(instance.runs()).flat_map(|(name, run)| {
        let copies = run.knapsacks.len();
        (0..copies).map(move |copy| copy_name(name, copy, copies))
    });
    let names = numbered.collect();
    Ok(instance.with_knapsack_names(names))
}

/// Refuses lists of allowed knapsacks that would not fit in memory.
pub(super) fn count_allowed(pairs: usize) -> Parsed<usize> {
    within_limit(pairs, 4 * MAX_CELLS, "pairs of an item and a knapsack that it is allowed in")
}
