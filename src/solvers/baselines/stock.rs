//! The items that are not packed yet, and the greedy fill that all constructions share.

use std::iter::successors;

use crate::solvers::knapsack::Item;
use crate::solvers::min_tree::MinTree;

/// What is left of a list of items. They go by their position in that list.
#[derive(Clone)]
pub(super) struct Stock<'a> {
    items: &'a [Item],
    weights: MinTree,
}

impl<'a> Stock<'a> {
    pub fn new(items: &'a [Item]) -> Self {
        Self { items, weights: MinTree::new(items.iter().map(|item| item.weight)) }
    }

    /// The whole list, packed or not.
    pub fn items(&self) -> &'a [Item] {
        self.items
    }

    /// The item at a position, with that position as its id.
    pub fn item(&self, position: usize) -> Item {
        Item { id: position, ..self.items[position] }
    }

    /// The least weight left, or more than any capacity if nothing is left.
    pub fn lightest(&self) -> i64 {
        self.weights.min()
    }

    pub fn remove(&mut self, position: usize) {
        self.weights.set(position, MinTree::ABSENT);
    }

    pub fn restore(&mut self, position: usize) {
        self.weights.set(position, self.items[position].weight);
    }

    /// The items from position `from` on that each fit in `capacity` alone.
    pub fn each_within(&self, from: usize, capacity: i64) -> impl Iterator<Item = usize> {
        let next = move |&position: &usize| self.weights.first_within(position + 1, capacity);
        successors(self.weights.first_within(from, capacity), next)
    }

    /// The greedy fill: from position `from` on, every item that still fits in `room`. It takes
    /// O(log n) for each item chosen.
    pub fn greedy(&self, mut from: usize, mut room: i64) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let position = self.weights.first_within(from, room)?;
            (from, room) = (position + 1, room - self.items[position].weight);
            Some(position)
        })
    }

    /// Takes the greedy fill of `room` out of the stock.
    pub fn take_greedy(&mut self, room: i64) -> Vec<usize> {
        let chosen: Vec<usize> = self.greedy(0, room).collect();
        chosen.iter().for_each(|&position| self.remove(position));
        chosen
    }

    /// The items that fit in `capacity` together before the first that does not, the break item.
    /// Those too heavy for the empty knapsack are passed over.
    pub fn up_to_break(&self, capacity: i64) -> (Vec<usize>, Option<usize>) {
        let (mut chosen, mut room) = (Vec::new(), capacity);
        for position in self.each_within(0, capacity) {
            room -= self.items[position].weight;
            if room < 0 {
                return (chosen, Some(position));
            }
            chosen.push(position);
        }
        (chosen, None)
    }

    pub fn weight(&self, positions: &[usize]) -> i64 {
        positions.iter().map(|&position| self.items[position].weight).sum()
    }

    pub fn profit(&self, positions: &[usize]) -> i64 {
        positions.iter().map(|&position| self.items[position].profit).sum()
    }
}
