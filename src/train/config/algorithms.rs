//! The sections of the three algorithms, with their defaults.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Algorithm {
    A3c,
    Ppo,
    Es,
}

impl Algorithm {
    pub const ALL: [Self; 3] = [Self::A3c, Self::Ppo, Self::Es];

    /// Also the name of its section.
    pub fn name(self) -> &'static str {
        match self {
            Self::A3c => "a3c",
            Self::Ppo => "ppo",
            Self::Es => "es",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct A3c {
    /// Steps of each environment between updates; 0 plays whole episodes.
    pub update_interval: usize,
    pub environments: usize,
    pub advantage: Advantage,
    /// Episodes per instance under the `group` advantage.
    pub rollouts: usize,
    pub discount: f64,
    pub gae_lambda: f64,
    pub entropy_weight: f64,
    pub value_weight: f64,
    /// 0 turns clipping off.
    pub max_gradient_norm: f64,
}

impl A3c {
    /// The episodes played on each instance.
    pub fn group_size(&self) -> usize {
        if self.advantage == Advantage::Gae { 1 } else { self.rollouts }
    }
}

impl Default for A3c {
    fn default() -> Self {
        Self {
            update_interval: 0,
            environments: 4,
            advantage: Advantage::Group,
            rollouts: 6,
            discount: 1.0,
            gae_lambda: 1.0,
            entropy_weight: 0.01,
            value_weight: 0.5,
            max_gradient_norm: 1.0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Advantage {
    /// Generalised advantage estimation against the critic.
    Gae,
    /// Against other episodes on the same instance.
    Group,
}

/// The keys of [`A3c`], and three more.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Ppo {
    pub update_interval: usize,
    pub environments: usize,
    pub advantage: Advantage,
    pub rollouts: usize,
    pub discount: f64,
    pub gae_lambda: f64,
    pub entropy_weight: f64,
    pub value_weight: f64,
    pub max_gradient_norm: f64,
    /// Passes over a rollout, and the steps of the optimizer in each.
    pub epochs: usize,
    pub minibatches: usize,
    /// How far from 1 the ratio of a choice's new and old probability still earns anything.
    pub clip: f64,
}

impl Ppo {
    pub fn actor_critic(&self) -> A3c {
        A3c {
            update_interval: self.update_interval,
            environments: self.environments,
            advantage: self.advantage,
            rollouts: self.rollouts,
            discount: self.discount,
            gae_lambda: self.gae_lambda,
            entropy_weight: self.entropy_weight,
            value_weight: self.value_weight,
            max_gradient_norm: self.max_gradient_norm,
        }
    }
}

impl Default for Ppo {
    fn default() -> Self {
        Self {
            update_interval: 0,
            environments: 8,
            advantage: Advantage::Group,
            rollouts: 6,
            discount: 1.0,
            gae_lambda: 0.95,
            entropy_weight: 0.01,
            value_weight: 0.5,
            max_gradient_norm: 1.0,
            epochs: 2,
            minibatches: 4,
            clip: 0.2,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Es {
    /// Antithetic pairs in an update. Each plays one instance.
    pub pairs: usize,
    /// How far each weight of a pair's members lies from the model's.
    pub spread: f64,
}

impl Default for Es {
    fn default() -> Self {
        Self { pairs: 32, spread: 0.05 }
    }
}
