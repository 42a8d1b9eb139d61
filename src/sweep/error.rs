//! Why a sweep cannot be planned, run or merged.

use std::io;
use std::path::{Path, PathBuf};

use crate::formats::ReadError;

/// Why a sweep cannot be planned, run or merged.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the fields")]
pub enum SweepError {
    /// The sweep file or an input cannot be read, or is wrong.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// A file or folder of the sweep cannot be written.
    #[error("cannot write {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
    /// Another process holds the sweep's folder.
    #[error("another sweep is running in {}; wait for it, or choose another folder", .0.display())]
    Locked(PathBuf),
    /// One of a job's commands failed.
    #[error("{cause} (see {})", log.display())]
    Job { cause: String, log: PathBuf },
    /// A finished job's results cannot be read.
    #[error("cannot read {}; delete it to redo it: {cause}", path.display())]
    Results { path: PathBuf, cause: String },
}

impl SweepError {
    pub(super) fn invalid(file: &Path) -> impl Fn(String) -> Self {
        |cause| ReadError::Invalid { origin: file.display().to_string(), cause }.into()
    }

    pub(super) fn write(path: &Path) -> impl Fn(io::Error) -> Self {
        |cause| Self::Write { path: path.into(), cause }
    }
}

/// A result whose error is the cause, to which [`SweepError::invalid`] adds the sweep file.
pub(super) type Checked<T> = Result<T, String>;

pub(super) fn require(condition: bool, cause: impl Into<String>) -> Checked<()> {
    if condition { Ok(()) } else { Err(cause.into()) }
}
