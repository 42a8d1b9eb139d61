//! The room left in each knapsack, and the order of those still open.

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::Placement;
use super::sizes::Measure;
use crate::problem::Instance;

/// A knapsack that may still take an item.
#[derive(Clone, Copy, Debug)]
pub(super) struct Open {
    /// The size of its room.
    pub size: i64,
    pub index: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Knapsacks {
    resources: usize,
    /// Each knapsack's room for every resource.
    rooms: Vec<i64>,
    /// By falling size; at first, equal ones in the instance's order.
    pub open: VecDeque<Open>,
    /// The total size of the open knapsacks.
    pub open_size: i64,
}

impl Knapsacks {
    pub fn new(instance: &Instance, measure: &Measure) -> Self {
        let resources = instance.resources();
        let rooms: Vec<i64> = (0..instance.knapsack_count())
            .flat_map(|index| resources.iter().map(move |resource| resource.capacities()[index]))
            .collect();
        let sized = rooms.chunks(resources.len()).enumerate();
        let mut open: Vec<Open> =
            sized.map(|(index, room)| Open { size: measure.size(room), index }).collect();
        open.sort_by_key(|knapsack| Reverse(knapsack.size));
        let open_size = open.iter().map(|knapsack| knapsack.size).sum();
        Self { resources: resources.len(), rooms, open: open.into(), open_size }
    }

    pub fn room(&self, index: usize) -> &[i64] {
        &self.rooms[index * self.resources..][..self.resources]
    }

    pub fn rooms(&self) -> impl Iterator<Item = &[i64]> {
        self.rooms.chunks(self.resources)
    }

    /// The open knapsack at one end of the order.
    pub fn end(&self, end: Placement) -> Option<Open> {
        match end {
            Placement::Largest => self.open.front().copied(),
            Placement::Smallest => self.open.back().copied(),
        }
    }

    /// Closes the knapsack at one end of the order.
    pub fn close(&mut self, end: Placement) -> Option<Open> {
        let closed = match end {
            Placement::Largest => self.open.pop_front(),
            Placement::Smallest => self.open.pop_back(),
        }?;
        self.open_size -= closed.size;
        Some(closed)
    }

    /// Takes `amounts` from the room of the knapsack at one end, and sorts it back in.
    pub fn load(&mut self, end: Placement, amounts: &[i64], measure: &Measure) {
        let Some(Open { index, .. }) = self.close(end) else { return };
        let room = &mut self.rooms[index * self.resources..][..self.resources];
        room.iter_mut().zip(amounts).for_each(|(room, amount)| *room -= amount);
        debug_assert!(room.iter().all(|&left| left >= 0), "only items that fit are loaded");
        let size = measure.size(room);
        self.open.insert(self.count_at_least(size), Open { size, index });
        self.open_size += size;
    }

    /// How many open knapsacks have at least this size.
    pub fn count_at_least(&self, size: i64) -> usize {
        self.open.partition_point(|knapsack| knapsack.size >= size)
    }
}
