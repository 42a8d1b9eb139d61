//! The learnt policy.

use std::path::Path;

use anyhow::Result;
use serde::{Deserialize, Serialize};
use toml::Table;

use super::{Entry, defaults, parameters};
use crate::policy::{Decoding, Device, Model, Policy};
use crate::solvers::Solver;

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Parameters {
    decoding: Decoding,
    device: Device,
}

pub(super) const ENTRIES: &[Entry] = &[Entry {
    name: "policy",
    purpose: "The learnt policy: one fast rollout, or decoding=sample or beam to search with it",
    defaults: defaults::<Parameters>,
    build,
}];

fn build(table: Table, model: Option<&Path>) -> Result<Box<dyn Solver>> {
    let Parameters { decoding, device } = parameters(table)?;
    let policy = model.map(Model::load).transpose()?.map_or_else(Policy::shipped, Policy::new);
    Ok(Box::new(policy.with_decoding(decoding).on_device(device)?))
}

/// The learnt solver that `auto` starts from: one greedy rollout of `model` or the shipped policy.
pub(super) fn start(model: Option<&Path>) -> Result<Box<dyn Solver>> {
    build(Table::new(), model)
}
