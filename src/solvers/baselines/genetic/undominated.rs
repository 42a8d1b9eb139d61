//! FillUndominated (section V-A): a random packing of one knapsack that nothing dominates.
//!
//! As in the paper, it backtracks through the packings in a random order of the items and takes the
//! first that passes the test. With more than a few items in a knapsack, that may never end. So
//! after a set number of steps it makes dominating exchanges instead, until none is left. That is
//! limited too: a knapsack of hundreds of items is full, but undominated only as far as was
//! checked.

use rand::seq::SliceRandom;

use super::dominance::{Dominance, Exchange};
use crate::problem::Random;
use crate::solvers::knapsack::Item;

/// The steps allowed for backtracking by default, and the most that can be asked for.
pub(super) const BACKTRACKING_STEPS: usize = 1 << 10;
pub(super) const MAX_BACKTRACKING_STEPS: usize = 1_000_000;
/// The steps allowed for exchanges.
const EXCHANGE_STEPS: usize = 1 << 16;

/// Fills knapsacks, and keeps its memory between them.
#[derive(Default)]
pub(super) struct Filler {
    backtracking_steps: usize,
    dominance: Dominance,
    /// The candidates in random order. Their ids are their indices.
    shuffled: Vec<Item>,
    /// Where in that order the backtracking found each item of the packing.
    found_at: Vec<usize>,
    packing: Vec<Item>,
    inside: Vec<bool>,
    room: i64,
}

impl Filler {
    pub fn new(backtracking_steps: usize) -> Self {
        Self { backtracking_steps, ..Self::default() }
    }

    /// Moves a packing out of the `free` items, which come by rising weight, to `pack`.
    pub fn fill(
        &mut self,
        free: &mut Vec<Item>,
        capacity: i64,
        rng: &mut Random,
        mut pack: impl FnMut(Item),
    ) {
        let candidates = &free[..free.partition_point(|item| item.weight <= capacity)];
        self.shuffled.clear();
        self.shuffled.extend(candidates.iter().enumerate().map(|(id, &item)| Item { id, ..item }));
        self.shuffled.shuffle(rng);
        self.found_at.clear();
        self.packing.clear();
        self.inside.clear();
        self.inside.resize(free.len(), false);
        self.room = capacity;
        self.dominance.steps = 0;

        if !self.backtrack(candidates) {
            self.climb(candidates);
        }
        self.packing.iter().for_each(|item| pack(free[item.id]));
        let mut inside = self.inside.iter();
        free.retain(|_| inside.next() == Some(&false));
    }

    /// Whether it reached an undominated packing within its steps.
    fn backtrack(&mut self, candidates: &[Item]) -> bool {
        self.top_up(0);
        while self.exchange(candidates).is_some() {
            if self.dominance.steps > self.backtracking_steps {
                return false;
            }
            let Some(last) = self.found_at.pop() else { return false };
            self.remove(self.packing.len() - 1);
            self.top_up(last + 1);
        }
        true
    }

    fn climb(&mut self, candidates: &[Item]) {
        let end = self.dominance.steps + EXCHANGE_STEPS;
        while self.dominance.steps <= end
            && let Some(exchange) = self.exchange(candidates)
        {
            for leaver in self.dominance.leavers(exchange).collect::<Vec<_>>() {
                self.remove(leaver);
            }
            self.insert(Item { id: exchange.entrant, ..candidates[exchange.entrant] });
        }
        self.top_up(0);
    }

    fn exchange(&mut self, candidates: &[Item]) -> Option<Exchange> {
        let outside = |index: usize| !self.inside[index];
        self.dominance.find(&self.packing, self.room, candidates, outside, usize::MAX)
    }

    /// Adds every item that fits, from this position of the random order on.
    fn top_up(&mut self, from: usize) {
        self.dominance.steps += self.shuffled.len() - from;
        for position in from..self.shuffled.len() {
            let item = self.shuffled[position];
            if item.weight <= self.room && !self.inside[item.id] {
                self.insert(item);
                self.found_at.push(position);
            }
        }
    }

