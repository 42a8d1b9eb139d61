//! The branch and bound behind one query.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::fits::{self, Block, Fits, both};
use super::{Pattern, Priced, Pricer, Query, Slot, Table};
use crate::solvers::engine::{Limit, Meter};
use crate::solvers::many_resources::model::Demand;

/// The work between two reports to the meter.
const CHARGE_INTERVAL: u64 = 50_000;
/// So little work is not worth sharing out: it takes that much to finish a pattern.
const LEAST_CREDIT: u64 = 10_000;
/// Patterns are not searched beyond this many items, for the sake of the stack.
const MAX_DEPTH: usize = 512;

/// A partial pattern.
#[derive(Clone, Copy)]
struct Node {
    /// The first slot that it may still take, and one that is not past the break item.
    first: usize,
    cut: usize,
    value: i64,
    /// What is left of the room's bulk, and of the table's allowance for fees.
    bulk: i64,
    allowance: i64,
}

pub(super) struct Descent<'a> {
    slots: &'a [Slot],
    demands: &'a [Demand],
    fits: &'a Fits,
    table: Option<&'a Table>,
    candidates: &'a mut Vec<Block>,
    query: Query<'a>,
    meter: &'a mut Meter,
    /// The work done, and how much of it the meter knows of.
    work: u64,
    charged: u64,
    /// A bound on the branches for which this pass had no effort left.
    unsearched: i64,
    root: Node,
    rooms: Vec<i64>,
    items: Vec<usize>,
    found: BinaryHeap<Reverse<Pattern>>,
    /// A pattern must beat the first to be kept, and a branch the second to be searched.
    record: i64,
    threshold: i64,
}

impl<'a> Descent<'a> {
    pub fn new(
        pricer: &'a mut Pricer,
        table: Option<&'a Table>,
        query: Query<'a>,
        meter: &'a mut Meter,
    ) -> Self {
        assert!(query.count > 0, "the bound counts on the best pattern being kept");
        let Pricer { model, slots, fits, candidates, .. } = pricer;
        let rooms = || query.rooms.iter().copied().enumerate();
        candidates.truncate(fits.width);
        for index in 0..fits.width {
            let sets = rooms().map(|(resource, room)| fits.block(resource, room, index));
            candidates.push(sets.fold(candidates[index], both));
        }
        let allowance = table.map_or(0, |table| table.allowance(query.rooms));
        Self {
            slots,
            demands: &model.demands,
            fits,
            table,
            candidates,
            query,
            work: 200,
            charged: 0,
            unsearched: 0,
            meter,
            root: Node { first: 0, cut: 0, value: 0, bulk: model.tariff.cost(rooms()), allowance },
            rooms: query.rooms.to_vec(),
            items: Vec::new(),
            found: BinaryHeap::new(),
            record: query.floor,
            threshold: query.floor,
        }
    }

    /// Makes the passes, until one finds what it asks for or the effort is spent.
    pub fn run(mut self) -> Result<Priced, Limit> {
        let ceiling = self.ceiling(self.root).max(self.query.floor);
        let mut bound = ceiling;
        for &shift in self.query.passes {
            let aim = ceiling - ((ceiling - self.query.floor) >> shift);
            (self.threshold, self.unsearched) = (self.record.max(aim), 0);
            self.extend(self.root, self.query.effort)?;
            bound = bound.min(self.threshold.max(self.unsearched));
            if self.record >= aim || self.work >= self.query.effort {
                break;
            }
        }
        self.charge()?;
        let patterns: Vec<_> = self.found.into_sorted_vec().into_iter().map(|p| p.0).collect();
        let bound = patterns.first().map_or(bound, |best| best.value.max(bound));
        Ok(Priced { patterns, bound })
    }

    /// No pattern that adds slots from the node's first on has a higher value.
    fn ceiling(&self, node: Node) -> i64 {
        let first = &self.slots[node.first];
        let reach = first.bulk_before + node.bulk;
        let cut = &self.slots[self.slots.partition_point(|slot| slot.bulk_before <= reach) - 1];
        let part =
            i128::from(reach - cut.bulk_before) * i128::from(cut.value) / i128::from(cut.bulk);
        let dantzig = cut.value_before - first.value_before + part as i64;
        let tabled = self.table.map(|table| node.allowance + table.gain(node.first, &self.rooms));
        node.value + tabled.map_or(dantzig, |tabled| tabled.min(dantzig))
    }

