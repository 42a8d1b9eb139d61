//! A packing that is cheap to change.

use itertools::Itertools;

use crate::problem::{Instance, Solution};
use crate::solvers::engine::Incumbent;

/// The items in each place. The places are the knapsacks and, after them, the outside.
pub(crate) struct Packing<'a> {
    pub instance: &'a Instance,
    pub contents: Vec<Vec<usize>>,
    pub profit: i64,
    /// By place, then resource. Negative where a knapsack is overfull; the outside never fills.
    rooms: Vec<i64>,
}

impl<'a> Packing<'a> {
    pub fn new(instance: &'a Instance, solution: &Solution) -> Self {
        let (resources, outside) = (instance.resources(), instance.knapsack_count());
        let rooms = (0..outside).flat_map(|k| resources.iter().map(move |r| r.capacities()[k]));
        let rooms = rooms.chain(resources.iter().map(|_| i64::MAX / 2)).collect_vec();
        let mut packing =
            Self { instance, contents: vec![Vec::new(); outside + 1], profit: 0, rooms };
        for (item, place) in solution.assignment().iter().enumerate() {
            packing.put(item, place.unwrap_or(outside));
        }
        packing
    }

    /// The place of the items that are not packed.
    pub fn outside(&self) -> usize {
        self.contents.len() - 1
    }

    /// The room left in each resource.
    pub fn rooms(&self, place: usize) -> &[i64] {
        let width = self.instance.resources().len();
        &self.rooms[place * width..][..width]
    }

    /// Puts an item that is in no place into one.
    pub fn put(&mut self, item: usize, place: usize) {
        self.contents[place].push(item);
        self.account(item, place, 1);
    }

    /// Takes the item at `position` out of a place. The last item there takes its position.
    pub fn take(&mut self, place: usize, position: usize) -> usize {
        let item = self.contents[place].swap_remove(position);
        self.account(item, place, -1);
        item
    }

    /// Each item's knapsack.
    pub fn assignment(&self) -> Vec<Option<usize>> {
        let mut assignment = vec![None; self.instance.item_count()];
        for (knapsack, items) in self.contents[..self.outside()].iter().enumerate() {
            items.iter().for_each(|&item| assignment[item] = Some(knapsack));
        }
        assignment
    }

    /// Offers the packing, which must be feasible.
    pub fn offer_to(&self, incumbent: &Incumbent) {
        incumbent.offer(self.profit, || Solution::new(self.assignment()));
    }

    fn account(&mut self, item: usize, place: usize, sign: i64) {
        if place == self.outside() {
            return;
        }
        self.profit += sign * self.instance.profits()[item];
        let resources = self.instance.resources();
        for (room, resource) in self.rooms[place * resources.len()..].iter_mut().zip(resources) {
            *room -= sign * resource.weights()[item];
        }
    }
}
