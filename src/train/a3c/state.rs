//! Everything that a run must keep to go on as if it had never stopped.
//!
//! Random generators are not among it: each is seeded afresh from these counters.

use serde::{Deserialize, Serialize};

use crate::policy::Model;
use crate::train::config::Budget;

#[derive(Clone, Debug)]
pub struct State {
    pub model: Model,
    /// The optimizer's running averages.
    pub moments: Vec<f32>,
    pub counters: Counters,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Counters {
    pub updates: u64,
    pub steps: u64,
    pub episodes: u64,
    /// Time spent training, over all sittings.
    pub seconds: f64,
    /// The step count at the last validation, and the closeness that it found.
    pub validated: Option<(u64, f64)>,
    /// Where each worker is.
    pub cursors: Vec<Cursor>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Cursor {
    /// The instances that the worker has started.
    pub instances: u64,
    pub updates: u64,
    /// Its unfinished episodes.
    pub playing: Vec<Replay>,
}

/// An episode, as the number of its instance and the ranks of the items chosen so far.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Replay {
    pub instance: u64,
    pub choices: Vec<Option<usize>>,
}

impl Counters {
    /// The fraction of the budget that is spent, by whichever limit is nearest.
    pub fn spent(&self, budget: &Budget) -> f64 {
        self.counted(budget).into_iter().chain(self.timed(budget)).fold(0.0, f64::max)
    }

    /// The fraction that the schedule follows. Counts come first, so that they repeat exactly.
    pub fn scheduled(&self, budget: &Budget) -> f64 {
        self.counted(budget).or(self.timed(budget)).unwrap_or(0.0)
    }

    fn counted(&self, budget: &Budget) -> Option<f64> {
        [(self.episodes, budget.episodes), (self.steps, budget.steps)]
            .into_iter()
            .filter_map(|(count, limit)| Some(fraction(count as f64, limit? as f64)))
            .reduce(f64::max)
    }

    fn timed(&self, budget: &Budget) -> Option<f64> {
        budget.seconds.map(|limit| fraction(self.seconds, limit))
    }
}

fn fraction(used: f64, limit: f64) -> f64 {
    if used >= limit { 1.0 } else { used / limit }
}
