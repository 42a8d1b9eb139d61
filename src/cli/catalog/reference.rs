//! The reference solvers.

use super::Entry;
use crate::solvers::Exact;

pub(super) const ENTRIES: &[Entry] =
    &[Entry::of::<Exact>("exact", "Proves the optimum; runs until it has, or until a limit")];
