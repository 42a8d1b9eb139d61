//! One environment: a seeded sequence of episodes.

use std::sync::Arc;

use mkp_rl::env::{ObservedEnv, Rules, View};
use mkp_rl::problem::{Generator, Instance};
use pyo3::PyResult;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::error::invalid;

/// Where the instances come from.
pub enum Source {
    Generated(Generator),
    /// At least one.
    Given(Vec<Arc<Instance>>),
}

impl Source {
    pub fn draw(&self, seed: u64, index: u64) -> PyResult<Arc<Instance>> {
        match self {
            Self::Generated(generator) => {
                generator.generate(seed, index).map(Arc::new).map_err(invalid)
            }
            Self::Given(instances) => {
                let mut rng = Pcg64Mcg::seed_from_u64(seed.rotate_left(32) ^ index);
                Ok(instances[rng.random_range(0..instances.len())].clone())
            }
        }
    }
}

pub struct Episodes {
    pub seed: u64,
    /// The number of instances drawn from the seed so far.
    pub drawn: u64,
    pub instance: Arc<Instance>,
    pub current: ObservedEnv,
    /// The current episode's actions, from which a copy can be replayed.
    pub actions: Vec<usize>,
}

impl Episodes {
    pub fn new(instance: Arc<Instance>, rules: Rules, view: View) -> PyResult<Self> {
        let current = ObservedEnv::new(&instance, rules, view).map_err(invalid)?;
        Ok(Self { seed: 0, drawn: 0, instance, current, actions: Vec::new() })
    }

    pub fn start(&mut self, instance: Arc<Instance>) -> PyResult<()> {
        self.current.restart(&instance).map_err(invalid)?;
        self.instance = instance;
        self.actions.clear();
        Ok(())
    }

    pub fn start_next(&mut self, source: &Source) -> PyResult<()> {
        self.start(source.draw(self.seed, self.drawn)?)?;
        self.drawn += 1;
        Ok(())
    }

    /// Takes an action, and returns its reward.
    pub fn step(&mut self, action: usize) -> f32 {
        self.actions.push(action);
        self.current.step(action).reward
    }

    /// Whether a step has ended the episode. One in which nothing fits ends at its first step.
    pub fn has_ended(&self) -> bool {
        self.current.env().is_done() && !self.actions.is_empty()
    }

    /// The profit so far, in the user's units.
    pub fn profit(&self) -> f64 {
        self.instance.profit_scale().to_f64(self.current.env().profit())
    }
}
