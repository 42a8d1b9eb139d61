//! The exact solver: the surrogate bound with splitting, then a depth-first search over the items.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::problem::{Instance, Solution};
use crate::solvers::order::by_efficiency;
use crate::solvers::single::{Item, Limit, fill, select};
use crate::solvers::{Budget, Context, Found, SolveError, Solver};

/// Finds an optimal packing and proves it. At a limit it returns its best packing and a bound.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Exact {}

impl Solver for Exact {
    fn name(&self) -> &str {
        "exact"
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        SolveError::require_one_resource(self.name(), instance)?;
        let (budget, rooms) = (&context.budget, instance.capacities().to_vec());
        let largest = rooms.iter().copied().max().unwrap_or(-1);
        let all: Vec<_> = Item::all(instance.profits(), instance.weights()).collect();
        let order = by_efficiency(instance.profits(), instance.weights()).into_iter();
        let items = order.map(|id| all[id]).filter(|item| item.weight <= largest).collect_vec();
        let pooled = select(items.iter().copied(), rooms.iter().sum(), budget);
        let mut best = vec![None; all.len()];
        let mut left = pooled.items;
        left.sort_by_key(|item| -item.weight);
        for knapsack in (0..rooms.len()).sorted_by_key(|&knapsack| rooms[knapsack]) {
            let weights = left.iter().map(|item| item.weight).collect_vec();
            let free = weights.iter().positions(|&weight| weight == 0);
            for position in fill(&weights, rooms[knapsack], budget).into_iter().chain(free) {
                best[left[position].id] = Some(knapsack);
            }
            left.retain(|item| best[item.id].is_none());
        }
        let profit = Solution::new(best.clone()).profit(instance);
        let places = vec![None; all.len()];
        let mut search = Search { items, rooms, places, best, profit, bound: pooled.bound, budget };
        let done = all.len() <= 2000 && search.visit(0, 0).is_ok();
        let bound = if done { search.profit } else { pooled.bound };
        let mut found = Found::from(Solution::new(search.best));
        found.upper_bound = Some(bound);
        found.note = (search.profit < bound).then(|| Limit::Time.to_string());
        Ok(found)
    }
}

struct Search<'a> {
    items: Vec<Item>,
    rooms: Vec<i64>,
    places: Vec<Option<usize>>,
    best: Vec<Option<usize>>,
    profit: i64,
    bound: i64,
    budget: &'a Budget,
}

impl Search<'_> {
    fn visit(&mut self, depth: usize, profit: i64) -> Result<(), Limit> {
        if profit > self.profit {
            self.profit = profit;
            self.best.clone_from(&self.places);
        }
        let Some(&item) = self.items.get(depth).filter(|_| self.profit < self.bound) else {
            return Ok(());
        };
        if self.budget.expired() {
            return Err(Limit::Time);
        }
        let largest = self.rooms.iter().copied().max().unwrap_or(0);
        let rest = self.items[depth..].iter().copied().filter(|item| item.weight <= largest);
        if profit + select(rest, self.rooms.iter().sum(), self.budget).bound <= self.profit {
            return Ok(());
        }
        let dominated = self.items[..depth].iter().any(|other| {
            self.places[other.id].is_none()
                && other.weight <= item.weight
                && other.profit >= item.profit
        });
        for knapsack in 0..self.rooms.len() {
            let room = self.rooms[knapsack];
            if !dominated && room >= item.weight && !self.rooms[..knapsack].contains(&room) {
                self.rooms[knapsack] -= item.weight;
                self.places[item.id] = Some(knapsack);
                self.visit(depth + 1, profit + item.profit)?;
                self.places[item.id] = None;
                self.rooms[knapsack] = room;
            }
        }
        self.visit(depth + 1, profit)
    }
}