    /// Tries each candidate as the next item of a pattern, until the work done reaches `until`.
    fn extend(&mut self, mut node: Node, until: u64) -> Result<(), Limit> {
        if self.items.len() >= MAX_DEPTH {
            self.give_up(node);
            return Ok(());
        }
        let words = self.fits.width * size_of::<Block>() / size_of::<u64>();
        let own = (self.items.len() + 1) * words;
        let needed = (self.items.len() + 3) * self.fits.width;
        if self.candidates.len() < needed {
            self.candidates.resize(needed, Block::default());
        }
        if self.work > self.charged + CHARGE_INTERVAL {
            self.charge()?;
        }
        let mut mask = !0 << (node.first % 64);
        for word in node.first / 64..words {
            let mut bits = self.candidates.as_flattened()[own + word] & mask;
            mask = !0;
            while bits != 0 {
                node.first = 64 * word + bits.trailing_zeros() as usize;
                bits &= bits - 1;
                if !self.is_promising(&mut node) {
                    return Ok(());
                }
                self.take(node, until)?;
                if self.work >= until {
                    self.give_up(Node { first: node.first + 1, ..node });
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    fn give_up(&mut self, node: Node) {
        self.unsearched = self.unsearched.max(self.ceiling(node));
    }

    /// Whether the slots from the node's first on could lift it above the threshold.
    #[inline]
    fn is_promising(&self, node: &mut Node) -> bool {
        let (first, needed) = (&self.slots[node.first], self.threshold + 1 - node.value);
        if self.table.is_some_and(|t| node.allowance + t.gain(node.first, &self.rooms) < needed) {
            return false;
        }
        let reach = first.bulk_before + node.bulk;
        node.cut = node.cut.max(node.first);
        while self.slots[node.cut + 1].bulk_before <= reach {
            node.cut += 1;
        }
        let cut = &self.slots[node.cut];
        let missing = needed - (cut.value_before - first.value_before);
        i128::from(reach - cut.bulk_before) * i128::from(cut.value)
            >= i128::from(missing) * i128::from(cut.bulk)
    }

    /// Adds the node's first slot if it fits, and searches on from there. That gets half of the
    /// work that is left, so that a bad early choice cannot use it all.
    #[inline]
    fn take(&mut self, node: Node, until: u64) -> Result<(), Limit> {
        let Slot { item, value, bulk, demands: (start, end), .. } = self.slots[node.first];
        let demands = &self.demands[start..end];
        let needed = self.threshold + 1 - node.value - value - node.allowance;
        if self.table.is_some_and(|table| table.gain_after(node.first, &self.rooms) < Some(needed))
        {
            self.work += 20;
            return Ok(());
        }
        let (value, more) = (node.value + value, self.narrow(node.first, demands));
        if (!more && value <= self.record) || demands.iter().any(|&(r, w)| w > self.rooms[r]) {
            return Ok(());
        }
        self.items.push(item);
        if value > self.record {
            self.keep(value);
        }
        if more {
            let allowance = node.allowance - self.table.map_or(0, |t| t.fees[node.first]);
            let child =
                Node { first: node.first + 1, value, bulk: node.bulk - bulk, allowance, ..node };
            demands.iter().for_each(|&(resource, weight)| self.rooms[resource] -= weight);
            self.work += 30;
            let spare = until.saturating_sub(self.work + LEAST_CREDIT) / 2;
            self.extend(child, until - spare)?;
            demands.iter().for_each(|&(resource, weight)| self.rooms[resource] += weight);
        }
        self.items.pop();
        Ok(())
    }

    /// Lists the later candidates that are left if `slot` is taken, and tells whether there are
    /// any.
    #[inline]
    fn narrow(&mut self, slot: usize, demands: &[Demand]) -> bool {
        let width = self.fits.width;
        let (own, next) = self.candidates[(self.items.len() + 1) * width..].split_at_mut(width);
        let (first, mut later) = fits::after(slot);
        let mut any = 0;
        for index in first..width {
            let sets = demands.iter().map(|&(r, w)| self.fits.block(r, self.rooms[r] - w, index));
            next[index] = sets.fold(both(own[index], later), both);
            any |= next[index].iter().fold(0, |any, word| any | word);
            later = [!0; _];
        }
        self.work += (15 + 2 * demands.len() * (width - first)) as u64;
        any != 0
    }

    fn charge(&mut self) -> Result<(), Limit> {
        self.meter.spend((self.work - std::mem::replace(&mut self.charged, self.work)) as usize)
    }

    /// Keeps the present pattern, unless an earlier pass did.
    #[inline(never)]
    fn keep(&mut self, value: i64) {
        if self.found.iter().any(|kept| kept.0.value == value && kept.0.items == self.items) {
            return;
        }
        self.work += 60 + 2 * self.found.len() as u64;
        self.found.push(Reverse(Pattern { value, items: self.items.clone() }));
        if self.found.len() > self.query.count {
            self.found.pop();
        }
        if let Some(worst) = self.found.peek().filter(|_| self.found.len() == self.query.count) {
            self.record = worst.0.value;
            self.threshold = self.threshold.max(self.record);
        }
    }
}
