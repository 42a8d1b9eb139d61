//! Why a name and its parameters give no solver.

use crate::formats::ReadError;

/// Why a name and its parameters give no solver.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the fields")]
pub enum CatalogError {
    /// No solver has the name.
    #[error("there is no solver `{name}`; choose from {choices}")]
    Unknown { name: String, choices: String },
    /// The solver lacks a parameter, or cannot use its value.
    #[error("solver `{solver}`: {cause}")]
    Parameter { solver: &'static str, cause: String },
    /// A model was given to a solver that would not use it.
    #[error("`{solver}` takes no model; only `policy` and `auto` do")]
    TakesNoModel { solver: &'static str },
    /// An assignment or a section of parameters is malformed.
    #[error("{0}")]
    Malformed(String),
    /// The file of parameters cannot be read.
    #[error(transparent)]
    File(#[from] ReadError),
}
