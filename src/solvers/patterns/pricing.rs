//! The dearest pattern for each knapsack, given a price on each class of item.
//!
//! One dynamic program over the items serves all knapsacks. With one resource and moderate
//! capacities its table is exact, and a pattern is read off it. Otherwise there is a table of
//! rounded-down weights for each resource, and they bound a depth-first search.

use multiversion::multiversion;

use super::domain::Domain;
use super::model::{Pattern, PatternModel};
use crate::solvers::engine::{Limit, Meter};

/// Below the price of every pattern.
pub(super) const NO_PATTERN: i64 = -(1 << 61);
/// A table's mark for a room that cannot be filled. Adding prices keeps it below [`NO_PATTERN`].
const UNREACHABLE: i64 = -(1 << 62);

/// One item that a pattern may take.
#[derive(Clone, Copy)]
struct Slot {
    class: usize,
    price: i64,
}

/// For each slot and room, the most that the slots from there on can add.
#[derive(Default)]
struct Table {
    unit: i64,
    width: usize,
    cells: Vec<i64>,
}

/// The tables for one set of prices.
#[derive(Default)]
pub(super) struct Pricer {
    slots: Vec<Slot>,
    tables: Vec<Table>,
}

/// What to look for.
#[derive(Clone, Copy)]
pub(super) struct Query<'a> {
    pub kind: usize,
    /// Only a pattern with a higher price is of interest.
    pub floor: i64,
    /// How many items of each class it may take.
    pub supply: &'a [usize],
    /// The most slots to try.
    pub effort: usize,
}

pub(super) struct Priced {
    pub pattern: Option<Pattern>,
    /// No pattern has a higher price.
    pub bound: i64,
    /// Whether the search ended within its effort.
    pub complete: bool,
}

impl Pricer {
    pub fn load(
        &mut self,
        model: &PatternModel,
        domain: &Domain,
        prices: &[i64],
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        self.slots.clear();
        for (class, &price) in prices.iter().enumerate() {
            let copies = domain.available(class).min(model.classes[class].copies);
            self.slots.extend(std::iter::repeat_n(Slot { class, price }, copies));
        }
        self.tables.resize_with(model.table_units.len(), Table::default);
        for (resource, table) in self.tables.iter_mut().enumerate() {
            let open = model.kinds.iter().zip(&domain.open).filter(|(_, open)| **open > 0);
            let largest = open.map(|(kind, _)| kind.capacities[resource]).max().unwrap_or(0);
            let unit = model.table_units[resource];
            let width = (largest / unit) as usize + 1;
            let length = (self.slots.len() + 1) * width;
            (table.unit, table.width) = (unit, width);
            table.cells.resize(length.max(table.cells.len()), 0);
            let mut rows = table.cells[..length].chunks_exact_mut(width).rev();
            let mut below = rows.next().expect("there is a last row");
            for (room, cell) in below.iter_mut().enumerate() {
                *cell = if room as i64 <= domain.slack { 0 } else { UNREACHABLE };
            }
            for (row, slot) in rows.zip(self.slots.iter().rev()) {
                let weight = (model.classes[slot.class].weights[resource] / unit) as usize;
                extend_row(row, below, weight.min(width), slot.price);
                below = row;
                meter.spend(width / 4 + 10)?;
            }
        }
        Ok(())
    }

    /// The dearest pattern that the domain allows.
    pub fn best(
        &self,
        model: &PatternModel,
        domain: &Domain,
        query: Query,
        meter: &mut Meter,
    ) -> Result<Priced, Limit> {
        let rooms = model.kinds[query.kind].capacities.clone();
        let ceiling = self.ceiling(0, &rooms);
        let (classes, best, record) = (Vec::new(), None, query.floor);
        let mut search =
            Descent { pricer: self, model, domain, query, meter, rooms, classes, best, record };
        if model.has_exact_table() && ceiling > query.floor {
            // The table's own pattern is the answer, unless it is forbidden or short of supply.
            search.record = ceiling - 1;
            search.extend(0, 0)?;
        }
        if search.best.is_none() {
            search.record = query.floor;
            search.extend(0, 0)?;
        }
        let complete = search.query.effort > 0;
        let bound = if complete { search.record.min(ceiling) } else { ceiling };
        Ok(Priced { pattern: search.best, bound, complete })
    }

    fn ceiling(&self, slot: usize, rooms: &[i64]) -> i64 {
        let cell = |(table, &room): (&Table, &i64)| {
            let column = if table.unit == 1 { room } else { room / table.unit };
            table.cells[slot * table.width + column as usize]
        };
        self.tables.iter().zip(rooms).map(cell).fold(i64::MAX, i64::min)
    }
}

struct Descent<'a> {
    pricer: &'a Pricer,
    model: &'a PatternModel,
    domain: &'a Domain,
    query: Query<'a>,
    meter: &'a mut Meter,
    rooms: Vec<i64>,
    classes: Vec<usize>,
    best: Option<Pattern>,
    record: i64,
}

impl Descent<'_> {
    /// Tries the pattern so far, which has this price, and all that add slots from `first` on.
    fn extend(&mut self, first: usize, price: i64) -> Result<(), Limit> {
        if price > self.record && self.rooms[0] <= self.domain.slack {
            let (kind, waste) = (self.query.kind, self.rooms[0]);
            let pattern = Pattern { kind, classes: self.classes.clone(), waste };
            if self.domain.allows(&pattern) {
                (self.best, self.record) = (Some(pattern), price);
            }
        }
        let slots = &self.pricer.slots;
        let mut tried = 0;
        for (index, slot) in slots.iter().enumerate().skip(first) {
            if self.query.effort == 0
                || price + self.pricer.ceiling(index, &self.rooms) <= self.record
            {
                break;
            }
            self.query.effort -= 1;
            tried += 1;
            let weights = &self.model.classes[slot.class].weights;
            let repeats = index > first && slots[index - 1].class == slot.class;
            if repeats || weights.iter().zip(&self.rooms).any(|(weight, room)| weight > room) {
                continue;
            }
            self.rooms.iter_mut().zip(weights).for_each(|(room, weight)| *room -= weight);
            let price = price + slot.price;
            if price + self.pricer.ceiling(index + 1, &self.rooms) > self.record {
                let taken =
                    self.classes.iter().rev().take_while(|&&class| class == slot.class).count();
                if taken < self.query.supply[slot.class]
                    && self.domain.span(slot.class).contains(&self.query.kind)
                {
                    self.classes.push(slot.class);
                    self.extend(index + 1, price)?;
                    self.classes.pop();
                }
            }
            self.rooms.iter_mut().zip(weights).for_each(|(room, weight)| *room += weight);
        }
        self.meter.spend(8 * tried * self.rooms.len() + 10)
    }
}

/// Fills the row of a slot from the row below it.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn extend_row(row: &mut [i64], below: &[i64], weight: usize, price: i64) {
    row[..weight].copy_from_slice(&below[..weight]);
    for ((cell, &without), &rest) in row[weight..].iter_mut().zip(&below[weight..]).zip(below) {
        *cell = without.max(rest + price);
    }
}
