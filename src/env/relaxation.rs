//! The linear relaxation of what is left of an episode, kept up to date step by step.
//!
//! The *usable* items are those left that are no larger than the largest room. The *favoured*
//! ones are the most efficient of them that fit the pooled room together, and the *break item*
//! is the first that does not. A step moves the break item by a few places, so an update is cheap.

use super::items::Items;

/// The count, size and profit of a set of items.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Totals {
    pub count: i64,
    pub size: i64,
    pub profit: i64,
}

impl Totals {
    fn add(&mut self, items: &Items, rank: usize, sign: i64) {
        self.count += sign;
        self.size += sign * items.sizes[rank];
        self.profit += sign * items.profits[rank];
    }
}

#[derive(Clone, Debug)]
pub(super) struct Relaxation {
    /// The usable ranks as a ring of `[previous, next]`, closed by the rank `items.len()`.
    links: Vec<[u32; 2]>,
    /// The break item's rank, or `items.len()` if all usable items are favoured.
    pub break_rank: usize,
    pub usable: Totals,
    pub favoured: Totals,
    pub favoured_in_group: Vec<i32>,
}

impl Relaxation {
    pub fn new(items: &Items) -> Self {
        let ring = items.len() as u32 + 1;
        let mut usable = Totals::default();
        (0..items.len()).for_each(|rank| usable.add(items, rank, 1));
        Self {
            links: (0..ring).map(|rank| [(rank + ring - 1) % ring, (rank + 1) % ring]).collect(),
            break_rank: 0,
            usable,
            favoured: Totals::default(),
            favoured_in_group: vec![0; items.group_count()],
        }
    }

    /// The usable ranks, rising.
    pub fn ranks(&self) -> impl Iterator<Item = usize> + '_ {
        let end = self.links.len() - 1;
        std::iter::successors(Some(self.next(end)), |&rank| Some(self.next(rank)))
            .take_while(move |&rank| rank != end)
    }

    /// Takes a usable item out.
    pub fn remove(&mut self, items: &Items, rank: usize) {
        let [previous, next] = self.links[rank];
        self.links[previous as usize][1] = next;
        self.links[next as usize][0] = previous;
        self.usable.add(items, rank, -1);
        if rank < self.break_rank {
            self.favour(items, rank, -1);
        } else if rank == self.break_rank {
            self.break_rank = next as usize;
        }
    }

    /// Moves the break item to where `room` runs out.
    pub fn refit(&mut self, items: &Items, room: i64) {
        while self.favoured.size > room {
            self.break_rank = self.previous(self.break_rank);
            self.favour(items, self.break_rank, -1);
        }
        while items.sizes.get(self.break_rank).is_some_and(|size| self.favoured.size + size <= room)
        {
            self.favour(items, self.break_rank, 1);
            self.break_rank = self.next(self.break_rank);
        }
    }

    /// The price of a unit of room: the efficiency of the break item, or of the last usable item
    /// if all fit.
    pub fn price(&self, items: &Items) -> f64 {
        let end = items.len();
        let rank = if self.break_rank < end { self.break_rank } else { self.previous(end) };
        items.sizes.get(rank).map_or(0.0, |&size| items.profits[rank] as f64 / size.max(1) as f64)
    }

    /// The linear bound on the profit that `room` can still earn.
    pub fn bound(&self, items: &Items, room: i64) -> f64 {
        let gap = if self.break_rank < items.len() { room - self.favoured.size } else { 0 };
        self.favoured.profit as f64 + self.price(items) * gap as f64
    }

    fn previous(&self, rank: usize) -> usize {
        self.links[rank][0] as usize
    }

    fn next(&self, rank: usize) -> usize {
        self.links[rank][1] as usize
    }

    fn favour(&mut self, items: &Items, rank: usize, sign: i32) {
        self.favoured.add(items, rank, sign.into());
        self.favoured_in_group[usize::from(items.group[rank])] += sign;
    }
}
