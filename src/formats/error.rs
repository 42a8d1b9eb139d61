//! Why a file was not read.

use std::io;
use std::path::{Path, PathBuf};

use itertools::Itertools;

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
    /// The message without its advice about flags, for a caller that has none.
    pub fn without_flags(&self) -> String {
        let message = self.to_string();
        let names_flag = |clause: &&str| clause.contains(" --");
        let mut clauses = message.split("; ");
        let fault = clauses.next();
        fault.into_iter().chain(clauses.filter(|clause| !names_flag(clause))).join("; ")
    }

    pub(super) fn io(path: &Path) -> impl Fn(io::Error) -> Self {
        |cause| Self::Io { path: path.to_owned(), cause }
    }

    pub(super) fn about(origin: &str) -> impl Fn(String) -> Self {
        |cause| Self::Invalid { origin: origin.to_owned(), cause }
    }

    pub(super) fn invalid(path: &Path) -> impl Fn(String) -> Self {
        |cause| Self::Invalid { origin: origin(path), cause }
    }
}
