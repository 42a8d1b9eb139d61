//! What can be said at once of a whole stream that was packed for the fewest knapsacks.

use itertools::Itertools;

use crate::problem::{Instance, Resource};
use crate::solvers::SolveError;

/// A lower bound: in each resource, the largest knapsacks must hold the total, and no two items of
/// over half the largest capacity share one.
pub fn fewest_knapsacks(instance: &Instance) -> i64 {
    let needed = |resource: &Resource| {
        let (weights, mut left) = (resource.weights(), resource.weights().iter().sum::<i64>());
        let capacities = resource.capacities().iter().sorted_unstable().rev().collect_vec();
        let large =
            weights.iter().filter(|&&weight| capacities.first().is_some_and(|&&c| 2 * weight > c));
        let by_total = capacities.iter().take_while(|&&&capacity| {
            left -= capacity;
            left + capacity > 0
        });
        by_total.count().max(large.count())
    };
    let apart = instance.stated_rules().apart.iter().map(Vec::len);
    let bounds = instance.resources().iter().map(needed).chain(apart);
    bounds.fold(instance.item_count().min(1), usize::max) as i64
}

/// Why an item that had to be packed was not.
pub fn unplaced(instance: &Instance, item: usize) -> SolveError {
    let takes = |knapsack: usize| {
        let mut resources = instance.resources().iter();
        instance.allows(item, knapsack)
            && resources.all(|resource| resource.weights()[item] <= resource.capacities()[knapsack])
    };
    let name = instance.item_name(item);
    if (0..instance.knapsack_count()).any(takes) {
        let reason =
            format!("no knapsack was left for `{name}` when it arrived; allow more, as with nx");
        SolveError::NotFound { reason }
    } else {
        SolveError::Impossible { cause: format!("`{name}` fits no knapsack that it is allowed in") }
    }
}
