//! Knapsacks in unlimited supply become as many copies as can be of use.

use std::iter::repeat_n;
use std::ops::Range;

use super::names::copy_name;
use super::{Parsed, within_limit};
use crate::problem::limits::{MAX_CELLS, MAX_KNAPSACKS};
use crate::problem::{Constraints, Instance, sufficient_copies};

/// How many copies each knapsack as written stands for.
pub(super) struct Supply(Vec<usize>);

impl Supply {
    /// `instance` has one copy of each `unlimited` knapsack.
    pub fn sufficient(instance: &Instance, unlimited: &[usize]) -> Parsed<Self> {
        let mut copies = vec![1; instance.knapsack_count()];
        let mut total = copies.len();
        for &knapsack in unlimited {
            copies[knapsack] = sufficient_copies(instance, knapsack);
            total += copies[knapsack] - 1;
            within_limit(total, MAX_KNAPSACKS, "knapsacks that may be needed")?;
        }
        Ok(Self(copies))
    }

    /// A list with an entry per knapsack, for all copies.
    pub fn repeated<T: Copy>(&self, list: &[T]) -> Vec<T> {
        list.iter().zip(&self.0).flat_map(|(&entry, &copies)| repeat_n(entry, copies)).collect()
    }

    pub fn names(&self, names: &[String]) -> Vec<String> {
        let numbered = names
            .iter()
            .zip(&self.0)
            .flat_map(|(name, &copies)| (0..copies).map(move |copy| copy_name(name, copy, copies)));
        numbered.collect()
    }

    pub fn constraints(&self, constraints: &Constraints) -> Parsed<Constraints> {
        let mut end = 0;
        let ranges = self.0.iter().map(|copies| {
            end += copies;
            end - copies..end
        });
        let ranges: Vec<Range<usize>> = ranges.collect();
        let mut constraints = constraints.clone();
        constraints.max_items = self.repeated(&constraints.max_items);
        let mut pairs = 0;
        for allowed in &mut constraints.allowed {
            allowed.take_if(|list| list.len() == ranges.len());
            if let Some(list) = allowed {
                *list = list.iter().flat_map(|&knapsack| ranges[knapsack].clone()).collect();
                pairs = count_allowed(pairs + list.len())?;
            }
        }
        Ok(constraints)
    }
}

/// Refuses lists of allowed knapsacks that would not fit in memory.
pub(super) fn count_allowed(pairs: usize) -> Parsed<usize> {
    within_limit(pairs, 4 * MAX_CELLS, "pairs of an item and a knapsack that it is allowed in")
}
