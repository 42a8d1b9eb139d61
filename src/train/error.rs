//! Why training fails.

use std::io;
use std::path::{Path, PathBuf};

use crate::policy::{DeviceError, ModelError};
use crate::process::ProcessError;
use crate::solvers::SolveError;

/// Why training did not start or did not finish. The last checkpoint is intact in every case.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the fields")]
pub enum TrainError {
    /// A key or a value of the config is wrong.
    #[error("{0}")]
    Config(String),
    /// The instances cannot be read, generated or learnt from.
    #[error("{0}")]
    Instances(String),
    /// The folder holds a run, and this one is not resuming.
    #[error("{0} already holds a run; continue it with --resume, or choose another --out")]
    Exists(PathBuf),
    /// The folder is in use.
    #[error("another process is training in {0}; wait for it, or choose another --out")]
    Locked(PathBuf),
    /// A file of the run cannot be read or written.
    #[error("cannot use {path}: {cause}")]
    Io { path: PathBuf, cause: io::Error },
    /// A checkpoint or the model to start from cannot be read or written.
    #[error(transparent)]
    Model(#[from] ModelError),
    /// The device is missing or has failed.
    #[error(transparent)]
    Device(#[from] DeviceError),
    /// A solve for validation failed.
    #[error(transparent)]
    Validation(#[from] SolveError),
    /// The process broke its contract.
    #[error("{0}; the last checkpoint is intact")]
    Process(ProcessError),
    /// The loss, the gradient or the weights are NaN or infinite.
    #[error(
        "training diverged after {updates} updates: the {what} is NaN or out of range; the last \
         checkpoint is intact, so resume with a lower optimizer.learning_rate"
    )]
    Diverged { what: &'static str, updates: u64 },
    /// A worker thread panicked.
    #[error("worker {worker} panicked: {message}; the last checkpoint is intact")]
    WorkerPanicked { worker: usize, message: String },
}

impl From<ProcessError> for TrainError {
    fn from(error: ProcessError) -> Self {
        match error {
            ProcessError::Device(error) => Self::Device(error),
            other => Self::Process(other),
        }
    }
}

impl TrainError {
    /// Adds the path to an I/O error.
    pub(super) fn at(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::Io { path: path.into(), cause }
    }
}
