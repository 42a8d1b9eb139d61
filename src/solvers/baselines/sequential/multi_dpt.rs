//! Multi-DPT (section 4.1): each knapsack in turn gets its optimum of the items that are left.
//!
//! That is a heuristic. An order takes m runs of the dynamic program, and the exact-fit order up to
//! m(m + 1) / 2 for each tie policy. All knapsacks but the last take the heaviest of their optima.

use serde::{Deserialize, Serialize};

use super::driver::best_order;
use super::optimum::{DpMethod, optimum};
use super::orders::{Orders, POLICIES};
use super::packer::{Choice, Packer, Tracking};
use crate::problem::Instance;
use crate::solvers::baselines::parameter::require;
use crate::solvers::baselines::sorting::useful_items;
use crate::solvers::baselines::stock::Stock;
use crate::solvers::{Budget, Context, Found, SolveError, Solver};

/// Gives each knapsack in turn its own optimum, in several orders. An iteration is one order.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct MultiDpt {
    /// The orders to try; the paper's choice is [`Orders::ExactFit`].
    pub orders: Orders,
    /// How many of the eight tie policies the exact-fit order tries.
    pub policies: usize,
    /// How the dynamic program is stored.
    pub method: DpMethod,
}

impl Default for MultiDpt {
    fn default() -> Self {
        Self { orders: Orders::Auto, policies: POLICIES, method: DpMethod::Auto }
    }
}

impl Solver for MultiDpt {
    fn name(&self) -> &str {
        "multi-dpt"
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        require(self, "policies", self.policies, 1..=POLICIES)?;
        SolveError::require_one_resource(self.name(), instance)?;
        let items = useful_items(instance);
        let packer = OptimalPacker { stock: Stock::new(&items), method: self.method };
        let orders = self.orders.or(Orders::ExactFit, instance.knapsack_count());
        best_order(self.name(), &packer, orders, self.policies, instance, context)
    }
}

/// Gives a knapsack its optimum.
#[derive(Clone)]
pub(super) struct OptimalPacker<'a> {
    pub stock: Stock<'a>,
    pub method: DpMethod,
}

impl Packer for OptimalPacker<'_> {
    fn stock(&self) -> &Stock<'_> {
        &self.stock
    }

    fn choose(&self, capacity: i64, tracking: Tracking, budget: &Budget) -> Choice {
        let items = self.stock.each_within(0, capacity).map(|position| self.stock.item(position));
        optimum(items.collect(), capacity, tracking, self.method, budget)
    }

    fn remove(&mut self, position: usize) {
        self.stock.remove(position);
    }
}
