//! A heuristic for pricing among hundreds of items.
//!
//! Where values are nearly proportional to charges, Dantzig's bound prunes little, and what counts
//! is how many patterns are tried. So a trial draws a pattern's first items at random, and closes
//! it with the best of all [`Pairs`].

use itertools::{Itertools, izip};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rustc_hash::FxHashMap;

use super::pairs::Pairs;
use crate::problem::Random;
use crate::solvers::engine::{Limit, Meter};
use crate::solvers::many_resources::model::SparseModel;

/// A pair closes a trial once that has room for about this many mean items.
const LAST_ROOM: f64 = 2.3;
/// The draws for one item, of which the one that leaves the most even rooms is taken.
const DRAWS: usize = 3;
/// The share of trials that keep most of the best pattern, if that has more than three items.
const VARIATIONS: f64 = 0.6;

pub(in crate::solvers::many_resources) struct Sampler {
    pairs: Pairs,
    /// Each item's place among the entries, and their mean charge.
    places: FxHashMap<usize, usize>,
    mean_charge: f64,
    /// The entries of this trial, and the room that they leave.
    chosen: Vec<usize>,
    rooms: Vec<i64>,
    /// The entries of the best pattern so far.
    best: Vec<usize>,
    /// The work that the meter does not know of yet.
    work: usize,
}

impl Sampler {
    /// Offers these items at these values. There must be at least one.
    pub fn new(model: &SparseModel, items: &[usize], values: &[f64]) -> Self {
        let pairs = Pairs::new(model, items, values);
        Self {
            places: pairs.entries.iter().map(|entry| entry.item).zip(0..).collect(),
            pairs,
            mean_charge: items.iter().map(|&item| model.charges[item]).sum::<f64>()
                / items.len() as f64,
            chosen: Vec::new(),
            rooms: Vec::new(),
            best: Vec::new(),
            work: 120 * items.len(),
        }
    }

    /// A pattern for these rooms that is no worse than `start`. Its items are no longer on offer.
    pub fn take(
        &mut self,
        rooms: &[i64],
        start: &[usize],
        effort: u64,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Vec<usize>, Limit> {
        self.best = start.iter().map(|item| self.places[item]).collect();
        self.rooms = rooms.to_vec();
        let (mut leaders, until) = (0..self.places.len(), meter.spent() + effort);
        self.close(0);
        while meter.spent() < until {
            if self.best.len() > 3 && rng.random_bool(VARIATIONS) {
                let kept = self.best.len() - rng.random_range(2..=4);
                for place in self.best.sample(rng, kept).copied().collect_vec() {
                    self.push(place);
                }
                self.complete(rng);
            } else if let Some(leader) = leaders.find(|&place| self.pairs.admits(place, rooms)) {
                // Together, these trials find the best pattern of three items.
                self.push(leader);
                self.close(leader + 1);
                if self.has_room_for(LAST_ROOM) {
                    self.complete(rng);
                }
            } else if self.has_room_for(LAST_ROOM) {
                self.complete(rng);
            } else {
                break;
            }
            self.chosen.drain(..).for_each(|place| self.pairs.toggle(place));
            self.rooms.copy_from_slice(rooms);
            meter.spend(50 + std::mem::take(&mut self.work))?;
        }
        self.best.iter().for_each(|&place| self.pairs.toggle(place));
        Ok(self.best.iter().map(|&place| self.pairs.entries[place].item).collect())
    }

    /// Adds random items, mostly of a high premium, and then a pair.
    fn complete(&mut self, rng: &mut Random) {
        let last_room = LAST_ROOM * rng.random_range(0.8..1.2);
        let count = self.pairs.entries.len() as f64;
        while self.has_room_for(last_room) {
            self.work += 20 * DRAWS;
            let drawn = (0..DRAWS).map(|_| (rng.random::<f64>().powi(3) * count) as usize);
            let fitting = drawn.filter(|&place| self.pairs.admits(place, &self.rooms));
            let Some(place) = fitting.min_by_key(|&place| self.imbalance(place).to_bits()) else {
                break;
            };
            self.push(place);
        }
        self.close(0);
    }

    fn has_room_for(&self, mean_items: f64) -> bool {
        self.pairs.worth(&self.rooms) > mean_items * self.mean_charge
    }

    /// How unequal the rooms would be after an entry, in heaviest weights.
    fn imbalance(&self, place: usize) -> f64 {
        let resources = izip!(&self.rooms, self.pairs.weights(place), &self.pairs.heaviest);
        let rooms =
            resources.map(|(room, weight, &heaviest)| (room - weight) as f64 / heaviest as f64);
        rooms.minmax().into_option().map_or(0.0, |(least, most)| most - least)
    }

    fn push(&mut self, place: usize) {
        self.pairs.toggle(place);
        izip!(&mut self.rooms, self.pairs.weights(place))
            .for_each(|(room, weight)| *room -= weight);
        self.chosen.push(place);
        self.work += 10;
    }

    /// Keeps the trial with its best pair, if that beats the best pattern.
    fn close(&mut self, from: usize) {
        let value =
            |places: &[usize]| places.iter().map(|&p| self.pairs.entries[p].value).sum::<f64>();
        let floor = value(&self.best) - value(&self.chosen);
        if let Some(pair) = self.pairs.best(from, &self.rooms, floor, &mut self.work) {
            self.best = [&self.chosen[..], &pair].concat();
        }
    }
}
