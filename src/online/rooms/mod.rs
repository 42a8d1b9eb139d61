//! The exact state of the knapsacks.
//!
//! A knapsack has the *number* that the user knows it by. While it is in use it also has a *slot*,
//! and slots are in the order of opening. For profit all knapsacks are in use from the start; for
//! the fewest knapsacks the empty ones wait in the [`Stock`].

mod fit_index;
pub mod levels;
mod search;
mod stock;

use std::collections::BTreeSet;
use std::sync::Arc;

use itertools::izip;
use rustc_hash::FxHashMap;

use self::fit_index::FitIndex;
use self::levels::Levels;
pub use self::stock::{Kind, Stock};
use super::item::{Gauge, Item};

/// Where an item goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// Into the knapsack in use at this slot.
    Slot(usize),
    /// Into the knapsack of this number, from the stock.
    New(usize),
}

#[derive(Clone, Copy, Debug)]
struct Slot {
    number: usize,
    items: usize,
    max_items: usize,
    /// Whether it can take an item: it is still in use, and below its limit on items.
    is_open: bool,
}

#[derive(Clone, Debug)]
pub struct Rooms {
    pub gauges: Arc<[Gauge]>,
    pub stock: Stock,
    /// Whether an empty knapsack goes back into the stock.
    is_thrifty: bool,
    slots: Vec<Slot>,
    /// How many slots have lost their knapsack, as it is closed or back in stock.
    vacant: usize,
    /// The slot of each knapsack in use, unless it equals the number.
    moved: FxHashMap<usize, usize>,
    /// For each slot and then each resource: the room, and its share of the largest capacity.
    exact: Vec<i128>,
    shares: Vec<f32>,
    /// The items in the knapsacks that are in use.
    pub items: usize,
    /// The number of open knapsacks, and the sum of their shares of each resource.
    pub open: usize,
    pub pooled: Vec<f64>,
    /// Each knapsack's number with the `apart` labels that it holds.
    labels: BTreeSet<(usize, Arc<str>)>,
    /// Made when a search first needs it.
    index: Option<FitIndex>,
    /// Kept for the fewest bins of one resource.
    pub levels: Option<Box<Levels>>,
}

/// The number in a slot that no knapsack has.
const VACANT: usize = usize::MAX;

impl Rooms {
    pub fn new(gauges: Arc<[Gauge]>, kinds: Vec<Kind>, is_thrifty: bool) -> Self {
        let count = if is_thrifty { 0 } else { kinds.iter().map(|kind| kind.copies).sum() };
        let mut rooms = Self {
            stock: Stock::new(kinds),
            is_thrifty,
            slots: Vec::new(),
            vacant: 0,
            moved: FxHashMap::default(),
            exact: Vec::new(),
            shares: Vec::new(),
            items: 0,
            open: 0,
            pooled: vec![0.0; gauges.len()],
            labels: BTreeSet::new(),
            index: None,
            levels: (is_thrifty && gauges.len() == 1).then(|| Box::new(Levels::new())),
            gauges,
        };
        for number in 0..count {
            let slot = rooms.take_from_stock(number);
            rooms.enter(slot);
        }
        rooms
    }

    pub fn resources(&self) -> usize {
        self.gauges.len()
    }

    #[inline]
    pub fn room(&self, slot: usize) -> &[i128] {
        &self.exact[slot * self.resources()..][..self.resources()]
    }

    #[inline]
    pub fn shares(&self, slot: usize) -> &[f32] {
        &self.shares[slot * self.resources()..][..self.resources()]
    }

    /// The room of a knapsack that is in use or in stock.
    #[inline]
    pub fn room_at(&self, place: Place) -> &[i128] {
        match place {
            Place::Slot(slot) => self.room(slot),
            Place::New(number) => self.stock.kind_of(number).map_or(&[], |kind| &kind.capacities),
        }
    }

    /// The open ones among these slots.
    pub fn open_among(&self, slots: impl Iterator<Item = usize>) -> impl Iterator<Item = usize> {
        slots.filter(|&slot| self.slots[slot].is_open)
    }

    pub fn slot_count(&self) -> usize {
        self.slots.len()
    }

    pub fn number(&self, place: Place) -> usize {
        match place {
            Place::Slot(slot) => self.slots[slot].number,
            Place::New(number) => number,
        }
    }

    /// Where the knapsack of this number is, unless it is closed or does not exist.
    pub fn place_of(&self, number: usize) -> Option<Place> {
        let own =
            self.slots.get(number).is_some_and(|slot| slot.number == number).then_some(number);
        let slot = own.or_else(|| self.moved.get(&number).copied());
        slot.map(Place::Slot).or_else(|| self.stock.has(number).then_some(Place::New(number)))
    }

    /// Whether the rules and the room let the item go there.
    #[inline]
    pub fn takes(&self, place: Place, item: &Item) -> bool {
        match place {
            Place::Slot(slot) => {
                let fits = self
                    .room(slot)
                    .iter()
                    .zip(&item.weights)
                    .fold(true, |all, (r, w)| all & (w <= r));
                fits && self.admits(slot, item)
            }
            Place::New(number) => {
                item.is_allowed_in(number)
                    && self.stock.kind_of(number).is_some_and(|kind| kind.takes(item))
            }
        }
    }

