//! Why a file was not read.

use std::io;
use std::path::{Path, PathBuf};

use super::source::origin;

/// Why a file gave no instances.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The file or folder cannot be read.
    #[error("cannot read {}: {cause}", origin(path))]
    Io {
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The content is malformed, ambiguous or past a limit.
    #[error("{origin}: {cause}")]
    Invalid {
        /// The file's path, or what else the content came from.
        origin: String,
        /// The place, the fault and the remedy.
        cause: String,
    },
}

impl ReadError {
    pub(super) fn io(path: &Path) -> impl Fn(io::Error) -> Self {
        |cause| Self::Io { path: path.to_owned(), cause }
    }

    pub(super) fn invalid(path: &Path) -> impl Fn(String) -> Self {
        |cause| Self::Invalid { origin: origin(path), cause }
    }
}
