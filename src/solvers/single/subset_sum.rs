//! Filling a knapsack as full as possible, whatever the profits.

use super::{Item, select_within};
use crate::solvers::Budget;

/// The largest sum that a bitset tracks in [`fill`].
const BITSET_LIMIT: i64 = 1 << 20;
/// How many items [`fill`] leaves to the exact step, at least, when the capacity is large.
const CORE_ITEMS: usize = 48;
/// The states that [`fill`] merges on a Pareto list before it settles for the best fill so far.
const LIST_STATES: usize = 1 << 17;

/// The sums up to a limit that subsets of some weights reach, one bit each.
///
/// It takes about four bytes per unit of the limit, so the caller keeps that small.
#[derive(Default)]
pub(crate) struct SubsetSums {
    limit: usize,
    bits: Vec<u64>,
    /// For each reached sum, the position of the weight that reached it first.
    reached_by: Vec<u32>,
    weights: Vec<usize>,
    total: usize,
}

impl SubsetSums {
    /// Forgets all weights and tracks the sums in `0..=limit`.
    pub fn reset(&mut self, limit: i64) {
        self.limit = limit as usize;
        self.bits.clear();
        self.bits.resize(self.limit / 64 + 1, 0);
        self.bits[0] = 1;
        if self.reached_by.len() < self.bits.len() * 64 {
            self.reached_by = vec![0; self.bits.len() * 64];
        }
        self.weights.clear();
        self.total = 0;
    }

    /// Adds one weight, at the next position.
    pub fn add(&mut self, weight: i64) {
        let (position, weight) = (self.weights.len() as u32, weight as usize);
        self.weights.push(weight);
        if weight > self.limit {
            return;
        }
        self.total = self.limit.min(self.total + weight);
        let (words, shift) = (weight / 64, weight % 64);
        for word in (words..=self.total / 64).rev() {
            let below = if word > words { self.bits[word - words - 1] } else { 0 };
            let shifted = self.bits[word - words] << shift | below >> 1 >> (63 - shift);
            let mut new = shifted & !self.bits[word];
            self.bits[word] |= new;
            while new != 0 {
                self.reached_by[word * 64 + new.trailing_zeros() as usize] = position;
                new &= new - 1;
            }
        }
    }

    /// Whether a subset has this sum, which is at most the limit.
    pub fn reaches(&self, sum: i64) -> bool {
        self.bits[sum as usize / 64] >> (sum % 64) & 1 == 1
    }

    /// The greatest reached sum up to `sum`, which is at most the limit.
    pub fn best_within(&self, sum: i64) -> i64 {
        let mut word = sum as usize / 64;
        let mut bits = self.bits[word] & u64::MAX >> (63 - sum % 64);
        while bits == 0 {
            word -= 1;
            bits = self.bits[word];
        }
        word as i64 * 64 + i64::from(bits.ilog2())
    }

    /// The positions of a subset with this reached sum, falling. It ends as early as any does.
    pub fn subset(&self, sum: i64) -> impl Iterator<Item = usize> + '_ {
        let mut sum = sum as usize;
        std::iter::from_fn(move || {
            let position = (sum > 0).then(|| self.reached_by[sum] as usize)?;
            sum -= self.weights[position];
            Some(position)
        })
    }
}

/// The positions of weights that fill `capacity` as far as possible. Early weights are preferred,
/// and weights of zero stay out.
///
/// It stops at the first exact fill. The fill is the best there is unless the budget ends, or the
/// capacity is over 2^20 and the sums are too many to list.
pub(crate) fn fill(weights: &[i64], capacity: i64, budget: &Budget) -> Vec<usize> {
    // Many weights nearly always fill exactly, so first take all but the last few unseen.
    let (mut taken, mut room) = (0, capacity);
    while let Some(&weight) = weights.get(taken).filter(|&&weight| weight <= room) {
        (taken, room) = (taken + 1, room - weight);
    }
    let fixed = taken.saturating_sub(CORE_ITEMS / 2);
    let mut best = (0, Vec::new());
    for fixed in [fixed, 0].into_iter().take(if fixed > 0 { 2 } else { 1 }) {
        let room = capacity - weights[..fixed].iter().sum::<i64>();
        let rest = fill_exactly(&weights[fixed..], room, budget).into_iter();
        let prefix = (0..fixed).filter(|&position| weights[position] > 0);
        let subset: Vec<_> = prefix.chain(rest.map(|position| fixed + position)).collect();
        let sum = subset.iter().map(|&position| weights[position]).sum();
        if sum > best.0 {
            best = (sum, subset);
        }
        if sum == capacity || taken == weights.len() || capacity > BITSET_LIMIT {
            break;
        }
    }
    best.1
}

fn fill_exactly(weights: &[i64], capacity: i64, budget: &Budget) -> Vec<usize> {
    if capacity > BITSET_LIMIT {
        let selection = select_within(Item::all(weights, weights), capacity, LIST_STATES, budget);
        return selection.items.iter().map(|item| item.id).collect();
    }
    let mut sums = SubsetSums::default();
    sums.reset(capacity);
    for (position, &weight) in weights.iter().enumerate() {
        if sums.reaches(capacity) || (position % 128 == 127 && budget.expired()) {
            break;
        }
        sums.add(weight);
    }
    sums.subset(sums.best_within(capacity)).collect()
}
