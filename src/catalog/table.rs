//! The table from names to solvers.

use itertools::Itertools;

use super::{CatalogError, Entry, baselines, policy, searches};

/// Every solver, the most useful first.
pub fn entries() -> impl Iterator<Item = &'static Entry> {
    [searches::ENTRIES, policy::ENTRIES, baselines::ENTRIES].into_iter().flatten()
}

/// The solver of this name.
pub fn find(name: &str) -> Result<&'static Entry, CatalogError> {
    entries().find(|entry| entry.name == name).ok_or_else(|| CatalogError::Unknown {
        name: name.into(),
        choices: match super::online::names().contains(name) {
            true => "the online ones only with --online".into(),
            false => entries().map(Entry::name).join(", "),
        },
    })
}
