//! The orders in which the constructions take items and knapsacks, and the way back from them.

use serde::{Deserialize, Serialize};

use crate::problem::{Instance, Solution};
use crate::solvers::knapsack::Item;
use crate::solvers::order::by_efficiency;

/// The order in which knapsacks are filled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum KnapsackOrder {
    /// The smallest capacity first.
    #[default]
    Increasing,
    /// The largest capacity first.
    Decreasing,
}

impl KnapsackOrder {
    /// The knapsacks in this order. Ties keep the instance's order.
    pub(super) fn sort(self, capacities: &[i64]) -> Vec<usize> {
        let sign = if self == Self::Increasing { 1 } else { -1 };
        let mut knapsacks: Vec<usize> = (0..capacities.len()).collect();
        knapsacks.sort_by_key(|&knapsack| sign * capacities[knapsack]);
        knapsacks
    }
}

/// The items that have a profit and fit some knapsack, by falling efficiency.
pub(super) fn useful_items(instance: &Instance) -> Vec<Item> {
    let (profits, weights) = (instance.profits(), instance.weights());
    let largest = instance.capacities().iter().copied().max().unwrap_or(-1);
    let item = |id| Item { id, profit: profits[id], weight: weights[id] };
    let items = by_efficiency(profits, weights).into_iter().map(item);
    items.filter(|item| item.profit > 0 && item.weight <= largest).collect()
}

/// The same items, each with its position in this list as its id.
pub(super) fn numbered(items: &[Item]) -> Vec<Item> {
    items.iter().enumerate().map(|(id, &item)| Item { id, ..item }).collect()
}

/// A list of items in a second order.
pub(super) struct Ranking {
    /// Their ids are their positions in the first list.
    pub items: Vec<Item>,
    /// For each position in the first list, that in this one.
    pub position_of: Vec<usize>,
}

impl Ranking {
    /// The items by rising key. Ties keep their order.
    pub fn new(items: &[Item], key: impl Fn(&Item) -> i64) -> Self {
        let mut items = numbered(items);
        items.sort_by_key(key);
        let mut position_of = vec![0; items.len()];
        items.iter().enumerate().for_each(|(position, item)| position_of[item.id] = position);
        Self { items, position_of }
    }
}

/// The packing that gives each of `items` the knapsack at the same position.
pub(super) fn to_solution(
    instance: &Instance,
    items: &[Item],
    knapsacks: impl IntoIterator<Item = Option<usize>>,
) -> Solution {
    let mut assignment = vec![None; instance.item_count()];
    items.iter().zip(knapsacks).for_each(|(item, knapsack)| assignment[item.id] = knapsack);
    Solution::new(assignment)
}
