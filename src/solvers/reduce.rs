//! Reductions that keep the optimum: fewer items and knapsacks, and smaller numbers.

use std::cmp::Reverse;

use itertools::Itertools;

use super::knapsack::{SubsetSums, common_divisor};
use crate::problem::{Instance, Resource, Solution};

/// The largest capacity for which reachable sums are listed.
const MAX_LISTED_CAPACITY: i64 = 1 << 20;
/// The most capacity times items for that, which keeps it to about a millisecond.
const MAX_LISTING_WORK: i64 = 1 << 26;

/// An instance in which every item has a profit and a weight and, resource by resource, fits a
/// knapsack; with the way back to the original.
pub(super) struct Reduced {
    pub instance: Instance,
    /// The original number of each item and knapsack.
    items: Vec<usize>,
    knapsacks: Vec<usize>,
    /// Items that use nothing, and so go into the first knapsack.
    weightless: Vec<usize>,
    weightless_profit: i64,
    /// The original profit that one unit stands for.
    profit_unit: i64,
}

impl Reduced {
    pub fn new(original: &Instance) -> Self {
        let (profits, resources) = (original.profits(), original.resources());
        let largest = resources.iter().map(|r| r.capacities().iter().copied().max()).collect_vec();
        let fits = |item: usize| {
            resources.iter().zip(&largest).all(|(r, &largest)| Some(r.weights()[item]) <= largest)
        };
        let (weightless, items): (Vec<_>, Vec<_>) = (0..profits.len())
            .filter(|&item| profits[item] > 0 && fits(item))
            .partition(|&item| resources.iter().all(|r| r.weights()[item] == 0));
        let knapsacks = useful_knapsacks(original, &items);
        let profit_unit = common_divisor(items.iter().map(|&item| profits[item]));
        let instance = Instance::with_resources(
            items.iter().map(|&item| profits[item] / profit_unit).collect(),
            resources.iter().map(|resource| shrink(resource, &items, &knapsacks)).collect(),
        )
        .expect("a part of a valid instance is valid");
        let weightless_profit = weightless.iter().map(|&item| profits[item]).sum();
        Self { instance, items, knapsacks, weightless, weightless_profit, profit_unit }
    }

    /// A profit or a bound, in the terms of the original.
    pub fn original_profit(&self, profit: i64) -> i64 {
        profit.saturating_mul(self.profit_unit).saturating_add(self.weightless_profit)
    }

    /// The greatest profit here that is at most `profit` in the original.
    pub fn reduced_profit(&self, profit: i64) -> i64 {
        (profit - self.weightless_profit).div_euclid(self.profit_unit)
    }

    pub fn original_solution(&self, original: &Instance, solution: &Solution) -> Solution {
        let mut assignment = vec![None; original.item_count()];
        for (item, knapsack) in solution.packed() {
            assignment[self.items[item]] = Some(self.knapsacks[knapsack]);
        }
        for &item in &self.weightless {
            assignment[item] = Some(0);
        }
        Solution::new(assignment)
    }

    /// A packing of the original as one of the reduced instance, with no less profit.
    pub fn reduced_solution(&self, original: &Instance, solution: &Solution) -> Solution {
        let places = self.items.iter().map(|&item| solution.assignment()[item]);
        let mut renumbered = vec![None; original.knapsack_count()];
        let mut kept = (0..self.knapsacks.len()).collect_vec();
        let mut used = places.clone().flatten().sorted_unstable().dedup().collect_vec();
        if original.resources().len() == 1 {
            // The largest knapsacks were kept, so the i-th largest can stand in for the i-th used.
            kept.sort_by_key(|&index| Reverse(original.capacities()[self.knapsacks[index]]));
            used.sort_by_key(|&knapsack| Reverse(original.capacities()[knapsack]));
        } else {
            used.clone_from(&self.knapsacks);
        }
        for (knapsack, index) in used.into_iter().zip(kept) {
            renumbered[knapsack] = Some(index);
        }
        Solution::new(places.map(|place| renumbered[place?]).collect())
    }
}

/// The knapsacks that are not too small for every item; with one resource, no more of them than
/// there are items.
fn useful_knapsacks(instance: &Instance, items: &[usize]) -> Vec<usize> {
    let mut knapsacks = (0..instance.knapsack_count()).collect_vec();
    for resource in instance.resources() {
        let lightest = items.iter().map(|&item| resource.weights()[item]).min();
        knapsacks.retain(|&k| lightest.is_some_and(|weight| weight <= resource.capacities()[k]));
    }
    if instance.resources().len() == 1 && knapsacks.len() > items.len() {
        knapsacks.sort_by_key(|&knapsack| Reverse(instance.capacities()[knapsack]));
        knapsacks.truncate(items.len());
    }
    knapsacks
}

/// Divides out the weights' common factor, and lowers each capacity to a sum that they can reach.
fn shrink(resource: &Resource, items: &[usize], knapsacks: &[usize]) -> Resource {
    let mut weights = items.iter().map(|&item| resource.weights()[item]).collect_vec();
    let unit = common_divisor(weights.iter().copied());
    if unit > 1 {
        weights.iter_mut().for_each(|weight| *weight /= unit);
    }
    let total: i64 = weights.iter().sum();
    let mut capacities =
        knapsacks.iter().map(|&k| total.min(resource.capacities()[k] / unit)).collect_vec();
    let largest = capacities.iter().copied().max().unwrap_or(0);
    let cheap = largest <= MAX_LISTED_CAPACITY && largest * items.len() as i64 <= MAX_LISTING_WORK;
    if cheap && knapsacks.len() > 1 {
        let sums = SubsetSums::new(&weights, largest);
        capacities.iter_mut().for_each(|capacity| *capacity = sums.best_within(*capacity));
    }
    Resource::new(resource.name(), weights, capacities)
}
