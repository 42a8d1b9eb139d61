//! Multi-DPT with unbiased filtering (sections 2.2 and 4.2).
//!
//! Three GH+ packings, by efficiency, profit and weight, vote on each item. The items on which they
//! agree are packed or left out, and fewer than 300 doubtful ones go to the dynamic program. So a
//! knapsack takes time for the items that it could hold, not for all n.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::driver::best_order;
use super::mgh::improved_greedy;
use super::optimum::{DpMethod, optimum};
use super::orders::{Orders, POLICIES};
use super::packer::{Choice, Packer, Tracking};
use crate::problem::Instance;
use crate::solvers::baselines::parameter::require;
use crate::solvers::baselines::sorting::{Ranking, useful_items};
use crate::solvers::baselines::stock::Stock;
use crate::solvers::knapsack::Item;
use crate::solvers::{Budget, Context, Found, SolveError, Solver};

/// No filter leaves more items in doubt.
const MAX_DOUBTFUL: usize = 300;

/// How many items of each group [`Filtering`] leaves to the dynamic program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Filter {
    /// Robust unbiased filtering, equations 10 to 14: at most 285 items.
    #[default]
    Robust,
    /// The earlier time-space reduction, equations 7 to 9: at most 200 items.
    TimeSpace,
}

/// [`MultiDpt`](super::MultiDpt) on the few items about which three greedy packings disagree. An
/// iteration is one order.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Filtering {
    /// Which items are left to the dynamic program.
    pub filter: Filter,
    /// The orders to try; the paper's choice is [`Orders::ExactFit`].
    pub orders: Orders,
    /// How many of the eight tie policies the exact-fit order tries.
    pub policies: usize,
}

impl Default for Filtering {
    fn default() -> Self {
        Self { filter: Filter::Robust, orders: Orders::Auto, policies: 3 }
    }
}

impl Solver for Filtering {
    fn name(&self) -> &str {
        "filtering"
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        require(self, "policies", self.policies, 1..=POLICIES)?;
        SolveError::require_one_resource(self.name(), instance)?;
        let items = useful_items(instance);
        let rankings = rankings(&items);
        let packer = FilteringPacker::new(self.filter, &items, &rankings);
        let orders = self.orders.or(Orders::ExactFit, instance.knapsack_count());
        best_order(self.name(), &packer, orders, self.policies, instance, context)
    }
}

/// The items by falling profit and by rising weight. The order of efficiency breaks the ties just
/// as the paper's minor keys do.
fn rankings(items: &[Item]) -> [Ranking; 2] {
    [Ranking::new(items, |item| -item.profit), Ranking::new(items, |item| item.weight)]
}

#[derive(Clone)]
struct FilteringPacker<'a> {
    filter: Filter,
    stock: Stock<'a>,
    others: [(&'a Ranking, Stock<'a>); 2],
}

impl<'a> FilteringPacker<'a> {
    fn new(filter: Filter, items: &'a [Item], rankings: &'a [Ranking; 2]) -> Self {
        let others = rankings.each_ref().map(|ranking| (ranking, Stock::new(&ranking.items)));
        Self { filter, stock: Stock::new(items), others }
    }

    /// The paper's four groups, by falling efficiency: the items in all three packings, the others
    /// in that by efficiency, those only in the other two, and enough of those in none.
    fn groups(&self, capacity: i64) -> [Vec<usize>; 4] {
        let efficient = improved_greedy(&self.stock, capacity);
        let [rich, light] = self.others.each_ref().map(|(ranking, stock)| {
            let positions = improved_greedy(stock, capacity).into_iter();
            positions.map(|position| ranking.items[position].id).sorted_unstable().collect_vec()
        });
        let within = |packing: &[usize], item: &usize| packing.binary_search(item).is_ok();
        let (unanimous, likely) =
            efficient.iter().partition(|item| within(&rich, item) && within(&light, item));
        let voted = rich.iter().merge(&light).dedup().filter(|item| !within(&efficient, item));
        let unlikely = voted.copied().collect_vec();
        let mut voted = efficient.iter().merge(&unlikely).peekable();
        let rest =
            self.stock.each_within(0, capacity).filter(|item| voted.next_if_eq(&item).is_none());
        let rest = rest.take(MAX_DOUBTFUL).collect();
        [unanimous, likely, unlikely, rest]
    }

