//! The table from names to solvers.

mod baselines;
mod policy;
mod reference;

use std::path::Path;

use anyhow::{Result, anyhow};
use itertools::Itertools;
use serde::Serialize;
use serde::de::DeserializeOwned;
use toml::Table;

use crate::settings;
use crate::solvers::Solver;

/// Makes a solver from its parameters and the `--model` path.
type Build = fn(Table, Option<&Path>) -> Result<Box<dyn Solver>>;

/// One solver that the command line knows.
pub(super) struct Entry {
    pub name: &'static str,
    /// One line on when to use it.
    pub purpose: &'static str,
    /// Its parameters, at their defaults.
    pub defaults: fn() -> Table,
    build: Build,
}

impl Entry {
    /// The entry of a solver whose fields are its parameters.
    const fn of<S>(name: &'static str, purpose: &'static str) -> Self
    where
        S: Solver + Default + Serialize + DeserializeOwned + 'static,
    {
        Self {
            name,
            purpose,
            defaults: defaults::<S>,
            build: |table, _| Ok(Box::new(parameters::<S>(table)?)),
        }
    }

    pub fn build(&self, parameters: Table, model: Option<&Path>) -> Result<Box<dyn Solver>> {
        (self.build)(parameters, model)
            .map_err(|error| error.context(format!("solver `{}`", self.name)))
    }
}

fn defaults<P: Default + Serialize>() -> Table {
    Table::try_from(P::default()).unwrap_or_default()
}

fn parameters<P: DeserializeOwned>(table: Table) -> Result<P> {
    settings::from_table(table).map_err(|cause| anyhow!(cause))
}

pub(super) fn entries() -> impl Iterator<Item = &'static Entry> {
    [reference::ENTRIES, policy::ENTRIES, baselines::ENTRIES].into_iter().flatten()
}

pub(super) fn find(name: &str) -> Result<&'static Entry> {
    entries().find(|entry| entry.name == name).ok_or_else(|| {
        let names = entries().map(|entry| entry.name).join(", ");
        anyhow!("there is no solver `{name}`; choose from {names}")
    })
}
