//! Many knapsacks with several resources: the bounds, and the searches for packings.

use mkp_rl::problem::{Instance, Resource};
use mkp_rl::solvers::bounds;
use proptest::prelude::*;

use crate::brute_force::{Tiny, seeded, tiny};

fn instance(Tiny { profits, resources }: Tiny) -> Instance {
    let resources = resources.into_iter().map(|(w, c)| Resource::new("weight", w, c));
    Instance::with_resources(profits, resources.collect()).unwrap()
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn the_quick_bound_lies_between_the_optimum_and_the_linear_bound(
        tiny in prop_oneof![tiny(8, 1), tiny(8, 2), tiny(8, 5)],
    ) {
        let (optimum, instance) = (tiny.optimum(), instance(tiny));
        prop_assert!((optimum..=bounds::linear(&instance)).contains(&bounds::quick(&instance)));
    }
}

/// Half of the items are heavy and half are bulky. Each resource alone lets all of the other half
/// in, and so over eleven items; together they allow five.
#[test]
fn the_quick_bound_weighs_the_resources_together() {
    let (low, high) = (vec![1; 10], vec![9; 10]);
    let weight = ([low.clone(), high.clone()].concat(), vec![15, 10]);
    let volume = ([high, low].concat(), vec![15, 10]);
    let instance = instance(Tiny { profits: vec![6; 20], resources: vec![weight, volume] });
    assert_eq!((bounds::linear(&instance), bounds::quick(&instance)), (70, 30));
}