    fn insert(&mut self, item: Item) {
        self.inside[item.id] = true;
        self.room -= item.weight;
        self.packing.push(item);
    }

    fn remove(&mut self, index: usize) {
        let item = self.packing.swap_remove(index);
        self.inside[item.id] = false;
        self.room += item.weight;
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use rand::RngExt;

    use super::*;
    use crate::problem::random;

    fn totals<'a>(items: impl IntoIterator<Item = &'a Item>) -> (i64, i64) {
        items.into_iter().fold((0, 0), |(w, p), item| (w + item.weight, p + item.profit))
    }

    /// The criterion, tried on every subset and every excluded item.
    fn is_dominated(packing: &[Item], excluded: &[Item], capacity: i64) -> bool {
        let load = totals(packing).0;
        packing.iter().powerset().cartesian_product(excluded).any(|(subset, item)| {
            let (weight, profit) = totals(subset.iter().copied());
            let is_twin = subset.len() == 1 && (item.weight, item.profit) == (weight, profit);
            let fits = load - weight + item.weight <= capacity;
            fits && item.weight >= weight && item.profit >= profit && !is_twin
        })
    }

    fn draw(count: usize, largest: i64, rng: &mut Random) -> Vec<Item> {
        let mut item = |id| Item {
            id,
            weight: rng.random_range(0..=largest),
            profit: rng.random_range(1..=largest),
        };
        (0..count).map(&mut item).sorted_by_key(|item| item.weight).collect()
    }

    #[test]
    fn no_subset_of_a_fill_is_dominated() {
        let (mut rng, mut filler) = (random(3, 0), Filler::new(BACKTRACKING_STEPS));
        // The small range is full of duplicates; the long lists outlast the backtracking.
        let mut climbs = 0;
        for (count, largest) in [(6, 3), (12, 4), (12, 100), (60, 1000)].repeat(150) {
            let mut free = draw(count, largest, &mut rng);
            let capacity = rng.random_range(0..=2 * largest);
            let mut packing = Vec::new();
            filler.fill(&mut free, capacity, &mut rng, |item| packing.push(item));
            climbs += usize::from(filler.dominance.steps > BACKTRACKING_STEPS);
            assert_eq!(packing.len() + free.len(), count);
            assert!(totals(&packing).0 <= capacity);
            assert!(!is_dominated(&packing, &free, capacity), "{packing:?} {free:?} {capacity}");
        }
        assert!(climbs > 0);
    }

    #[test]
    fn the_test_agrees_with_brute_force_on_any_packing() {
        let (mut rng, mut dominance) = (random(4, 0), Dominance::default());
        let verdicts = (0..2000).map(|_| {
            let (packing, excluded) = (draw(4, 12, &mut rng), draw(3, 12, &mut rng));
            let room = rng.random_range(0..3);
            let found = dominance.find(&packing, room, &excluded, |_| true, usize::MAX).is_some();
            assert_eq!(found, is_dominated(&packing, &excluded, totals(&packing).0 + room));
            found
        });
        assert!(verdicts.counts().values().all(|count| (100..1900).contains(count)));
    }

    #[test]
    fn only_the_better_small_item_joins_the_large_one_in_section_4() {
        let items =
            [(3, 8), (4, 10), (96, 90)].map(|(weight, profit)| Item { id: 0, weight, profit });
        for seed in 0..20 {
            let (mut free, mut profit) = (items.to_vec(), 0);
            Filler::new(BACKTRACKING_STEPS)
                .fill(&mut free, 100, &mut random(seed, 0), |item| profit += item.profit);
            assert_eq!(profit, 100);
        }
    }

    #[test]
    fn a_knapsack_of_hundreds_of_items_takes_a_bounded_number_of_steps() {
        let (mut rng, mut filler) = (random(5, 0), Filler::new(BACKTRACKING_STEPS));
        let mut free = draw(2000, 1000, &mut rng);
        filler.fill(&mut free, 300_000, &mut rng, |_| ());
        assert!(filler.packing.len() > 300 && filler.room < free[0].weight);
        assert!(filler.dominance.steps < 2 * EXCHANGE_STEPS);
    }
}
