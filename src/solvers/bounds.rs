//! Upper bounds on the optimum.

use super::Budget;
use super::single::{Item, dantzig, select};
use crate::problem::{Instance, Resource};

/// The linear bound: all knapsacks pooled into one, and the last item cut to fit. With several
/// resources it is the least such bound of any one resource. It takes linear time.
pub fn linear(instance: &Instance) -> i64 {
    least_over_resources(instance, |mut items, capacity| dantzig(&mut items, capacity))
}

/// The surrogate bound: the optimum when all knapsacks are pooled into one. With several
/// resources it is the least such bound of any one resource.
///
/// If the budget ends first, the result is still a bound, and no weaker than [`linear`].
pub fn surrogate(instance: &Instance, budget: &Budget) -> i64 {
    least_over_resources(instance, |items, capacity| select(items, capacity, budget).bound)
}

fn least_over_resources(instance: &Instance, bound: impl Fn(Vec<Item>, i64) -> i64) -> i64 {
    let pooled = |resource: &Resource| {
        let largest = resource.capacities().iter().copied().max().unwrap_or(-1);
        let items = Item::all(instance.profits(), resource.weights());
        let fitting = items.filter(|item| item.weight <= largest).collect();
        bound(fitting, resource.capacities().iter().sum())
    };
    instance.resources().iter().map(pooled).min().unwrap_or(0)
}
