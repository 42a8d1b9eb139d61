//! The pattern that earns the most at given prices, by branch and bound under all rules.

use std::cmp::Reverse;

use itertools::Itertools;

use super::pattern::{Class, Pattern};
use super::table::Table;
use crate::solvers::engine::Meter;
use crate::solvers::rules::model::RuleModel;

/// About the most cells of a table for the only dimension, and the least of one row.
const CELLS: usize = 1 << 19;
const ROW: usize = 1024;
/// Up to this many dimensions get a table each, beside the one for their sum.
const OWN_TABLES: usize = 3;

/// A class that patterns may use.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    pub class: usize,
    pub price: i64,
    pub copies: usize,
}

/// The result of a search.
pub(super) struct Priced {
    /// The best pattern that was found above the floor, and what it earns.
    pub best: Option<(Pattern, i64)>,
    /// No pattern earns more than this, or than the floor.
    pub bound: i64,
}

pub(super) struct Pricer<'a> {
    model: &'a RuleModel<'a>,
    offers: Vec<Offer>,
    /// The classes that searches pass over for now.
    withdrawn: Vec<bool>,
    tables: Vec<Table>,
}

impl<'a> Pricer<'a> {
    pub fn new(model: &'a RuleModel) -> Self {
        let count = match model.dimensions() {
            dimensions @ 2..=OWN_TABLES => dimensions + 1,
            _ => 1,
        };
        Self {
            model,
            offers: Vec::new(),
            withdrawn: Vec::new(),
            tables: (0..count).map(|_| Table::default()).collect(),
        }
    }

    /// Prepares searches among these offers, for knapsacks of at most these capacities. Returns the
    /// work done.
    pub fn load(
        &mut self,
        classes: &[Class],
        offers: impl Iterator<Item = Offer>,
        capacities: &[i64],
    ) -> usize {
        let fitting = |offer: Offer| {
            let copies = classes[offer.class].copies_within(capacities, offer.copies);
            (copies > 0).then_some(Offer { copies, ..offer })
        };
        self.offers = offers.filter_map(fitting).collect();
        self.withdrawn = vec![false; classes.len()];
        // Classes are by falling size, which fills the room early and keeps the search shallow.
        self.offers.sort_by_key(|offer| offer.price == 0);
        let (model, dimensions) = (self.model, capacities.len());
        let row = if dimensions == 1 { (CELLS / self.offers.len().max(8)).max(ROW) } else { ROW };
        let rows =
            self.offers.iter().map(|o| (&classes[o.class].example.weights[..], o.price, o.copies));
        let has_sum = dimensions > 1;
        let mut work = 50 * self.offers.len();
        for (index, table) in self.tables.iter_mut().enumerate() {
            let multipliers = match index.checked_sub(has_sum.into()) {
                Some(own) => {
                    let cells = (row as f64 / capacities[own] as f64).min(1.0);
                    (0..dimensions).map(|d| if d == own { cells } else { 0.0 }).collect()
                }
                None => {
                    let cells = ROW as f64 / 2.0 / model.size(capacities).max(1e-100);
                    model.unit_sizes.iter().map(|unit| unit * cells).collect()
                }
            };
            work += table.fill(multipliers, capacities, rows.clone());
        }
        work
    }

    /// Takes a pattern's groups off the offers, so that the next one found is disjoint.
    pub fn withdraw(&mut self, pattern: &Pattern) {
        pattern.counts.iter().for_each(|&(class, _)| self.withdrawn[class] = true);
    }

    /// Puts all that was withdrawn back on offer.
    pub fn restore(&mut self) {
        self.withdrawn.fill(false);
    }

    /// Looks for the best pattern of a kind that earns more than `floor` and is part of none that
    /// is `banned`, with about so much `effort` and within the budget.
    pub fn search(
        &self,
        classes: &[Class],
        kind: usize,
        banned: &[&Pattern],
        floor: i64,
        effort: usize,
        meter: &mut Meter,
    ) -> Priced {
        let rooms = self.model.kinds[kind].capacities.clone();
        let is_open = |offer: &Offer| {
            !self.withdrawn[offer.class] && self.model.admits(kind, classes[offer.class].example)
        };
        let open = self.offers.iter().positions(is_open).collect_vec();
        let priced = Priced { best: None, bound: floor };
        let start = meter.spent();
        meter.add(10 * self.offers.len());
        let mut descent = Descent {
            pricer: self,
            classes,
            kind,
            banned,
            effort,
            meter,
            start,
            rooms,
            counts: Vec::new(),
            floor,
            priced,
        };
        descent.extend(&open, 0);
        descent.priced
    }
}

