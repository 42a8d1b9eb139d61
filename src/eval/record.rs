//! The raw results of an evaluation. Those of several evaluations can be merged.

use std::collections::hash_map::Entry;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::best_known::Known;
use super::finding::{Finding, Score};
use crate::problem::{Objective, Scale};

/// Version 2 has rules and objectives, and version 3 the load as one. Records get the lowest
/// version that holds them.
const VERSION: u32 = 3;

/// Every run of every solver on every instance.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Records {
    version: u32,
    pub instances: Vec<Record>,
}

/// All that happened to one instance. Amounts are in its scaled units.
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
    /// Absent for the classical problem.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub variant: Option<Variant>,
    pub resources: Vec<String>,
    pub reference: Option<Reference>,
    pub known: Option<Known>,
    pub trials: Vec<Trial>,
}

/// How an instance with rules, or with another objective than profit, is scored.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Variant {
    pub objective: Objective,
    /// The decimal places of the objective's values.
    pub decimals: u32,
}

/// What the reference solver found.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Reference {
    #[serde(flatten)]
    pub finding: Finding,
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
    #[serde(flatten)]
    pub finding: Finding,
    pub seconds: f64,
    /// How many rules the packing broke.
    pub violations: usize,
    /// One bit per item, set if it is packed.
    pub packed: Vec<u32>,
    /// The used share of each resource's capacity: of all knapsacks, or of the used ones where
    /// those are minimized.
    pub usage: Vec<f64>,
    /// The seconds and scores of packings before the final one, thinned.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub trace: Vec<(f64, Score)>,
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
        let versions = instances.iter().map(|record| match record.variant {
            None => 1,
            Some(Variant { objective: Objective::Load, .. }) => 3,
            Some(_) => 2,
        });
        Self { version: versions.max().unwrap_or(1), instances }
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

    pub fn objective(&self) -> Objective {
        self.variant.map(|variant| variant.objective).unwrap_or_default()
    }

    /// The scale of the objective's values.
    pub fn value_scale(&self) -> Scale {
        self.variant.and_then(|variant| Scale::new(variant.decimals)).unwrap_or(self.scale())
    }

    /// The profit of a packing with this score. Where knapsacks are minimized, it has every item.
    pub fn profit_at(&self, score: Score) -> i64 {
        if self.objective().minimizes() { self.total_profit } else { score }
    }

    /// The number or cost of knapsacks that a score stands for, in the user's units.
    pub fn minimized_at(&self, score: Score) -> Option<f64> {
        self.objective().minimizes().then(|| self.value_scale().to_f64(score.saturating_abs()))
    }

    pub fn trial(&self, solver: &str) -> Option<&Trial> {
        self.trials.iter().find(|trial| trial.solver == solver)
    }

    fn absorb(&mut self, other: Self) {
        self.reference = self
            .reference
            .into_iter()
            .chain(other.reference)
            .reduce(|a, b| Reference { finding: a.finding.joined(b.finding), ..a });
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
