//! The learnt policy.

use std::path::Path;

use anyhow::Result;

use super::Entry;
use crate::solvers::Solver;

pub(super) const ENTRIES: &[Entry] = &[];

/// The learnt solver that `auto` starts from: one greedy rollout of `model` or the shipped policy.
pub(super) fn start(_model: Option<&Path>) -> Result<Option<Box<dyn Solver>>> {
    Ok(None)
}
