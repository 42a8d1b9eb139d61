//! The kerf as a part of each weight.
//!
//! With a gap after each of n items there is one too many, so each knapsack grows by one as well.
//! The two instances have the same packings.

use std::borrow::Cow;

use crate::problem::{Instance, Resource};

/// The instance with its kerf added to the weights and capacities.
pub(in crate::solvers) fn absorbed(instance: &Instance) -> Cow<'_, Instance> {
    let kerf = instance.kerf();
    if kerf == 0 {
        return Cow::Borrowed(instance);
    }
    let widened = |amounts: &[i64]| amounts.iter().map(|amount| amount + kerf).collect();
    let mut resources = instance.resources().to_vec();
    let first = &resources[0];
    // The name shows in the cause why there is no packing.
    let name = format!("{} with the kerf", first.name());
    resources[0] = Resource::new(name, widened(first.weights()), widened(first.capacities()))
        .with_scale(first.scale());
    Cow::Owned(instance.with_amounts(resources, 0).expect("a kerf leaves room in the totals"))
}
