//! The knapsacks that are not in use.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::online::item::Item;

/// Equal knapsacks, with the numbers `first`, `first + stride` and so on.
#[derive(Clone, Debug)]
pub struct Kind {
    pub capacities: Vec<i128>,
    pub max_items: usize,
    pub first: usize,
    pub stride: usize,
    /// For an unlimited supply, more than will ever be used.
    pub copies: usize,
    /// Larger kinds are opened first.
    pub size: f32,
}

impl Kind {
    fn copy_of(&self, number: usize) -> Option<usize> {
        let offset = number.checked_sub(self.first)?;
        (offset.is_multiple_of(self.stride) && offset / self.stride < self.copies)
            .then(|| offset / self.stride)
    }

    pub fn takes(&self, item: &Item) -> bool {
        self.max_items > 0 && self.capacities.iter().zip(&item.weights).all(|(c, w)| w <= c)
    }
}

/// Which copies of a kind are in stock: those from `next` on that were not `taken`, and those that
/// were `returned`.
#[derive(Clone, Debug, Default)]
struct Shelf {
    next: usize,
    taken: BTreeSet<usize>,
    returned: BTreeSet<usize>,
}

#[derive(Clone, Debug)]
pub struct Stock {
    /// By their first number, so the unlimited ones are last.
    kinds: Arc<[Kind]>,
    shelves: Vec<Shelf>,
    /// The kinds that have a copy in stock, the largest first.
    stocked: BTreeSet<(u32, usize)>,
}

impl Stock {
    pub fn new(kinds: Vec<Kind>) -> Self {
        let shelves = vec![Shelf::default(); kinds.len()];
        let mut stock = Self { kinds: kinds.into(), shelves, stocked: BTreeSet::new() };
        (0..stock.kinds.len()).for_each(|kind| stock.restock(kind));
        stock
    }

    /// The kind of a knapsack, and which copy it is.
    fn locate(&self, number: usize) -> Option<(usize, usize)> {
        let after = self.kinds.partition_point(|kind| kind.first <= number);
        let stride = self.kinds[..after].last()?.stride;
        (0..after)
            .rev()
            .take(stride)
            .find_map(|kind| Some((kind, self.kinds[kind].copy_of(number)?)))
    }

    /// The kind of a knapsack, in stock or not.
    pub fn kind_of(&self, number: usize) -> Option<&Kind> {
        self.locate(number).map(|(kind, _)| &self.kinds[kind])
    }

    pub fn has(&self, number: usize) -> bool {
        self.locate(number).is_some_and(|(kind, copy)| {
            let Shelf { next, taken, returned } = &self.shelves[kind];
            if copy < *next { returned.contains(&copy) } else { !taken.contains(&copy) }
        })
    }

    /// The knapsack to open for an item: the first of the largest that take it.
    pub fn best_for(&self, item: &Item) -> Option<usize> {
        let Some(allowed) = &item.allowed else {
            let &(_, kind) =
                self.stocked.iter().find(|&&(_, kind)| self.kinds[kind].takes(item))?;
            return self.first_of(kind);
        };
        let offers = allowed.iter().filter_map(|range| {
            let (kind, _) =
                self.locate(range.start).filter(|&(kind, _)| self.kinds[kind].takes(item))?;
            let number = if range.len() > 1 { self.first_of(kind)? } else { range.start };
            self.has(number).then_some((rank(&self.kinds[kind]), number))
        });
        offers.min().map(|(_, number)| number)
    }

    /// The number of the kind's first copy in stock.
    fn first_of(&self, kind: usize) -> Option<usize> {
        let (Kind { first, stride, copies, .. }, shelf) = (&self.kinds[kind], &self.shelves[kind]);
        let copy = shelf.returned.first().unwrap_or(&shelf.next);
        (copy < copies).then(|| first + stride * copy)
    }

    /// Takes a knapsack that is in stock.
    pub fn take(&mut self, number: usize) {
        let Some((kind, copy)) = self.locate(number) else { return };
        let shelf = &mut self.shelves[kind];
        if copy == shelf.next {
            shelf.next += 1;
            while shelf.taken.remove(&shelf.next) {
                shelf.next += 1;
            }
        } else if !shelf.returned.remove(&copy) {
            shelf.taken.insert(copy);
        }
        if shelf.next == self.kinds[kind].copies {
            self.restock(kind);
        }
    }

    pub fn put_back(&mut self, number: usize) {
        let Some((kind, copy)) = self.locate(number) else { return };
        if !self.shelves[kind].taken.remove(&copy) {
            self.shelves[kind].returned.insert(copy);
        }
        self.restock(kind);
    }

    fn restock(&mut self, kind: usize) {
        let (key, shelf) = ((rank(&self.kinds[kind]), kind), &self.shelves[kind]);
        if shelf.next < self.kinds[kind].copies || !shelf.returned.is_empty() {
            self.stocked.insert(key);
        } else {
            self.stocked.remove(&key);
        }
    }
}

/// Falls as the size grows.
fn rank(kind: &Kind) -> u32 {
    !kind.size.to_bits()
}
