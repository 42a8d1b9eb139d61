//! MTHM, the heuristic of Martello and Toth, as Lalami et al. (2012, section 2) outline it.
//!
//! 1. Fill the knapsacks greedily, then deal the packed items out again so that each knapsack holds
//!    a mix of them, and top it up.
//! 2. Swap two items between knapsacks wherever that makes room for one more.
//! 3. Replace each item wherever that pays, by the best single item or a greedy fill of its place.
//!
//! The original tries all O(n²) pairs. We make the same moves, but look only at pairs whose weights
//! differ by a usable amount. Dealing out often loses profit where knapsacks hold few items, so we
//! also run the later phases on the first greedy packing, and keep the better result.

use std::cell::LazyCell;

use serde::{Deserialize, Serialize};

use super::parameter::require;
use super::sorting::{KnapsackOrder, Ranking, to_solution, useful_items};
use super::stock::Stock;
use crate::problem::Instance;
use crate::solvers::knapsack::Item;
use crate::solvers::min_tree::MinTree;
use crate::solvers::{Budget, Context, Found, SolveError, Solver};

/// Martello and Toth's heuristic: a greedy packing, improved by swaps and replacements.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Mthm {
    /// How many of the three phases run.
    pub phases: u8,
    /// The order in which the knapsacks are filled.
    pub knapsack_order: KnapsackOrder,
}

impl Default for Mthm {
    fn default() -> Self {
        Self { phases: 3, knapsack_order: KnapsackOrder::Increasing }
    }
}

impl Solver for Mthm {
    fn name(&self) -> &str {
        "mthm"
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        require(self, "phases", self.phases, 1..=3)?;
        SolveError::require_one_resource(self.name(), instance)?;
        let items = useful_items(instance);
        let knapsacks = self.knapsack_order.sort(instance.capacities());
        let capacities: Vec<i64> = knapsacks.iter().map(|&k| instance.capacities()[k]).collect();
        let by_profit = Ranking::new(&items, |item| -item.profit);
        let mut greedy = Packing::empty(&items, &by_profit, &capacities);
        greedy.top_up();
        context.report(greedy.profit, None);

        let mut mixed = Packing::empty(&items, &by_profit, &capacities);
        let budget = &context.budget;
        let by_weight = LazyCell::new(|| Ranking::new(&items, |item| item.weight).items);
        let improve = |packing: &mut Packing| {
            (self.phases < 2 || packing.swap_pairs(&by_weight, budget))
                && (self.phases < 3 || packing.replace_items(budget))
        };
        let finished =
            mixed.deal_out(&greedy, budget) && improve(&mut mixed) && improve(&mut greedy);

        let best = std::cmp::max_by_key(greedy, mixed, |packing| packing.profit);
        let homes = best.homes.iter().map(|home| home.map(|index| knapsacks[index]));
        let note = (!finished).then(|| "stopped early, before the last phase had ended".into());
        Ok(Found { note, ..to_solution(instance, &items, homes).into() })
    }
}

/// A packing under improvement. Each phase returns whether it ended within the budget.
struct Packing<'a> {
    items: &'a [Item],
    homes: Vec<Option<usize>>,
    unpacked: Stock<'a>,
    by_profit: &'a Ranking,
    unpacked_by_profit: Stock<'a>,
    knapsacks: usize,
    /// Each knapsack's load less its capacity, so that the emptiest has the least.
    excess: MinTree,
    profit: i64,
}

impl<'a> Packing<'a> {
    fn empty(items: &'a [Item], by_profit: &'a Ranking, capacities: &[i64]) -> Self {
        Self {
            items,
            homes: vec![None; items.len()],
            unpacked: Stock::new(items),
            by_profit,
            unpacked_by_profit: Stock::new(&by_profit.items),
            knapsacks: capacities.len(),
            excess: MinTree::new(capacities.iter().map(|capacity| -capacity)),
            profit: 0,
        }
    }

    fn room(&self, knapsack: usize) -> i64 {
        -self.excess.get(knapsack)
    }

    /// The most profitable unpacked item that fits in `room`.
    fn richest_within(&self, room: i64) -> Option<usize> {
        Some(self.by_profit.items[self.unpacked_by_profit.each_within(0, room).next()?].id)
    }