    /// Whether the rules let the item into the slot.
    #[inline]
    fn admits(&self, slot: usize, item: &Item) -> bool {
        let Slot { number, is_open, .. } = self.slots[slot];
        let clashes = |label: &Arc<str>| self.labels.contains(&(number, label.clone()));
        is_open && item.is_allowed_in(number) && !item.apart.iter().any(clashes)
    }

    /// Puts the item where it is [taken](Self::takes), and gives the knapsack's number.
    pub fn put(&mut self, place: Place, item: &Item) -> usize {
        debug_assert!(self.takes(place, item));
        let slot = match place {
            Place::Slot(slot) => slot,
            Place::New(number) => self.take_from_stock(number),
        };
        self.shift(slot, &item.weights, -1);
        let number = self.slots[slot].number;
        self.labels.extend(item.apart.iter().map(|label| (number, label.clone())));
        number
    }

    /// Takes an item out of the knapsack in use that holds it.
    pub fn remove(&mut self, number: usize, item: &Item) {
        let Some(Place::Slot(slot)) = self.place_of(number) else { return };
        for label in &item.apart {
            self.labels.remove(&(number, label.clone()));
        }
        self.shift(slot, &item.weights, 1);
        if self.is_thrifty && self.slots[slot].items == 0 {
            self.vacate(slot);
            self.stock.put_back(number);
        }
    }

    /// Forgets a knapsack for good.
    pub fn close(&mut self, place: Place) {
        let number = self.number(place);
        match place {
            Place::Slot(slot) => self.vacate(slot),
            Place::New(number) => self.stock.take(number),
        }
        self.labels
            .extract_if((number, "".into())..(number + 1, "".into()), |_| true)
            .for_each(drop);
    }

    /// Gives a knapsack a slot, which is not yet entered as open.
    fn take_from_stock(&mut self, number: usize) -> usize {
        let (slot, kind) = (self.slots.len(), self.stock.kind_of(number).expect("it is in stock"));
        self.slots.push(Slot { number, items: 0, max_items: kind.max_items, is_open: false });
        self.exact.extend(&kind.capacities);
        self.shares
            .extend(izip!(&*self.gauges, &kind.capacities).map(|(gauge, &c)| gauge.share(c)));
        self.stock.take(number);
        if slot != number {
            self.moved.insert(number, slot);
        }
        slot
    }

    /// Gives room back for the `sign` 1, and takes it for -1.
    fn shift(&mut self, slot: usize, weights: &[i128], sign: isize) {
        for items in [&mut self.items, &mut self.slots[slot].items] {
            *items = items.strict_add_signed(-sign);
        }
        self.count_as_open(slot, false);
        let start = slot * self.resources();
        for (room, share, gauge, weight) in
            izip!(&mut self.exact[start..], &mut self.shares[start..], &*self.gauges, weights)
        {
            *room += sign as i128 * weight;
            *share = gauge.share(*room);
        }
        self.enter(slot);
    }

    /// Enters the slot's room in the totals and the indices, if it can take an item.
    fn enter(&mut self, slot: usize) {
        let Slot { number, items, max_items, .. } = self.slots[slot];
        let is_open = number != VACANT && items < max_items;
        self.count_as_open(slot, is_open);
        let range = slot * self.resources()..(slot + 1) * self.resources();
        if let Some(index) = &mut self.index {
            index.set(slot, is_open.then(|| &self.shares[range]));
        }
    }

    fn count_as_open(&mut self, slot: usize, is_open: bool) {
        if std::mem::replace(&mut self.slots[slot].is_open, is_open) == is_open {
            return;
        }
        let (start, sign) = (slot * self.resources(), if is_open { 1 } else { -1 });
        self.open = self.open.strict_add_signed(sign);
        for (total, &share) in self.pooled.iter_mut().zip(&self.shares[start..]) {
            *total = (*total + sign as f64 * f64::from(share)).max(0.0);
        }
        if let Some(levels) = &mut self.levels {
            levels.set(slot, self.exact[start], self.shares[start], is_open);
        }
    }

    fn vacate(&mut self, slot: usize) {
        self.items -= self.slots[slot].items;
        self.moved.remove(&std::mem::replace(&mut self.slots[slot].number, VACANT));
        self.enter(slot);
        self.vacant += 1;
        if 2 * self.vacant > self.slots.len() {
            self.compact();
        }
    }

    /// Drops the vacant slots, so that memory follows the knapsacks in use.
    fn compact(&mut self) {
        (0..self.slots.len()).for_each(|slot| self.count_as_open(slot, false));
        let kept: Vec<_> =
            (0..self.slots.len()).filter(|&slot| self.slots[slot].number != VACANT).collect();
        let exact = kept.iter().flat_map(|&slot| self.room(slot)).copied().collect();
        let shares = kept.iter().flat_map(|&slot| self.shares(slot)).copied().collect();
        self.slots = kept.iter().map(|&slot| self.slots[slot]).collect();
        self.moved = self.slots.iter().enumerate().map(|(slot, own)| (own.number, slot)).collect();
        (self.exact, self.shares, self.vacant, self.index) = (exact, shares, 0, None);
        self.pooled.fill(0.0);
        (0..self.slots.len()).for_each(|slot| self.enter(slot));
    }
}
