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
    /// The step count at the last validation, and the score that it found.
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

/// An episode, as its number and the `rank` of each choice so far.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Replay {
    pub instance: u64,
    pub choices: Vec<Option<usize>>,
}

impl Replay {
    /// A checkpoint holds no more of an episode than this. A resumed run goes on from there.
    const MAX_CHOICES: usize = 1 << 18;

    pub fn record(&mut self, rank: Option<usize>) {
        if self.choices.len() < Self::MAX_CHOICES {
            self.choices.push(rank);
        }
    }
}

impl Cursor {
    /// Becomes equal to a later cursor of the same worker, and copies only the new choices.
    pub fn catch_up(&mut self, later: &Self) {
        (self.instances, self.updates) = (later.instances, later.updates);
        // Episodes keep their order, and new ones join at the end.
        let mut kept = later.playing.iter().peekable();
        self.playing.retain_mut(|replay| {
            let same = kept.next_if(|later| later.instance == replay.instance);
            same.inspect(|later| replay.choices.extend(&later.choices[replay.choices.len()..]))
                .is_some()
        });
        self.playing.extend(kept.cloned());
    }
}

impl Counters {
    /// These counters without the cursors, which may be long.
    pub fn totals(&self) -> Self {
        Self { cursors: Vec::new(), ..*self }
    }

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
