//! The `best` and `last` checkpoints: model files that also hold the trainer's state.

use super::folder::{Folder, LAST_CHECKPOINT};
use crate::policy::ModelError;
use crate::policy::file::{self, Extra};
use crate::policy::model::BEST_CHECKPOINT;
use crate::train::TrainError;
use crate::train::workers::State;

/// Weights this large overflow within a few layers, so they never replace a good checkpoint.
const MAX_WEIGHT: f32 = 1e6;

impl Folder {
    /// Writes `best` before `last`, so that no kill leaves a validation counted but its model lost.
    pub(in crate::train) fn save(
        &self,
        last: &State,
        best: Option<&State>,
    ) -> Result<(), TrainError> {
        if let Some(best) = best {
            self.write_checkpoint(BEST_CHECKPOINT, best)?;
        }
        self.write_checkpoint(LAST_CHECKPOINT, last)
    }

    /// The state to resume from, and the best one, as far as they exist. Without `last`, which
    /// is the way out if it is damaged, the run goes on from `best`.
    pub(in crate::train) fn load(&self) -> Result<(Option<State>, Option<State>), TrainError> {
        let best = self.read_checkpoint(BEST_CHECKPOINT)?;
        Ok((self.read_checkpoint(LAST_CHECKPOINT)?.or_else(|| best.clone()), best))
    }

    fn write_checkpoint(&self, name: &str, state: &State) -> Result<(), TrainError> {
        let is_sane = state.model.weights.iter().all(|weight| weight.abs() < MAX_WEIGHT);
        if !(is_sane && state.moments.iter().all(|moment| moment.is_finite())) {
            return Err(TrainError::Diverged {
                what: "size of the weights",
                updates: state.counters.updates,
            });
        }
        let trainer = serde_json::to_value(&state.counters).expect("counters are plain data");
        let extra = Extra { optimizer: state.moments.clone(), trainer };
        Ok(file::write(&self.path.join(name), &file::encode(&state.model, &extra))?)
    }

    fn read_checkpoint(&self, name: &str) -> Result<Option<State>, TrainError> {
        let path = self.path.join(name);
        if !path.exists() {
            return Ok(None);
        }
        let (model, Extra { optimizer: moments, trainer }) =
            file::read(&path).map_err(|error| match error {
                ModelError::Content { path, cause } => ModelError::Content {
                    path,
                    cause: format!(
                        "{cause}; to resume from the other checkpoint, move this one away"
                    ),
                },
                other => other,
            })?;
        let counters = serde_json::from_value(trainer).map_err(|_| {
            let cause = "is a model without a trainer's state; fine-tune it with `--set init=FILE`";
            ModelError::Content { path, cause: cause.into() }
        })?;
        Ok(Some(State { model, moments, counters }))
    }
}
