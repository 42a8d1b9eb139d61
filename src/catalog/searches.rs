//! The solvers that search for a proof: `auto` and `exact`.

use serde::{Deserialize, Serialize};
use toml::Table;

use super::entry::{Built, Entry};
use super::policy;
use crate::policy::Model;
use crate::settings::{self, defaults};
use crate::solvers::{Auto, Exact};

pub(super) const ENTRIES: &[Entry] = &[
    Entry {
        name: "auto",
        purpose: "The default: the best packing in 10 s on all cores, proven where it can be",
        defaults: defaults::<AutoParameters>,
        takes_model: true,
        build: auto,
    },
    Entry::of::<Exact>("exact", "Proves the optimum; runs until it has, or until a limit"),
];

#[derive(Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct AutoParameters {
    /// Whether it uses anything learnt: the policy as a start, and the model inside the search.
    policy: bool,
}

impl Default for AutoParameters {
    fn default() -> Self {
        Self { policy: true }
    }
}

fn auto(table: Table, model: Option<Model>) -> Built {
    let AutoParameters { policy } = settings::from_table(table)?;
    Ok(Box::new(match policy {
        true => Auto::default().with_start(policy::build(Table::new(), model)?),
        false => Auto::default().without_learnt_valuation(),
    }))
}
