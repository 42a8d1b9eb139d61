//! A run on disk: its folder, checkpoints and logs.

pub(super) mod checkpoint;
mod events;
pub(crate) mod folder;
pub(crate) mod metrics;
