//! The reference solvers.

use super::Entry;

pub(super) const ENTRIES: &[Entry] = &[];
