//! What the trainer needs to know of a problem.

use super::TrainError;
use crate::policy::Model;
use crate::process::{Agent, Process};

/// A source of episodes to train on, and the judge of a model. See [`train_task`](super::train_task).
pub trait Task: Sync {
    /// Stored in the model. A run resumes, and a model is fine-tuned, only under the same name, so
    /// change it when the features change their meaning.
    fn name(&self) -> &str;

    /// The number of features in each row.
    fn width(&self) -> usize;

    /// Starts an episode. The same seed must give the same episode.
    fn start(&self, seed: u64) -> Result<impl Process + Clone, TrainError>;

    /// How good a model is; the highest score picks the best checkpoint. Training never uses these
    /// seeds, and they are the same each time. By default it is the mean return on their episodes.
    fn validate(&self, model: &Model, seeds: &[u64]) -> Result<f64, TrainError> {
        let (mut agent, mut total) = (Agent::new(model), 0.0);
        for &seed in seeds {
            total += agent.play(&mut self.start(seed)?)?;
        }
        Ok(total / seeds.len() as f64)
    }
}

/// A task of any type, so that the trainer is compiled once.
pub(super) trait AnyTask: Sync {
    fn start(&self, seed: u64) -> Result<Started<'_>, TrainError>;
    fn validate(&self, model: &Model, seeds: &[u64]) -> Result<f64, TrainError>;
}

impl<T: Task> AnyTask for T {
    fn start(&self, seed: u64) -> Result<Started<'_>, TrainError> {
        Ok(Box::new(Task::start(self, seed)?))
    }

    fn validate(&self, model: &Model, seeds: &[u64]) -> Result<f64, TrainError> {
        Task::validate(self, model, seeds)
    }
}

/// An episode of any type.
pub(super) type Started<'a> = Box<dyn AnyProcess<'a> + 'a>;

pub(super) trait AnyProcess<'a>: Process {
    fn fork(&self) -> Started<'a>;
}

impl<'a, P: Process + Clone + 'a> AnyProcess<'a> for P {
    fn fork(&self) -> Started<'a> {
        Box::new(self.clone())
    }
}