    fn pack(&mut self, item: usize, knapsack: usize) {
        self.homes[item] = Some(knapsack);
        self.unpacked.remove(item);
        self.unpacked_by_profit.remove(self.by_profit.position_of[item]);
        self.excess.set(knapsack, self.items[item].weight - self.room(knapsack));
        self.profit += self.items[item].profit;
    }

    fn unpack(&mut self, item: usize, knapsack: usize) {
        self.homes[item] = None;
        self.unpacked.restore(item);
        self.unpacked_by_profit.restore(self.by_profit.position_of[item]);
        self.excess.set(knapsack, -self.items[item].weight - self.room(knapsack));
        self.profit -= self.items[item].profit;
    }

    fn top_up(&mut self) {
        for knapsack in 0..self.knapsacks {
            for item in self.unpacked.take_greedy(self.room(knapsack)) {
                self.pack(item, knapsack);
            }
        }
    }

    /// Takes the items of another packing, the least efficient first, into the knapsacks in turn.
    fn deal_out(&mut self, other: &Self, budget: &Budget) -> bool {
        if budget.expired() {
            return false;
        }
        let mut turn = 0;
        for item in (0..self.items.len()).rev().filter(|&item| other.homes[item].is_some()) {
            let with_room = |from| self.excess.first_within(from, -self.items[item].weight);
            if let Some(knapsack) = with_room(turn).or_else(|| with_room(0)) {
                self.pack(item, knapsack);
                turn = knapsack + 1;
            }
        }
        self.top_up();
        true
    }

    fn swap_pairs(&mut self, by_weight: &[Item], budget: &Budget) -> bool {
        for item in 0..self.items.len() {
            let mut after = item;
            while self.homes[item].is_some() {
                if budget.expired() {
                    return false;
                }
                let Some(partner) = self.partner(item, after, by_weight) else { break };
                let freed = self.swap(item, partner);
                let entrant = self.richest_within(self.room(freed));
                self.pack(entrant.expect("the swap makes room for an unpacked item"), freed);
                after = partner;
            }
        }
        true
    }

    /// The first item behind `after` whose swap with `item` makes room for an unpacked one.
    fn partner(&self, item: usize, after: usize, by_weight: &[Item]) -> Option<usize> {
        let (home, weight) = (self.homes[item]?, self.items[item].weight);
        let (room, most_room, needed) =
            (self.room(home), -self.excess.min(), self.unpacked.lightest());
        if room + most_room < needed {
            return None;
        }
        let weighing = |least: i64, most: i64| {
            let from = by_weight.partition_point(|other| other.weight < least);
            by_weight[from..].iter().take_while(move |other| other.weight <= most)
        };
        let room_of = |other: &Item| {
            let elsewhere = self.homes[other.id].filter(|&k| k != home && other.id > after);
            elsewhere.map(|knapsack| self.room(knapsack))
        };
        let lighter = weighing(weight - most_room, weight - (needed - room).max(0))
            .filter(|other| room_of(other).is_some_and(|room| weight - other.weight <= room));
        let heavier =
            weighing(weight + (needed - most_room).max(1), weight + room).filter(|other| {
                room_of(other).is_some_and(|room| room + other.weight - weight >= needed)
            });
        lighter.chain(heavier).map(|other| other.id).min()
    }

    /// Swaps two packed items, and returns the knapsack that gains room.
    fn swap(&mut self, first: usize, second: usize) -> usize {
        let [from, to] = [first, second].map(|item| self.homes[item].expect("both are packed"));
        self.unpack(first, from);
        self.unpack(second, to);
        self.pack(first, to);
        self.pack(second, from);
        if self.items[first].weight >= self.items[second].weight { from } else { to }
    }

    fn replace_items(&mut self, budget: &Budget) -> bool {
        for item in (0..self.items.len()).rev() {
            let Some(home) = self.homes[item] else { continue };
            if budget.expired() {
                return false;
            }
            let room = self.room(home) + self.items[item].weight;
            let greedy: Vec<usize> = self.unpacked.greedy(0, room).collect();
            let single = Vec::from_iter(self.richest_within(room));
            let fill = std::cmp::max_by_key(single, greedy, |fill| self.unpacked.profit(fill));
            if self.unpacked.profit(&fill) > self.items[item].profit {
                self.unpack(item, home);
                fill.iter().for_each(|&entrant| self.pack(entrant, home));
            }
        }
        true
    }
}
