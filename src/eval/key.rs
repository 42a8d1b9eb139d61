//! Instances known by their content, whatever they and their items are called.

use sha2::{Digest, Sha256};

use crate::digest::hex;
use crate::problem::{Instance, Objective};

/// Records of every release are merged by their digests, so this never changes.
const PREFIX: &str = "0.1.0";

/// A digest of all that bears on the instance's optimum.
pub(super) fn digest(instance: &Instance) -> String {
    let mut hasher = Sha256::new_with_prefix(PREFIX);
    let resources = instance.resources().iter().flat_map(|r| [r.weights(), r.capacities()]);
    for amounts in [instance.profits()].into_iter().chain(resources) {
        hasher.update((amounts.len() as u64).to_le_bytes());
        amounts.iter().for_each(|amount| hasher.update(amount.to_le_bytes()));
    }
    if !instance.is_plain() {
        let costs = instance.costs().filter(|_| instance.objective() == Objective::Cost);
        let rest = (instance.objective(), costs, instance.constraints());
        hasher.update(serde_json::to_vec(&rest).expect("lists of numbers are valid JSON"));
    }
    if instance.extension().is_some() {
        let rest = (instance.kerf(), &instance.classes().of_items, instance.has_limits());
        hasher.update(serde_json::to_vec(&rest).expect("lists of numbers are valid JSON"));
    }
    hex(&hasher.finalize()[..16])
}

/// Where an instance lies in the cache.
pub(super) struct Key {
    pub file: u8,
    pub text: String,
}

impl Key {
    /// The key of a [`digest`]. A bound cannot be checked again, so each release has keys of its
    /// own, and trusts only its own entries.
    pub fn of(digest: &str) -> Self {
        let key =
            Sha256::new_with_prefix(env!("CARGO_PKG_VERSION")).chain_update(digest).finalize();
        Self { file: key[0], text: hex(&key[..16]) }
    }
}