    /// The items that are packed for certain, and those in doubt by falling efficiency.
    fn classify(&self, capacity: i64) -> (Vec<usize>, Vec<usize>) {
        let [mut certain, mut likely, unlikely, rest] = self.groups(capacity);
        let share = |group: &[usize], percent: usize| (group.len() * percent + 50) / 100;
        let counts = match self.filter {
            Filter::Robust => [
                share(&certain, 15).min(10),
                share(&likely, 85).min(25),
                unlikely.len().min(200),
                share(&rest, 70).min(50),
            ],
            Filter::TimeSpace => {
                let second = share(&likely, 70).min(20);
                let third = unlikely.len().min(200 - second);
                [0, second, third, share(&rest, 70).min(200 - second - third)]
            }
        };
        let mut doubtful = certain.split_off(certain.len() - counts[0]);
        doubtful.extend(likely.split_off(likely.len() - counts[1]));
        doubtful.extend(unlikely[..counts[2]].iter().chain(&rest[..counts[3]]));
        doubtful.sort_unstable();
        certain.extend(likely);
        (certain, doubtful)
    }
}

impl Packer for FilteringPacker<'_> {
    fn stock(&self) -> &Stock<'_> {
        &self.stock
    }

    fn choose(&self, capacity: i64, tracking: Tracking, budget: &Budget) -> Choice {
        let (certain, doubtful) = self.classify(capacity);
        let items = doubtful.into_iter().map(|position| self.stock.item(position)).collect();
        let room = capacity - self.stock.weight(&certain);
        let mut choice = optimum(items, room, tracking, DpMethod::Auto, budget);
        choice.positions.extend(certain);
        choice
    }

    fn remove(&mut self, position: usize) {
        self.stock.remove(position);
        for (ranking, stock) in &mut self.others {
            stock.remove(ranking.position_of[position]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The items packed for certain and those filtered out, under the paper's numbers.
    fn filter(filter: Filter, profits: &[i64], weights: &[i64], capacity: i64) -> [Vec<usize>; 2] {
        let instance = Instance::new(profits.into(), weights.into(), vec![capacity]).unwrap();
        let items = useful_items(&instance);
        let rankings = rankings(&items);
        let (certain, doubtful) =
            FilteringPacker::new(filter, &items, &rankings).classify(capacity);
        let out =
            (0..items.len()).filter(|item| !certain.contains(item) && !doubtful.contains(item));
        let out = out.collect();
        [certain, out].map(|group| group.iter().map(|&item| items[item].id).sorted().collect())
    }

    #[test]
    fn time_space_reduction_filters_as_in_figure_3() {
        let profits =
            [43, 55, 45, 42, 55, 39, 32, 38, 45, 31, 37, 40, 36, 35, 54, 34, 54, 37, 50, 38];
        let weights = [6, 5, 8, 10, 8, 11, 4, 11, 3, 3, 8, 8, 7, 10, 11, 10, 4, 7, 8, 9];
        let [certain, out] = filter(Filter::TimeSpace, &profits, &weights, 100);
        assert_eq!(certain, [0, 1, 2, 4, 6, 8, 9, 10, 11, 14, 16, 17, 18]);
        assert_eq!(out, [15]);
    }

    #[test]
    fn robust_filtering_filters_as_in_figure_13() {
        let profits = [
            17, 10, 14, 18, 14, 15, 27, 11, 12, 16, 24, 13, 22, 26, 15, 16, 18, 22, 19, 24, 21, 13,
            14, 11, 28,
        ];
        let weights =
            [11, 4, 14, 3, 7, 5, 4, 4, 10, 12, 6, 5, 7, 6, 8, 5, 11, 9, 5, 10, 8, 5, 3, 6, 8];
        let [certain, out] = filter(Filter::Robust, &profits, &weights, 30);
        assert_eq!(certain, [3, 6, 13]);
        assert_eq!(out, [0, 2, 8, 9]);
    }
}
