//! One environment: a seeded sequence of episodes.

use std::sync::Arc;

use mkp_rl::problem::{Generator, Instance};
use pyo3::PyResult;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::error::invalid;
use crate::process::{Episode, Process};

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
    pub current: Episode,
    /// The current episode's actions, from which a copy can be replayed.
    pub actions: Vec<usize>,
    /// Whether it has been stepped after its end.
    is_overrun: bool,
}

impl Episodes {
    pub fn new(instance: Arc<Instance>, process: &Process) -> PyResult<Self> {
        let current = process.start(&instance)?;
        Ok(Self { seed: 0, drawn: 0, instance, current, actions: Vec::new(), is_overrun: false })
    }

    pub fn start(&mut self, process: &Process, instance: Arc<Instance>) -> PyResult<()> {
        process.restart(&mut self.current, &instance)?;
        self.instance = instance;
        self.actions.clear();
        self.is_overrun = false;
        Ok(())
    }

    pub fn start_next(&mut self, process: &Process, source: &Source) -> PyResult<()> {
        self.start(process, source.draw(self.seed, self.drawn)?)?;
        self.drawn += 1;
        Ok(())
    }

    /// Takes an action, and returns its reward.
    pub fn step(&mut self, action: usize) -> f32 {
        self.is_overrun = self.has_ended();
        self.actions.push(action);
        self.current.step(action)
    }

    /// Whether a step has ended the episode. One in which nothing fits ends at its first step.
    fn has_ended(&self) -> bool {
        self.current.is_done() && !self.actions.is_empty()
    }

    /// Whether the episode has taken as many actions as the process allows, or `limit`.
    pub fn is_truncated(&self, limit: Option<usize>) -> bool {
        self.current.is_cut_off() || limit.is_some_and(|limit| self.actions.len() >= limit)
    }

    /// Whether the episode has reached its own end.
    pub fn is_terminated(&self) -> bool {
        self.has_ended() && !self.current.is_cut_off()
    }

    /// Whether nothing is left to choose, so that the mask allows action 0, which does nothing. A
    /// batch can then sample from every mask. One more step withdraws it, which ends a loop that
    /// runs while any action is allowed.
    pub fn idles(&self) -> bool {
        self.current.is_done() && !self.is_overrun
    }

    /// The profit so far, in the user's units.
    pub fn profit(&self) -> f64 {
        self.instance.profit_scale().to_f64(self.current.profit())
    }
}
