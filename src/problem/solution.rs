//! A packing.

use super::{Instance, Objective};

/// Which knapsack each item is in. [`check`](super::check) tells whether that is feasible.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Solution {
    assignment: Vec<Option<usize>>,
}

impl Solution {
    /// The packing with each item in its 0-based knapsack, or left out.
    pub fn new(assignment: Vec<Option<usize>>) -> Self {
        Self { assignment }
    }

    /// The packing that leaves all `items` out.
    pub fn empty(items: usize) -> Self {
        Self::new(vec![None; items])
    }

    /// Each item's knapsack, in the instance's order.
    pub fn assignment(&self) -> &[Option<usize>] {
        &self.assignment
    }

    /// The packed items, as `(item, knapsack)`.
    pub fn packed(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        let places = self.assignment.iter().enumerate();
        places.filter_map(|(item, knapsack)| Some((item, (*knapsack)?)))
    }

    /// The total profit of the packed items.
    pub fn profit(&self, instance: &Instance) -> i64 {
        let items = self.assignment.iter().zip(instance.profits());
        items.filter_map(|(knapsack, profit)| knapsack.and(Some(profit))).sum()
    }

    /// The knapsacks that hold an item, in order.
    pub fn used_knapsacks(&self) -> Vec<usize> {
        let mut used: Vec<usize> = self.assignment.iter().flatten().copied().collect();
        used.sort_unstable();
        used.dedup();
        used
    }

    /// The total cost of the used knapsacks, if the instance has costs.
    pub fn cost(&self, instance: &Instance) -> Option<i64> {
        let costs = instance.costs()?;
        Some(self.used_knapsacks().into_iter().filter_map(|knapsack| costs.get(knapsack)).sum())
    }

    /// The number or the cost of the used knapsacks, or the greatest load, if the instance's
    /// objective is one of them.
    pub fn minimized(&self, instance: &Instance) -> Option<i64> {
        match instance.objective() {
            Objective::Profit => None,
            Objective::Knapsacks => Some(self.used_knapsacks().len() as i64),
            Objective::Cost => self.cost(instance),
            Objective::Load => self.load(instance),
        }
    }
}
