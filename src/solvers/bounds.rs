//! Upper bounds on the optimum.

pub(super) mod rates;
mod tariff;

use itertools::Itertools;

pub(crate) use self::tariff::Tariff;
use super::Budget;
use super::knapsack::{Item, dantzig, select};
use crate::problem::{Instance, Resource};

/// The linear bound: all knapsacks pooled into one, and the last item cut to fit. With several
/// resources it is the least such bound of any one resource. It takes linear time.
pub fn linear(instance: &Instance) -> i64 {
    least_over_resources(instance, |mut items, capacity| dantzig(&mut items, capacity))
}

/// The best bound that takes linear time, which [`solve`](super::solve) reports for a solver that
/// has none of its own. It is never above [`linear`]. Several resources are also weighed together,
/// which comes close to the linear program over all of them.
pub fn quick(instance: &Instance) -> i64 {
    match instance.resources().len() {
        1 => linear(instance),
        _ => linear(instance).min(weighed_together(instance)),
    }
}

/// The surrogate bound: the optimum when all knapsacks are pooled into one. With several
/// resources it is the least such bound of any one resource.
///
/// If the budget ends first, the result is still a bound, and no weaker than [`linear`].
pub fn surrogate(instance: &Instance, budget: &Budget) -> i64 {
    least_over_resources(instance, |items, capacity| select(items, capacity, budget).bound)
}

/// The profit of all items that fit the largest capacities, which bounds that of any supply.
pub(super) fn all_fitting(instance: &Instance) -> i64 {
    fitting_items(instance).into_iter().map(|item| instance.profits()[item]).sum()
}

fn fitting_items(instance: &Instance) -> Vec<usize> {
    let mut items = (0..instance.item_count()).collect_vec();
    for resource in instance.resources() {
        let largest = resource.capacities().iter().copied().max().unwrap_or(-1);
        items.retain(|&item| resource.weights()[item] <= largest);
    }
    items
}

/// Dantzig's bound for one resource that is a weighted sum of all.
fn weighed_together(instance: &Instance) -> i64 {
    let items = fitting_items(instance);
    let rates = rates::estimate(instance, &items);
    let (mut items, capacity) = rates::weigh(instance, items, &rates);
    dantzig(&mut items, capacity)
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
