//! One knapsack: the building blocks of the solvers for several.

mod expanding_core;
mod pareto;
mod ranking;
mod relaxation;
mod subset_sum;

pub(crate) use expanding_core::{common_divisor, select, select_within};
pub(crate) use pareto::ParetoList;
pub(crate) use relaxation::{at_most_bound, break_item, dantzig};
pub(crate) use subset_sum::{SubsetSums, completions, fullest_subset};

use std::cmp::Ordering;

use super::order::compare_efficiency;

/// An item, under the caller's number for it, which no other item has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Item {
    pub id: usize,
    pub profit: i64,
    pub weight: i64,
}

impl Item {
    /// The items with these profits and weights, numbered from 0.
    pub fn all<'a>(profits: &'a [i64], weights: &'a [i64]) -> impl Iterator<Item = Self> + 'a {
        let pairs = profits.iter().zip(weights).enumerate();
        pairs.map(|(id, (&profit, &weight))| Self { id, profit, weight })
    }

    /// The more efficient item is `Less`.
    pub fn by_efficiency(&self, other: &Self) -> Ordering {
        compare_efficiency((self.profit, self.weight), (other.profit, other.weight))
    }
}
