//! The greedy baseline of Sur et al. (2022): items by falling efficiency, each into the knapsack
//! with the most room. It takes O(n log n + n log m).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use serde::{Deserialize, Serialize};

use crate::problem::{Instance, Solution};
use crate::solvers::order::by_efficiency;
use crate::solvers::{Context, Found, SolveError, Solver};

/// Packs items by falling efficiency, each into the knapsack with the most room.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Greedy {}

impl Solver for Greedy {
    fn name(&self) -> &str {
        "greedy"
    }

    fn search(&self, instance: &Instance, _: &Context) -> Result<Found, SolveError> {
        SolveError::require_one_resource(self.name(), instance)?;
        let capacities = instance.capacities().iter().enumerate();
        let mut rooms: BinaryHeap<_> = capacities.map(|(k, &room)| (room, Reverse(k))).collect();
        let mut assignment = vec![None; instance.item_count()];
        for item in by_efficiency(instance.profits(), instance.weights()) {
            let weight = instance.weights()[item];
            if let Some(mut largest) = rooms.peek_mut().filter(|largest| largest.0 >= weight) {
                largest.0 -= weight;
                assignment[item] = Some(largest.1.0);
            }
        }
        Ok(Solution::new(assignment).into())
    }
}
