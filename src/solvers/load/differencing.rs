//! Number partitioning by the largest differencing method (Karmarkar and Karp 1982).
//!
//! It joins the two partial splits that are least even, so that their differences cancel.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;
use rand::RngExt;

use crate::problem::Random;
use crate::solvers::knapsack::fullest_subset;

/// A split of some of the numbers. Its empty subsets are left out, which keeps the whole method
/// near n log n for any number of subsets.
#[derive(Default)]
struct Partial {
    /// Each subset's sum, the least first, and one of its numbers that stands for it.
    subsets: BinaryHeap<Reverse<(i64, usize)>>,
    greatest: i64,
}

/// The subset of each number, of so many subsets with sums that are close.
pub(super) fn split(numbers: &[i64], subsets: usize) -> Vec<usize> {
    let alone = |(id, &sum)| Partial { subsets: [Reverse((sum, id))].into(), greatest: sum };
    let mut partials = numbers.iter().enumerate().map(alone).collect_vec();
    let mut by_spread: BinaryHeap<(i64, usize)> = numbers.iter().copied().zip(0..).collect();
    let mut joined = Vec::new();
    while let Some((_, first)) = by_spread.pop() {
        let mut one = std::mem::take(&mut partials[first]);
        let Some((_, second)) = by_spread.pop() else {
            let mut places = vec![0; numbers.len()];
            let falling = one.subsets.into_sorted_vec().into_iter().enumerate();
            falling.for_each(|(subset, Reverse((_, id)))| places[id] = subset);
            joined
                .into_iter()
                .rev()
                .for_each(|(id, leader): (usize, usize)| places[id] = places[leader]);
            return places;
        };
        let mut other = std::mem::take(&mut partials[second]);
        // The largest subsets meet the other's empty ones, and the smallest each other, in reverse.
        let overlap = (one.subsets.len() + other.subsets.len()).saturating_sub(subsets);
        let [own, others] = [&mut one, &mut other]
            .map(|partial| (0..overlap).filter_map(|_| partial.subsets.pop()).collect_vec());
        one.subsets.append(&mut other.subsets);
        one.greatest = one.greatest.max(other.greatest);
        for (Reverse((sum, leader)), Reverse((added, id))) in
            own.into_iter().zip(others.into_iter().rev())
        {
            one.subsets.push(Reverse((sum + added, leader)));
            one.greatest = one.greatest.max(sum + added);
            joined.push((id, leader));
        }
        let least = one.subsets.peek().filter(|_| one.subsets.len() == subsets);
        by_spread.push((one.greatest - least.map_or(0, |least| least.0.0), first));
        partials[first] = one;
    }
    Vec::new()
}

/// The side of each number, of two with sums that are close.
///
/// Differencing leaves `exact` numbers, and those get their best split, in time and memory of about
/// 2 to the power of half of `exact`. The first difference is of two random numbers, for variety.
pub(super) fn halves(numbers: &[i64], exact: usize, rng: &mut Random) -> Vec<bool> {
    let mut left = numbers.iter().copied().zip(0..).collect_vec();
    let mut opposed = Vec::new();
    let mut difference = |one: (i64, usize), other: (i64, usize)| {
        let (smaller, larger) = (one.min(other), one.max(other));
        opposed.push((smaller.1, larger.1));
        (larger.0 - smaller.0, larger.1)
    };
    if left.len() > exact {
        let [one, other] = [(); 2].map(|()| left.swap_remove(rng.random_range(0..left.len())));
        left.push(difference(one, other));
    }
    let mut left = BinaryHeap::from(left);
    while left.len() > exact
        && let Some((one, other)) = left.pop().zip(left.pop())
    {
        left.push(difference(one, other));
    }
    let (rest, ids): (Vec<i64>, Vec<usize>) = left.into_iter().unzip();
    let mut sides = vec![false; numbers.len()];
    let half = fullest_subset(&rest, rest.iter().sum::<i64>() / 2);
    half.into_iter().for_each(|position| sides[ids[position]] = true);
    opposed.into_iter().rev().for_each(|(id, other)| sides[id] = !sides[other]);
    sides
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::random;

    fn sums<T: Copy + Ord>(numbers: &[i64], places: &[T]) -> Vec<i64> {
        let sum = |place| numbers.iter().zip(places).filter(|n| n.1 == place).map(|n| n.0).sum();
        places.iter().sorted().dedup().map(sum).sorted().collect()
    }

    #[test]
    fn differencing_misses_the_even_split_that_an_exact_finish_finds() {
        let numbers = [8, 7, 6, 5, 4];
        assert_eq!(sums(&numbers, &split(&numbers, 2)), [14, 16]);
        assert_eq!(sums(&numbers, &split(&numbers, 3)), [8, 11, 11]);
        assert_eq!(sums(&numbers, &halves(&numbers, 5, &mut random(0, 0))), [15, 15]);
    }
}
