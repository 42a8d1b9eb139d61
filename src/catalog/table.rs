//! The table from names to solvers.

use itertools::Itertools;

use super::{CatalogError, Entry, baselines, policy, reference};

/// Every solver, the most useful first.
pub fn entries() -> impl Iterator<Item = &'static Entry> {
    [reference::ENTRIES, policy::ENTRIES, baselines::ENTRIES].into_iter().flatten()
}

/// The solver of this name.
pub fn find(name: &str) -> Result<&'static Entry, CatalogError> {
    entries().find(|entry| entry.name == name).ok_or_else(|| CatalogError::Unknown {
        name: name.into(),
        choices: entries().map(Entry::name).join(", "),
    })
}
