//! Why an online job cannot start, or a request cannot be met.

use crate::process::ProcessError;

/// Why an online job cannot start, or a request cannot be met. The state is unchanged after it.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum OnlineError {
    /// The job has a rule or an objective that the method cannot keep, or the model or the history
    /// is for another job. The text follows the method's name.
    #[error("{0}")]
    Unsupported(String),
    /// The knapsacks, an item or a request is wrong.
    #[error("{0}")]
    Input(String),
    /// The network could not run.
    #[error(transparent)]
    Process(#[from] ProcessError),
}
