//! The most valuable pair of items for a room, at a few instructions for each first item.
//!
//! A partner must be worth more than the pair still needs, and be charged no more than the room
//! that is left. In the order by value, that leaves a band of a word or two of the bit sets.

use std::ops::Range;

use itertools::{Itertools, izip};

use super::fits::{self, Block, Fits};
use crate::solvers::many_resources::model::SparseModel;

/// An item on offer.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub item: usize,
    pub value: f64,
    pub charge: f64,
    /// Where it is in the order by value.
    rank: usize,
}

impl Entry {
    fn premium(&self) -> f64 {
        self.value - self.charge
    }
}

/// Items are named by their *place* among the entries.
pub(super) struct Pairs {
    /// By falling premium, and their weights, entry by entry.
    pub entries: Vec<Entry>,
    weights: Vec<i64>,
    /// For each resource, the greatest of those weights and the rate.
    pub heaviest: Vec<i64>,
    rates: Vec<f64>,
    /// The place of each rank.
    by_value: Vec<usize>,
    /// What fits and what is free: by place, and by rank.
    fits: [Fits; 2],
    free: [Vec<Block>; 2],
    bands: Bands,
}

impl Pairs {
    /// Offers these items at these values.
    pub fn new(model: &SparseModel, items: &[usize], values: &[f64]) -> Self {
        let entry = |(&item, &value)| Entry { item, value, charge: model.charges[item], rank: 0 };
        let mut entries = izip!(items, values).map(entry).collect_vec();
        entries.sort_unstable_by(|a, b| b.premium().total_cmp(&a.premium()));
        let mut by_value = (0..entries.len()).collect_vec();
        by_value.sort_unstable_by(|&a, &b| entries[b].value.total_cmp(&entries[a].value));
        by_value.iter().enumerate().for_each(|(rank, &place)| entries[place].rank = rank);

        let mut fits = [Fits::new(model), Fits::new(model)];
        fits[0].load(entries.iter().map(|entry| model.demands(entry.item)));
        fits[1].load(by_value.iter().map(|&place| model.demands(entries[place].item)));
        let columns = || model.instance.resources().iter().map(|resource| resource.weights());
        let heaviest = |column: &[i64]| items.iter().map(|&item| column[item]).fold(1, i64::max);
        Self {
            weights: entries.iter().flat_map(|e| columns().map(|column| column[e.item])).collect(),
            heaviest: columns().map(heaviest).collect(),
            rates: model.rates.clone(),
            free: fits.each_ref().map(|fits| fits::all(entries.len(), fits.width).collect()),
            bands: Bands::new(&entries),
            entries,
            by_value,
            fits,
        }
    }

    pub fn weights(&self, place: usize) -> &[i64] {
        &self.weights[place * self.rates.len()..][..self.rates.len()]
    }

    /// Whether an entry is free and fits these rooms.
    pub fn admits(&self, place: usize, rooms: &[i64]) -> bool {
        self.free[0].as_flattened()[place / 64] >> (place % 64) & 1 == 1
            && izip!(self.weights(place), rooms).all(|(weight, room)| weight <= room)
    }

    /// Takes a free entry out, or frees one that is out.
    pub fn toggle(&mut self, place: usize) {
        for (free, bit) in izip!(&mut self.free, [place, self.entries[place].rank]) {
            free.as_flattened_mut()[bit / 64] ^= 1 << (bit % 64);
        }
    }

    /// What these rooms are worth at the rates.
    pub fn worth(&self, rooms: &[i64]) -> f64 {
        izip!(&self.rates, rooms).map(|(rate, &room)| rate * room as f64).sum()
    }

