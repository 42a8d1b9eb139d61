//! Decision processes of any kind, and the agent that plays them with a trained model.
//!
//! In each state a [`Process`] offers some choices, and describes each by a row of numbers. One
//! network scores all rows, so the number of choices may differ from state to state.
//! `train::train_task` trains that network, and `docs/own-process.md` has a whole example.

mod agent;
mod rows;

pub use agent::Agent;
pub use rows::Rows;
#[cfg(feature = "train")]
pub(crate) use rows::describe;

use crate::policy::DeviceError;

/// One episode of a decision process.
///
/// The same start and the same choices must lead to the same states: a resumed run plays its
/// unfinished episodes again.
pub trait Process {
    /// Whether the episode goes on.
    fn status(&self) -> Status;

    /// Writes one row for each choice, and at least one. It may be called again in the same state,
    /// and is called in the state where the episode is [cut off](Status::CutOff).
    fn describe(&mut self, rows: &mut Rows);

    /// Takes the choice of the row with this index in the last description, and gives its reward.
    fn choose(&mut self, choice: usize) -> f32;

    /// A rough guess at the rewards still to come in the state last described. The critic then
    /// has to learn only what the guess misses.
    fn estimate(&self) -> f32 {
        0.0
    }
}

/// Where an episode stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// A choice is due.
    Running,
    /// No reward is left to earn.
    Ended,
    /// It could go on, but has had enough steps. The critic's value stands in for the rest.
    CutOff,
}

/// How a process broke its contract, or why its rows could not be scored.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the fields")]
pub enum ProcessError {
    /// A state was described by no row.
    #[error("the process offers no choices, but has not ended; write a row, or end the episode")]
    NoChoices,
    /// A row is too short or too long.
    #[error("row {row} of the process has {width} features, and the model's width is {expected}")]
    Width { row: usize, width: usize, expected: usize },
    /// A feature is NaN or infinite.
    #[error("feature {feature} in row {row} of the process is {value}; it must be finite")]
    Feature { row: usize, feature: usize, value: f32 },
    /// A reward or an estimate is NaN or infinite.
    #[error("the process gave the {what} {value}; it must be finite")]
    NotFinite { what: &'static str, value: f32 },
    /// An episode goes on and on.
    #[error("an episode is still running after {steps} steps; end it, or cut it off")]
    Endless { steps: u64 },
    /// The network could not run.
    #[error(transparent)]
    Device(#[from] DeviceError),
}

impl ProcessError {
    /// Passes a finite number on.
    pub(crate) fn finite(what: &'static str, value: f32) -> Result<f32, Self> {
        if value.is_finite() { Ok(value) } else { Err(Self::NotFinite { what, value }) }
    }
}
