//! The learnt policy.

use serde::{Deserialize, Serialize};
use toml::Table;

use super::entry::{Built, Entry};
use crate::policy::{Decoding, Device, Model, Policy};
use crate::settings::{self, defaults};

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct PolicyParameters {
    decoding: Decoding,
    device: Device,
}

pub(super) const ENTRIES: &[Entry] = &[Entry {
    name: "policy",
    purpose: "The learnt policy: one fast rollout, or decoding=sample or beam to search with it",
    defaults: defaults::<PolicyParameters>,
    takes_model: true,
    build,
}];

pub(super) fn build(table: Table, model: Option<Model>) -> Built {
    let PolicyParameters { decoding, device } = settings::from_table(table)?;
    let policy = model.map_or_else(Policy::shipped, Policy::new).with_decoding(decoding);
    Ok(Box::new(policy.on_device(device).map_err(|error| error.to_string())?))
}
