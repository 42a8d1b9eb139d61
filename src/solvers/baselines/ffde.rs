//! First-fit decreasing efficiency (Fukunaga 2008, section II-A): items by falling efficiency, each
//! into the smallest knapsack that has room.
//!
//! Filling the knapsacks greedily one after another gives the same packing, in
//! O(n log n + m log m).

use serde::{Deserialize, Serialize};

use super::sorting::{KnapsackOrder, to_solution, useful_items};
use super::stock::Stock;
use crate::problem::Instance;
use crate::solvers::{Context, Found, SolveError, Solver};

/// Packs items by falling efficiency, each into the smallest knapsack that has room.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Ffde {}

impl Solver for Ffde {
    fn name(&self) -> &str {
        "ffde"
    }

    fn search(&self, instance: &Instance, _: &Context) -> Result<Found, SolveError> {
        SolveError::require_one_resource(self.name(), instance)?;
        let items = useful_items(instance);
        let mut stock = Stock::new(&items);
        let mut homes = vec![None; items.len()];
        for knapsack in KnapsackOrder::Increasing.sort(instance.capacities()) {
            for position in stock.take_greedy(instance.capacities()[knapsack]) {
                homes[position] = Some(knapsack);
            }
        }
        Ok(to_solution(instance, &items, homes).into())
    }
}
