//! The three algorithms. Each is the loop of one worker, which knows a task only by its trait.

mod a3c;
mod es;
mod ppo;

use super::TrainError;
use super::config::Algorithm;
use super::workers::Worker;

/// Trains until the budget is spent or the run is stopped.
pub(super) fn work(worker: &Worker) -> Result<(), TrainError> {
    match worker.settings.algorithm {
        Algorithm::A3c => a3c::work(worker),
        Algorithm::Ppo => ppo::work(worker),
        Algorithm::Es => es::work(worker),
    }
}
