//! The greedy heuristics GH and GH+, knapsack by knapsack (sections 2.2 and 6.2).
//!
//! GH packs items in order until one does not fit. The paper shows GH+ only by example. We drop
//! the last packed item and refill greedily from each of the next four, which reproduces the six
//! packings of its Figures 3 and 13. An order takes O(n log n + m).

use serde::{Deserialize, Serialize};

use super::driver::best_order;
use super::orders::{Orders, POLICIES};
use super::packer::{Choice, Packer, Tracking};
use crate::problem::Instance;
use crate::solvers::baselines::sorting::useful_items;
use crate::solvers::baselines::stock::Stock;
use crate::solvers::{Budget, Context, Found, SolveError, Solver};

/// The items, from the break item on, at which GH+ starts a refill.
const REFILLS: usize = 4;

/// Fills each knapsack in turn greedily, in several orders. An iteration is one order.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Mgh {
    /// The orders to try; the paper's choice is [`Orders::Latin`].
    pub orders: Orders,
    /// Whether GH+ improves the packings of GH.
    pub improve: bool,
}

impl Default for Mgh {
    fn default() -> Self {
        Self { orders: Orders::Auto, improve: true }
    }
}

impl Solver for Mgh {
    fn name(&self) -> &str {
        "mgh"
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        SolveError::require_one_resource(self.name(), instance)?;
        let items = useful_items(instance);
        let packer = GreedyPacker { stock: Stock::new(&items), improve: self.improve };
        let orders = self.orders.or(Orders::Latin, instance.knapsack_count());
        best_order(self.name(), &packer, orders, POLICIES, instance, context)
    }
}

#[derive(Clone)]
struct GreedyPacker<'a> {
    stock: Stock<'a>,
    improve: bool,
}

impl Packer for GreedyPacker<'_> {
    fn stock(&self) -> &Stock<'_> {
        &self.stock
    }

    fn choose(&self, capacity: i64, _: Tracking, _: &Budget) -> Choice {
        let positions = match self.improve {
            true => improved_greedy(&self.stock, capacity),
            false => self.stock.up_to_break(capacity).0,
        };
        Choice { positions, limit: None }
    }

    fn remove(&mut self, position: usize) {
        self.stock.remove(position);
    }
}

/// GH+, in the stock's order.
pub(super) fn improved_greedy(stock: &Stock, capacity: i64) -> Vec<usize> {
    let (mut chosen, break_item) = stock.up_to_break(capacity);
    let Some(break_item) = break_item else { return chosen };
    let mut tail = chosen.split_off(chosen.len() - 1);
    let room = capacity - stock.weight(&chosen);
    for start in stock.each_within(break_item, capacity).take(REFILLS) {
        let refill: Vec<usize> = stock.greedy(start, room).collect();
        if stock.profit(&refill) > stock.profit(&tail) {
            tail = refill;
        }
    }
    chosen.extend(tail);
    chosen
}