    /// The best free pair that fits and is worth more than `floor`, with one of the two at the
    /// place `from` or later. It adds to `work`.
    pub fn best(
        &self,
        from: usize,
        rooms: &[i64],
        mut floor: f64,
        work: &mut usize,
    ) -> Option<[usize; 2]> {
        let (worth, mut best, mut mask) = (self.worth(rooms), None, !0 << (from % 64));
        for word in from / 64..self.entries.len().div_ceil(64) {
            // A better pair from here on leaves less room unused than this is worth.
            let waste = worth + 2.0 * self.entries[64 * word].premium() - floor;
            if waste <= 0.0 {
                break;
            }
            let mut bits = self.free[0].as_flattened()[word] & std::mem::replace(&mut mask, !0);
            let resources = izip!(rooms, &self.heaviest, &self.rates).enumerate();
            for (r, (&room, heaviest, rate)) in resources {
                let least = (room - heaviest).saturating_sub((waste / rate) as i64);
                bits &= self.fits[0].word(r, room, word) & !self.fits[0].word_below(r, least, word);
            }
            *work += 10 + 5 * rooms.len();
            while bits != 0 {
                let first = 64 * word + bits.trailing_zeros() as usize;
                bits &= bits - 1;
                let Entry { value, charge, .. } = self.entries[first];
                let band = self.bands.between(worth - charge, floor - value);
                *work += 6;
                if !band.is_empty()
                    && let Some(second) = self.partner(first, rooms, band, floor - value, work)
                {
                    (best, floor) = (Some([first, second]), value + self.entries[second].value);
                }
            }
        }
        best
    }

    /// The best entry in a band of ranks that fits beside `first` and is worth more than `floor`.
    #[inline]
    fn partner(
        &self,
        first: usize,
        rooms: &[i64],
        band: Range<usize>,
        floor: f64,
        work: &mut usize,
    ) -> Option<usize> {
        let left = || izip!(rooms, self.weights(first)).map(|(room, weight)| room - weight);
        for word in band.start / 64..band.end.div_ceil(64) {
            let sets = left().enumerate().map(|(r, room)| self.fits[1].word(r, room.max(0), word));
            let mut bits = sets.fold(self.free[1].as_flattened()[word], |bits, set| bits & set);
            *work += 6 + rooms.len();
            while bits != 0 {
                let second = self.by_value[64 * word + bits.trailing_zeros() as usize];
                bits &= bits - 1;
                if self.entries[second].value <= floor {
                    return None;
                }
                *work += 25;
                if second != first
                    && izip!(self.weights(second), left()).all(|(&w, room)| w <= room)
                {
                    return Some(second);
                }
            }
        }
        None
    }
}

/// Looks up ranks by charge and by value, which it rounds to equal steps.
struct Bands {
    steps_per_unit: f64,
    /// For each step: the first rank that is charged no more, and the end of those worth no less.
    starts: Vec<usize>,
    ends: Vec<usize>,
}

impl Bands {
    fn new(entries: &[Entry]) -> Self {
        let top = entries.iter().map(|entry| entry.value.max(entry.charge)).fold(1e-9, f64::max);
        let steps = entries.len();
        let (starts, ends) = (vec![steps; steps + 1], vec![0; steps + 1]);
        let mut bands = Self { steps_per_unit: steps as f64 / top, starts, ends };
        for entry in entries {
            let (by_charge, by_value) = (bands.step(entry.charge), bands.step(entry.value));
            bands.starts[by_charge] = bands.starts[by_charge].min(entry.rank);
            bands.ends[by_value] = bands.ends[by_value].max(entry.rank + 1);
        }
        for (low, high) in izip!(0..steps, (0..steps).rev()) {
            bands.starts[low + 1] = bands.starts[low + 1].min(bands.starts[low]);
            bands.ends[high] = bands.ends[high].max(bands.ends[high + 1]);
        }
        bands
    }

    /// Ranks that include all of at most this charge and at least this value.
    #[inline]
    fn between(&self, charge: f64, value: f64) -> Range<usize> {
        self.starts[self.step(charge)]..self.ends[self.step(value)]
    }

    #[inline]
    fn step(&self, amount: f64) -> usize {
        ((amount * self.steps_per_unit) as u32 as usize).min(self.starts.len() - 1)
    }
}
