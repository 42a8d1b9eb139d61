//! The raw results of an evaluation. Those of several evaluations can be merged.

use std::collections::hash_map::Entry;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::best_known::Known;
use crate::problem::Scale;

const VERSION: u32 = 1;

/// Every run of every solver on every instance.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Records {
    version: u32,
    pub instances: Vec<Record>,
}

/// All that happened to one instance. Profits are in its scaled units.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Record {
    pub group: String,
    pub family: Option<String>,
    /// Its place in its group.
    pub index: usize,
    /// Its place among all instances, before they were dealt to shards.
    pub position: usize,
    pub name: String,
    /// Of its numbers, so that different instances are never merged.
    pub digest: String,
    /// The decimal places of its profits.
    pub decimals: u32,
    /// The profit of all its items.
    pub total_profit: i64,
    pub resources: Vec<String>,
    pub reference: Option<Reference>,
    pub known: Option<Known>,
    pub trials: Vec<Trial>,
}

/// What the reference solver found.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Reference {
    pub profit: i64,
    pub upper_bound: i64,
    /// How long the solve took when it was made.
    pub seconds: f64,
    pub cached: bool,
}

/// One solver on one instance.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Trial {
    pub solver: String,
    /// Empty if the solver does not handle the instance.
    pub runs: Vec<Run>,
    /// Why it does not.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unsupported: Option<String>,
}

/// One solve.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Run {
    pub seed: u64,
    /// Zero if the checker refused the packing.
    pub profit: i64,
    pub upper_bound: i64,
    pub seconds: f64,
    /// How many rules the packing broke.
    pub violations: usize,
    /// One bit per item, set if it is packed.
    pub packed: Vec<u32>,
    /// The used share of each resource's total capacity.
    pub usage: Vec<f64>,
    /// The seconds and profits of packings before the final one, thinned.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub trace: Vec<(f64, i64)>,
}

/// Why stored records cannot be read.
#[derive(Debug, thiserror::Error)]
pub(crate) enum RecordsError {
    #[error("the records have version {0}, and this mkp reads version {VERSION}; upgrade it")]
    Newer(u32),
    #[error("the records are damaged: {0}")]
    Damaged(#[from] serde_json::Error),
}

impl Records {
    pub fn new(instances: Vec<Record>) -> Self {
        Self { version: VERSION, instances }
    }

    pub fn from_json(text: &str) -> Result<Self, RecordsError> {
        #[derive(Deserialize)]
        struct Header {
            version: u32,
        }
        match serde_json::from_str::<Header>(text)?.version {
            ..=VERSION => Ok(serde_json::from_str(text)?),
            newer => Err(RecordsError::Newer(newer)),
        }
    }

    /// Joins shards, solvers and seeds. A solver's runs on one instance become one trial.
    pub fn merge(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut merged: Vec<Record> = Vec::new();
        let mut places = FxHashMap::<_, usize>::default();
        for record in parts.into_iter().flat_map(|part| part.instances) {
            match places.entry((record.group.clone(), record.index, record.digest.clone())) {
                Entry::Occupied(place) => merged[*place.get()].absorb(record),
                Entry::Vacant(place) => {
                    place.insert(merged.len());
                    merged.push(record);
                }
            }
        }
        merged.sort_by_key(|record| record.position);
        let groups = merged.iter().map(|record| record.group.clone()).unique();
        let ranks: FxHashMap<String, usize> = groups.zip(0..).collect();
        merged.sort_by_cached_key(|record| ranks[&record.group]);
        Self::new(merged)
    }
}

impl Record {
    pub fn scale(&self) -> Scale {
        Scale::new(self.decimals).unwrap_or_default()
    }

    pub fn trial(&self, solver: &str) -> Option<&Trial> {
        self.trials.iter().find(|trial| trial.solver == solver)
    }

    fn absorb(&mut self, other: Self) {
        self.reference = self.reference.into_iter().chain(other.reference).reduce(|a, b| {
            let (profit, upper_bound) = (a.profit.max(b.profit), a.upper_bound.min(b.upper_bound));
            Reference { profit, upper_bound, ..a }
        });
        for trial in other.trials {
            match self.trials.iter_mut().find(|own| own.solver == trial.solver) {
                // Jobs repeat their baselines, and a repeated seed is no further run.
                Some(own) => {
                    let runs = own.runs.drain(..).chain(trial.runs);
                    own.runs = runs.unique_by(|run| run.seed).collect();
                }
                None => self.trials.push(trial),
            }
        }
    }
}

impl Run {
    pub fn item_count(&self) -> u32 {
        self.packed.iter().map(|word| word.count_ones()).sum()
    }

    /// The Jaccard similarity of two runs' sets of packed items.
    pub fn similarity(&self, other: &Self) -> f64 {
        let words = self.packed.iter().zip(&other.packed);
        let shared: u32 = words.map(|(a, b)| (a & b).count_ones()).sum();
        match self.item_count() + other.item_count() - shared {
            0 => 1.0,
            either => f64::from(shared) / f64::from(either),
        }
    }
}
