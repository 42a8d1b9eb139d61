//! The sections of a config, with their defaults. `docs/config.md` describes every key.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::{A3c, Algorithm, Es, Ppo};
use crate::env::Rules;
use crate::policy::Device;
use crate::problem::{Family, Objective};

/// New keys need no new version, as a release refuses by name the keys that it does not know.
pub(super) const VERSION: u32 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Settings {
    pub version: u32,
    /// A built-in task or the name of a user's own; Sur's if there is none.
    pub task: Option<String>,
    pub algorithm: Algorithm,
    pub seed: u64,
    pub workers: usize,
    pub device: Device,
    /// A model to fine-tune. It brings its own network and environment.
    pub init: Option<PathBuf>,
    pub problem: Vec<Source>,
    pub environment: Rules,
    pub online: Online,
    pub network: Network,
    pub a3c: A3c,
    pub ppo: Ppo,
    pub es: Es,
    pub optimizer: Optimizer,
    pub budget: Budget,
    pub validation: Validation,
    pub output: Output,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: VERSION,
            task: None,
            algorithm: Algorithm::A3c,
            seed: 0,
            workers: 2,
            device: Device::Cpu,
            init: None,
            problem: vec![Source::default()],
            environment: Rules::default(),
            online: Online::default(),
            network: Network::default(),
            a3c: A3c::default(),
            ppo: Ppo::default(),
            es: Es::default(),
            optimizer: Optimizer::default(),
            budget: Budget { seconds: Some(60.0), ..Budget::default() },
            validation: Validation::default(),
            output: Output::default(),
        }
    }
}

/// The tasks that a config alone can train.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum BuiltIn {
    Offline,
    Online(Objective),
}

impl Settings {
    pub fn built_in(&self) -> Option<BuiltIn> {
        match self.task.as_deref() {
            None | Some("offline") => Some(BuiltIn::Offline),
            Some("online") => Some(BuiltIn::Online(Objective::Profit)),
            Some("online-bins") => Some(BuiltIn::Online(Objective::Knapsacks)),
            Some(_) => None,
        }
    }

    /// How the algorithm plays and weighs its loss, if it has a critic.
    pub fn actor_critic(&self) -> Option<A3c> {
        match self.algorithm {
            Algorithm::A3c => Some(self.a3c.clone()),
            Algorithm::Ppo => Some(self.ppo.actor_critic()),
            Algorithm::Es => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Online {
    /// Whether the model keeps a sample of the items that it was trained on.
    pub history: bool,
}

impl Default for Online {
    fn default() -> Self {
        Self { history: true }
    }
}

/// Where instances come from. Each instance takes one value from each list at random.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Source {
    pub share: f64,
    /// The user's own instances, in place of generated ones.
    pub folder: Option<PathBuf>,
    pub family: Vec<Family>,
    pub items: Vec<usize>,
    pub knapsacks: Vec<usize>,
    /// If given, it sets the number of knapsacks.
    pub items_per_knapsack: Vec<f64>,
    /// If empty, the family's usual number.
    pub resources: Vec<usize>,
    /// If empty, the family's own rule sets the capacities.
    pub capacity: Vec<f64>,
    pub min_weight: i64,
    pub max_weight: i64,
    pub sampling: Sampling,
    /// Cycle through this many instances; 0 draws a new one every time.
    pub pool: u64,
}

impl Default for Source {
    fn default() -> Self {
        Self {
            share: 1.0,
            folder: None,
            family: vec![Family::Ri],
            items: vec![50],
            knapsacks: vec![3],
            items_per_knapsack: Vec::new(),
            resources: Vec::new(),
            capacity: Vec::new(),
            min_weight: 10,
            max_weight: 1000,
            sampling: Sampling::Whole,
            pool: 0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Sampling {
    Whole,
    /// Algorithm 2 of Sur et al.: the first few items, and smaller capacities.
    Paper,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Network {
    pub kind: NetworkKind,
    /// By default 32 for `scoring`, 512 for `paper`, and 16 in other tasks than Sur's.
    pub hidden: Option<usize>,
    pub candidates: usize,
}

impl Default for Network {
    fn default() -> Self {
        Self { kind: NetworkKind::Scoring, hidden: None, candidates: 24 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum NetworkKind {
    Scoring,
    Paper,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Optimizer {
    pub kind: OptimizerKind,
    pub learning_rate: f64,
    pub schedule: Schedule,
}

impl Default for Optimizer {
    fn default() -> Self {
        Self { kind: OptimizerKind::Adam, learning_rate: 0.003, schedule: Schedule::Cosine }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum OptimizerKind {
    Adam,
    RmsProp,
    Sgd,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Schedule {
    Constant,
    Linear,
    Cosine,
}

/// Training ends at the first limit that is reached.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Budget {
    pub episodes: Option<u64>,
    pub steps: Option<u64>,
    pub seconds: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Validation {
    pub instances: usize,
    /// Environment steps between validations.
    pub every: u64,
    pub folder: Option<PathBuf>,
    /// The time that `exact` gets for each instance's optimum.
    pub reference_seconds: f64,
}

impl Default for Validation {
    fn default() -> Self {
        Self { instances: 300, every: 200_000, folder: None, reference_seconds: 0.5 }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Output {
    pub log_seconds: f64,
    pub checkpoint_seconds: f64,
}

impl Default for Output {
    fn default() -> Self {
        Self { log_seconds: 1.0, checkpoint_seconds: 3.0 }
    }
}
