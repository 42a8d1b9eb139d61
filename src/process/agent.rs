//! A model that plays: it always takes the choice of the highest score.

use std::fmt;

use super::rows::describe;
use super::{Process, ProcessError, Rows, Status};
use crate::policy::batch::{Batch, highest};
use crate::policy::forward::Scorer;
use crate::policy::{Device, Model};

/// An episode of more steps than this is taken to have no end.
const MAX_STEPS: u64 = 100_000_000;

/// Runs a trained model on a [`Process`], on the CPU and without Burn.
pub struct Agent {
    scorer: Scorer<'static>,
    batch: Batch,
    /// The choices made so far.
    pub(crate) steps: u64,
}

impl Agent {
    /// An agent with a copy of the model's weights.
    pub fn new(model: &Model) -> Self {
        let scorer = Scorer::new(model.architecture, model.weights.clone(), Device::Cpu, false);
        let scorer = scorer.expect("every build has the CPU");
        Self { scorer, batch: Batch::new(model.architecture), steps: 0 }
    }

    /// Plays on with other weights.
    #[cfg(feature = "train")]
    pub(crate) fn load(&mut self, weights: Vec<f32>, device: Device) -> Result<(), ProcessError> {
        self.scorer = Scorer::new(self.batch.architecture, weights, device, false)?;
        Ok(())
    }

    /// The index of the best choice in a running process. It is not taken yet.
    pub fn choose(&mut self, process: &mut (impl Process + ?Sized)) -> Result<usize, ProcessError> {
        self.choose_among(|rows| process.describe(rows))
    }

    /// The index of the best of the rows that `write` gives.
    pub(crate) fn choose_among(
        &mut self,
        write: impl FnOnce(&mut Rows),
    ) -> Result<usize, ProcessError> {
        self.steps += 1;
        self.batch.clear();
        describe(&mut self.batch, write)?;
        if self.batch.choices(0).len() == 1 {
            return Ok(0);
        }
        Ok(highest(self.scorer.score(&self.batch)?.of(&self.batch, 0)))
    }

    /// Plays until the episode ends or is cut off, and gives the sum of the rewards.
    pub fn play(&mut self, process: &mut (impl Process + ?Sized)) -> Result<f64, ProcessError> {
        let (start, mut total) = (self.steps, 0.0);
        while process.status() == Status::Running {
            if self.steps - start == MAX_STEPS {
                return Err(ProcessError::Endless { steps: MAX_STEPS });
            }
            let choice = self.choose(process)?;
            total += f64::from(ProcessError::finite("reward", process.choose(choice))?);
        }
        Ok(total)
    }
}

impl fmt::Debug for Agent {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Agent").field(&self.batch.architecture).finish()
    }
}