/// The state of one search.
struct Descent<'a> {
    pricer: &'a Pricer<'a>,
    classes: &'a [Class<'a>],
    kind: usize,
    banned: &'a [&'a Pattern],
    effort: usize,
    meter: &'a mut Meter,
    /// The meter's count when the search began.
    start: u64,
    rooms: Vec<i64>,
    counts: Vec<(usize, usize)>,
    /// What a pattern must beat.
    floor: i64,
    priced: Priced,
}

impl Descent<'_> {
    /// Tries all ways to add `open` offers to the pattern, which has `earned` so much.
    fn extend(&mut self, open: &[usize], earned: i64) {
        let is_banned = || self.banned.iter().any(|pattern| pattern.contains(&self.counts));
        if earned > self.floor && !self.counts.is_empty() && !is_banned() {
            let counts = self.counts.iter().copied().sorted_unstable().collect();
            self.priced.best = Some((Pattern { kind: self.kind, counts }, earned));
            (self.floor, self.priced.bound) = (earned, self.priced.bound.max(earned));
        }
        let (offers, classes) = (&self.pricer.offers, self.classes);
        for (Reverse(bound), position, Reverse(copies)) in self.branches(open, earned) {
            if bound <= self.floor {
                return;
            } else if self.must_stop() {
                self.priced.bound = self.priced.bound.max(bound);
                return;
            }
            let Offer { class: number, price, .. } = offers[open[position]];
            let class = &classes[number];
            class.occupy(&mut self.rooms, copies as i64);
            self.counts.push((number, copies));
            let rest = open[position + 1..].iter().copied().filter(|&other| {
                let other = classes[offers[other].class].example;
                other.fits(&self.rooms) && !class.example.conflicts_with(other)
            });
            let rest = rest.collect_vec();
            self.meter.add(150 + 6 * (open.len() - position));
            self.extend(&rest, earned + copies as i64 * price);
            self.counts.pop();
            class.occupy(&mut self.rooms, -(copies as i64));
        }
    }

    /// Whether the time or the effort is spent. Until it has a pattern, a search gets twice the
    /// effort.
    fn must_stop(&mut self) -> bool {
        let work = (self.meter.spent() - self.start) as usize;
        self.meter.spend(0).is_err()
            || work > self.effort.saturating_mul(if self.priced.best.is_some() { 1 } else { 2 })
    }

    /// Each next offer and number of copies that may beat the floor, the most promising first.
    fn branches(
        &mut self,
        open: &[usize],
        earned: i64,
    ) -> Vec<(Reverse<i64>, usize, Reverse<usize>)> {
        let Pricer { offers, tables, .. } = self.pricer;
        let mut rooms = [0.0; OWN_TABLES + 1];
        rooms.iter_mut().zip(tables).for_each(|(room, table)| *room = table.cells(&self.rooms));
        let (mut branches, mut later) = (Vec::new(), 0);
        for (position, &index) in open.iter().enumerate().rev() {
            let Offer { class, price, copies } = offers[index];
            let most = if copies == 1 {
                1
            } else {
                self.classes[class].copies_within(&self.rooms, copies)
            };
            let next = open.get(position + 1).copied().unwrap_or(offers.len());
            for copies in 1..=most {
                let bounds = tables.iter().zip(rooms).map(|(table, room)| {
                    table.bound(next, room - copies as f64 * table.weights[index])
                });
                let bound = earned + copies as i64 * price + bounds.fold(later, i64::min);
                if bound > self.floor {
                    branches.push((Reverse(bound), position, Reverse(copies)));
                }
            }
            later += most as i64 * price;
            self.meter.add(most * (4 + 4 * tables.len()));
        }
        self.meter.add(20 * branches.len());
        branches.sort_unstable();
        branches
    }
}
