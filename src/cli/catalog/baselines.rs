//! The papers' solvers.

use super::Entry;
use crate::solvers::{Greedy, Random};

pub(super) const ENTRIES: &[Entry] = &[
    Entry::of::<Greedy>("greedy", "Items by efficiency, each into the emptiest knapsack"),
    Entry::of::<Random>("random", "The best of many random packings; the floor of any comparison"),
];
