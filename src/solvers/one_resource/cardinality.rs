//! A bound from counting: no knapsack holds more items than it does of the lightest.

use itertools::Itertools;

use crate::problem::Instance;
use crate::solvers::Budget;
use crate::solvers::engine::Incumbent;
use crate::solvers::knapsack::{Item, at_most_bound};

/// No packing has more items than this.
fn most_items(instance: &Instance) -> usize {
    let mut totals = instance.weights().iter().copied().sorted_unstable().collect_vec();
    (1..totals.len()).for_each(|index| totals[index] += totals[index - 1]);
    let holds = |&capacity: &i64| totals.partition_point(|&total| total <= capacity);
    instance.capacities().iter().map(holds).sum()
}

/// Lowers the bound to that of the pooled knapsack with no more items than that.
pub(crate) fn tighten(instance: &Instance, incumbent: &Incumbent, budget: &Budget) {
    let items = Item::all(instance.profits(), instance.weights()).collect_vec();
    let capacity = instance.capacities().iter().sum();
    incumbent.tighten(at_most_bound(&items, capacity, most_items(instance), budget));
}
