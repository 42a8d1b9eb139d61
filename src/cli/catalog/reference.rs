//! The reference solvers.

use std::path::Path;

use anyhow::Result;
use serde::{Deserialize, Serialize};
use toml::Table;

use super::{Entry, defaults, parameters, policy};
use crate::solvers::{Auto, Exact, Solver};

pub(super) const ENTRIES: &[Entry] = &[
    Entry {
        name: "auto",
        purpose: "The default: the best packing in 10 s on all cores, proven where it can be",
        defaults: defaults::<AutoParameters>,
        build: auto,
    },
    Entry::of::<Exact>("exact", "Proves the optimum; runs until it has, or until a limit"),
];

#[derive(Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct AutoParameters {
    /// Whether the policy's packing is among the starts.
    policy: bool,
}

impl Default for AutoParameters {
    fn default() -> Self {
        Self { policy: true }
    }
}

fn auto(table: Table, model: Option<&Path>) -> Result<Box<dyn Solver>> {
    let AutoParameters { policy } = parameters(table)?;
    let auto = Auto::default();
    Ok(Box::new(if policy { auto.with_start(policy::start(model)?) } else { auto }))
}
