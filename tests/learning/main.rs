//! The environment, the policy and its training.

#[path = "../reference/brute_force.rs"]
#[allow(dead_code, reason = "these tests draw their own instances")]
mod brute_force;
#[path = "../common/mod.rs"]
mod common;

#[cfg(feature = "train")]
mod config;
#[cfg(feature = "train")]
mod devices;
mod environment;
#[cfg(all(feature = "train", unix))]
mod faults;
mod models;
mod observed;
#[cfg(feature = "train")]
mod own_process;
mod policy;
mod resources;
#[cfg(feature = "train")]
mod stored_runs;
#[cfg(feature = "train")]
mod training;

use mkp_rl::problem::{Instance, Resource};
use proptest::collection::vec;
use proptest::prelude::*;

/// Overrides that make any config a run of a fraction of a second.
#[cfg(feature = "train")]
const TINY: &str = "--workers 1 --set budget.steps=3000 --set validation.instances=6 \
                    --set validation.every=1000 --set problem.items=12";

/// Instances with one or two resources, and many ties and zeros.
fn instances(most_items: usize) -> impl Strategy<Value = Instance> {
    (0..=most_items, 0..=3_usize, 1..=2_usize).prop_flat_map(|(items, knapsacks, resources)| {
        let resource = (vec(0..9_i64, items), vec(0..14_i64, knapsacks))
            .prop_map(|(weights, capacities)| Resource::new("resource", weights, capacities));
        (vec(0..9_i64, items), vec(resource, resources))
            .prop_map(|(profits, resources)| Instance::with_resources(profits, resources).unwrap())
    })
}
