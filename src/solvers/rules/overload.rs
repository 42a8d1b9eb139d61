//! A local search that fits given groups into given bins.
//!
//! Bins may be overloaded and `apart` lists broken, at a penalty. A step moves a group out of such
//! a bin, or swaps it, if that lowers the penalties. Otherwise the bin's penalties grow, until its
//! excess is pushed elsewhere (the breakout method). All moves of one group are valued in one
//! vectorised pass.

use std::ops::Range;

use itertools::{Itertools, izip};
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::bin::Bin;
use super::groups::Group;
use super::model::RuleModel;
use super::penalties::{Dimension, add_swaps};
use crate::problem::Random;
use crate::solvers::engine::{Limit, Meter};

/// The most partners that a group is tried with in one step, and the most groups that are tried.
const WINDOW: usize = 2048;
const TRIED: usize = 12;
/// The penalty for a broken list, where an excess of a whole capacity has 1.
const CLASH: f32 = 0.2;
/// The greatest share by which a penalty grows at a local optimum.
const GROWTH: f32 = 0.3;
/// Now and then all penalties fall back, and keep this share of what they have grown.
const FADING: f32 = 0.85;

pub(super) struct Overload<'a> {
    model: &'a RuleModel<'a>,
    pub bins: Vec<Bin>,
    /// The bins that are not feasible, and where each bin is among them.
    violated: Vec<usize>,
    positions: Vec<Option<usize>>,
    /// A slot is a group, or a bin's free room, so that a move is a swap too. Each has its group,
    /// its bin, and the penalty of that bin plus that of its own clashes.
    occupants: Vec<Option<usize>>,
    homes: Vec<usize>,
    penalties: Vec<f32>,
    /// The slot of each group, and of each bin's free room.
    slots: Vec<usize>,
    vacancies: Vec<usize>,
    dimensions: Vec<Dimension>,
    /// How much the penalties have grown: by bin and dimension, and by `apart` list.
    factors: Vec<Vec<f32>>,
    list_factors: Vec<f32>,
    raises: usize,
    changes: Vec<f32>,
}

impl<'a> Overload<'a> {
    /// Starts with each `loose` group where it does the least harm, unless one has no bin at all.
    pub fn new(
        model: &'a RuleModel,
        mut bins: Vec<Bin>,
        loose: &[usize],
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Option<Self>, Limit> {
        let mean = |d: usize| {
            bins.iter().map(|bin| model.kinds[bin.kind].capacities[d] as f32).sum::<f32>()
                / bins.len() as f32
        };
        let units = (0..model.dimensions()).map(|d| mean(d).max(1.0)).collect_vec();
        let size = |&group: &usize| model.groups[group].size;
        for &number in loose.iter().sorted_by(|a, b| size(b).total_cmp(&size(a))) {
            meter.spend(10 * bins.len() * units.len())?;
            let group = &model.groups[number];
            let harm = |bin: &Bin| {
                let excesses = izip!(&group.weights, &bin.rooms, &units);
                let excess = excesses.map(|(w, room, unit)| (w - room).max(0) as f32 / unit);
                (excess.sum::<f32>() + bin.clashes(group, None).count() as f32).to_bits()
            };
            let open = bins.iter_mut().filter(|bin| model.admits(bin.kind, group));
            let Some(bin) = open.min_by_key(|bin| harm(bin)) else { return Ok(None) };
            bin.add(model, number);
        }

        let contents = bins.iter().enumerate().flat_map(|(home, bin)| {
            bin.groups.iter().copied().map(Some).chain([None]).map(move |group| (group, home))
        });
        let mut contents = contents.collect_vec();
        contents.shuffle(rng);
        let (mut slots, mut vacancies) = (vec![0; model.groups.len()], vec![0; bins.len()]);
        for (slot, &(group, home)) in contents.iter().enumerate() {
            *group.map_or(&mut vacancies[home], |group| &mut slots[group]) = slot;
        }
        let (occupants, homes): (Vec<_>, Vec<_>) = contents.into_iter().unzip();
        let dimension = |(index, &unit): (usize, &f32)| {
            let weight = |group: usize| model.groups[group].weights[index] as f32;
            Dimension::new(occupants.iter().map(|group| group.map_or(0.0, weight)).collect(), unit)
        };
        let mut search = Self {
            model,
            violated: Vec::new(),
            positions: vec![None; bins.len()],
            dimensions: units.iter().enumerate().map(dimension).collect(),
            factors: vec![vec![1.0; units.len()]; bins.len()],
            list_factors: vec![1.0; model.instance.stated_rules().apart.len()],
            penalties: vec![0.0; homes.len()],
            bins,
            occupants,
            homes,
            slots,
            vacancies,
            raises: 0,
            changes: Vec::new(),
        };
        meter.add(60 * search.homes.len() * units.len());
        (0..search.bins.len()).for_each(|bin| search.refresh(bin));
        Ok(Some(search))
    }

    /// Searches for about so much work, and tells whether all bins are feasible.
    pub fn run(&mut self, work: u64, rng: &mut Random, meter: &mut Meter) -> Result<bool, Limit> {
        let until = meter.spent().saturating_add(work);
        while let Some(&bin) = self.violated.choose(rng) {
            if meter.spent() >= until {
                return Ok(false);
            }
            let width = WINDOW.min(self.homes.len());
            let start = rng.random_range(0..=self.homes.len() - width);
            let members = &mut self.bins[bin].groups;
            members.shuffle(rng);
            let mut tried = members.iter().map(|&group| self.slots[group]).collect_vec();
            // Those that break a list bear more of the penalty, and come first.
            tried.sort_by(|&a, &b| self.penalties[b].total_cmp(&self.penalties[a]));
            meter.spend(100 + 20 * tried.len() * (2 + self.dimensions.len()))?;
            let swap = tried.into_iter().take(TRIED).find_map(|slot| {
                Some((slot, self.best_partner(slot, start..start + width, meter)?))
            });
            match swap {
                Some((slot, partner)) => self.swap(slot, partner),
                None => self.raise(bin, rng),
            }
        }
        Ok(true)
    }

    /// How many bins are not feasible.
    pub fn violations(&self) -> usize {
        self.violated.len()
    }

    fn occupant(&self, slot: usize) -> Option<&'a Group> {
        self.occupants[slot].map(|group| &self.model.groups[group])
    }

