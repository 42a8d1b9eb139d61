//! One solver in the table.

use serde::de::DeserializeOwned;
use serde::{Serialize, Serializer};
use toml::Table;

use crate::policy::Model;
use crate::settings::{self, defaults};
use crate::solvers::Solver;

/// A solver, or what is wrong with its parameters.
pub(super) type Built = Result<Box<dyn Solver>, String>;

/// One solver that has a name. It serializes as its `name`, `purpose` and default `parameters`.
#[derive(Debug, Serialize)]
pub struct Entry {
    pub(super) name: &'static str,
    pub(super) purpose: &'static str,
    #[serde(rename = "parameters", serialize_with = "serialize_defaults")]
    pub(super) defaults: fn() -> Table,
    #[serde(skip)]
    pub(super) takes_model: bool,
    #[serde(skip)]
    pub(super) build: fn(Table, Option<Model>) -> Built,
}

impl Entry {
    /// The entry of a solver whose fields are its parameters.
    pub(super) const fn of<S>(name: &'static str, purpose: &'static str) -> Self
    where
        S: Solver + Default + Serialize + DeserializeOwned + 'static,
    {
        Self {
            name,
            purpose,
            defaults: defaults::<S>,
            takes_model: false,
            build: |table, _| Ok(Box::new(settings::from_table::<S>(table)?)),
        }
    }

    /// What the solver is called.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// One line on when to use it.
    pub fn purpose(&self) -> &'static str {
        self.purpose
    }

    /// Whether it runs a trained model.
    pub fn takes_model(&self) -> bool {
        self.takes_model
    }

    /// Its parameters at their defaults, each as `key=value`.
    pub fn defaults(&self) -> Vec<String> {
        settings::assignments(&(self.defaults)())
    }
}

fn serialize_defaults<S: Serializer>(defaults: &fn() -> Table, to: S) -> Result<S::Ok, S::Error> {
    defaults().serialize(to)
}
