//! Beam search. Many orders of the same items lead to the same state, so equal states are merged
//! and their probabilities added.

use std::collections::hash_map::Entry;
use std::hash::BuildHasher;
use std::time::Instant;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Decoder;
use super::rollout::doubt;
use crate::env::Env;
use crate::policy::DeviceError;

/// The clock is read after scoring this many states.
const BATCH: usize = 128;
/// A step looks at no more children than this many times the width.
const MAX_CHILDREN: usize = 4;
/// Under a time limit, the first pass has this width, and each is this many times wider.
const GROWTH: usize = 4;
/// The part of the time left that the last pass is planned to take.
const LAST_PASS: f64 = 0.95;
/// A pass narrows when the time left would not do for this many more steps, so as to end in time.
const RESERVE: f64 = 8.0;

struct Branch {
    episode: Env,
    probability: f64,
    /// A hash of the set of chosen items.
    chosen: u64,
}

impl Decoder<'_> {
    /// Searches with the given width, or under a time limit with growing widths up to it.
    /// Returns the greatest width that was completed.
    pub(super) fn widen(&mut self, start: &Env, width: u64) -> Result<u64, DeviceError> {
        let widest = width.min(self.episodes_in_memory(start) as u64) as usize;
        let mut width =
            if self.context.budget.remaining().is_some() { widest.min(GROWTH) } else { widest };
        let mut completed = 1;
        while width > completed && self.is_promising(start) {
            let began = Instant::now();
            let was_full = self.beam(start, width)?;
            if self.context.budget.expired() {
                break;
            }
            completed = width;
            if was_full {
                // Only the widest pass counts in the end, so that gets most of the time.
                let last = (LAST_PASS * width as f64 * self.repeats_left(began)) as usize;
                width =
                    widest.min(if last > GROWTH.pow(3) * width { GROWTH * width } else { last });
            }
        }
        Ok(completed as u64)
    }

    /// How often the work since `began` could be repeated in the time left.
    fn repeats_left(&self, began: Instant) -> f64 {
        self.context
            .budget
            .remaining()
            .map_or(f64::INFINITY, |left| left.div_duration_f64(began.elapsed()))
    }

    /// One pass. Returns whether the width ever cut a branch off.
    fn beam(&mut self, start: &Env, width: usize) -> Result<bool, DeviceError> {
        let mut beam = vec![Branch { episode: start.clone(), probability: 1.0, chosen: 0 }];
        let mut was_full = false;
        while !beam.is_empty() {
            let began = Instant::now();
            let mut moves = self.moves(&mut beam)?;
            let affordable = beam.len() as f64 * self.repeats_left(began) / RESERVE;
            let width = width.min((affordable as usize).max(1));
            let by_probability =
                |a: &(f64, usize, usize), b: &(f64, usize, usize)| b.0.total_cmp(&a.0);
            if moves.len() > MAX_CHILDREN * width {
                moves.select_nth_unstable_by(MAX_CHILDREN * width, by_probability);
                moves.truncate(MAX_CHILDREN * width);
                was_full = true;
            }
            moves.sort_by(by_probability);
            let mut next: Vec<Branch> = Vec::new();
            let mut places: FxHashMap<(u64, u64), usize> = FxHashMap::default();
            for (probability, parent, rank) in moves {
                if next.len() == width || self.context.budget.expired() {
                    was_full = true;
                    break;
                }
                let mut episode = beam[parent].episode.clone();
                episode.choose(Some(rank));
                if episode.is_done() {
                    self.offer(&episode);
                } else if self.is_promising(&episode) {
                    let chosen = beam[parent].chosen ^ scramble(rank as u64 + 1);
                    let rooms =
                        episode.open_sizes().fold(0, |hash, size| scramble(hash ^ size as u64));
                    match places.entry((chosen, rooms)) {
                        Entry::Occupied(place) => next[*place.get()].probability += probability,
                        Entry::Vacant(place) => {
                            place.insert(next.len());
                            next.push(Branch { episode, probability, chosen });
                        }
                    }
                }
            }
            let total: f64 = next.iter().map(|branch| branch.probability).sum();
            next.iter_mut().for_each(|branch| branch.probability /= total.max(f64::MIN_POSITIVE));
            beam = next;
        }
        Ok(was_full)
    }

    /// Every move from the beam, as its probability, its branch and its item's rank.
    fn moves(&mut self, beam: &mut [Branch]) -> Result<Vec<(f64, usize, usize)>, DeviceError> {
        let (mut moves, mut probabilities) = (Vec::new(), Vec::new());
        for (chunk, branches) in beam.chunks_mut(BATCH).enumerate() {
            if self.context.budget.expired() {
                return Ok(Vec::new());
            }
            self.batch.clear();
            branches.iter_mut().for_each(|branch| self.batch.push(&mut branch.episode));
            let scores = self.scorer.score(&self.batch)?;
            for (state, branch) in branches.iter().enumerate() {
                doubt(scores, &self.batch, state, &mut probabilities);
                for (choice, &probability) in self.batch.choices(state).iter().zip(&probabilities) {
                    let probability = branch.probability * f64::from(probability);
                    moves
                        .extend(choice.rank.map(|rank| (probability, chunk * BATCH + state, rank)));
                }
            }
        }
        Ok(moves)
    }
}

/// Two rounds, because one leaves patterns that an exclusive or would cancel.
fn scramble(value: u64) -> u64 {
    FxBuildHasher.hash_one(FxBuildHasher.hash_one(value))
}
