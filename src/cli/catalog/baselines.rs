//! The papers' solvers.

use super::Entry;
use crate::solvers::Greedy;

pub(super) const ENTRIES: &[Entry] =
    &[Entry::of::<Greedy>("greedy", "Items by efficiency, each into the emptiest knapsack")];