    /// The slot in the window with which a swap lowers the penalties most, if any does.
    fn best_partner(
        &mut self,
        slot: usize,
        window: Range<usize>,
        meter: &mut Meter,
    ) -> Option<usize> {
        self.changes.clear();
        self.changes.extend(self.penalties[window.clone()].iter().map(|penalty| -penalty));
        for dimension in &self.dimensions {
            add_swaps(&mut self.changes, dimension, slot, window.clone());
        }
        meter.add(window.len() * (3 + self.dimensions.len()) / 3);
        let (home, mut best) = (self.homes[slot], None);
        let mut least = self.penalties[slot] * 0.9999;
        for (partner, &change) in window.zip(&self.changes) {
            if change < least && self.homes[partner] != home {
                meter.add(20);
                let change = change + self.entry_fee(slot, partner) + self.entry_fee(partner, slot);
                if change < least {
                    (least, best) = (change, Some(partner));
                }
            }
        }
        best
    }

    /// What the rules charge for putting a slot's group in the place of another's.
    fn entry_fee(&self, slot: usize, replaced: usize) -> f32 {
        let bin = &self.bins[self.homes[replaced]];
        match self.occupant(slot) {
            Some(group) if !self.model.allows(bin.kind, group) => f32::INFINITY,
            Some(group) => self.clash_penalty(bin, group, self.occupant(replaced)),
            None => 0.0,
        }
    }

    fn clash_penalty(&self, bin: &Bin, group: &Group, leaving: Option<&Group>) -> f32 {
        CLASH * bin.clashes(group, leaving).map(|list| self.list_factors[list]).sum::<f32>()
    }

    fn swap(&mut self, first: usize, second: usize) {
        let bins = [self.homes[first], self.homes[second]];
        for (slot, from, to) in [(first, bins[0], bins[1]), (second, bins[1], bins[0])] {
            if let Some(group) = self.occupants[slot] {
                self.bins[from].remove(self.model, group);
                self.bins[to].add(self.model, group);
                self.homes[slot] = to;
            }
        }
        bins.into_iter().for_each(|bin| self.refresh(bin));
    }

    /// Raises the penalties of what a bin violates. Now and then all of them fade.
    fn raise(&mut self, bin: usize, rng: &mut Random) {
        let grow = |factor: &mut f32, rng: &mut Random| {
            *factor = (*factor * (1.0 + GROWTH * rng.random::<f32>())).min(1e12);
        };
        let overloaded = self.factors[bin].iter_mut().zip(&self.bins[bin].rooms);
        overloaded.filter(|entry| *entry.1 < 0).for_each(|(factor, _)| grow(factor, rng));
        self.bins[bin].broken_lists().for_each(|list| grow(&mut self.list_factors[list], rng));
        self.raises += 1;
        if self.raises > self.bins.len() + 50 {
            self.raises = 0;
            let factors = self.factors.iter_mut().flatten().chain(&mut self.list_factors);
            factors.for_each(|factor| *factor = 1.0 + FADING * (*factor - 1.0));
            (0..self.bins.len()).for_each(|bin| self.refresh(bin));
        } else {
            self.refresh(bin);
        }
    }

    /// Brings the slots of a bin up to date, and the list of violated bins.
    fn refresh(&mut self, number: usize) {
        match (self.positions[number], self.bins[number].is_feasible()) {
            (None, false) => {
                self.positions[number] = Some(self.violated.len());
                self.violated.push(number);
            }
            (Some(position), true) => {
                self.positions[self.violated[self.violated.len() - 1]] = Some(position);
                self.positions[self.violated.swap_remove(position)] = None;
            }
            _ => {}
        }
        let bin = &self.bins[number];
        let slots = || bin.groups.iter().map(|&g| self.slots[g]).chain([self.vacancies[number]]);
        let dimensions = izip!(&mut self.dimensions, &bin.rooms, &self.factors[number]);
        let penalty: f32 =
            dimensions.map(|(d, &room, &factor)| d.update(slots(), room, factor)).sum();
        for slot in slots() {
            let own = self.occupant(slot).map(|group| self.clash_penalty(bin, group, Some(group)));
            self.penalties[slot] = penalty + own.unwrap_or(0.0);
        }
    }
}
