//! Many knapsacks with several resources: the bounds, and the searches for packings.

use mkp_rl::problem::{Instance, Resource};
use mkp_rl::solvers::{Exact, Options, Outcome, bounds, solve};
use proptest::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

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

/// Weights from 10 to 1,000, profits close to their mean, and room for about half of the items.
fn vectors(items: usize, knapsacks: usize, resources: usize) -> Tiny {
    let mut rng = Pcg64Mcg::seed_from_u64(1);
    let mut resource = || {
        let weights = (0..items).map(|_| rng.random_range(10..=1000)).collect::<Vec<i64>>();
        let mean = weights.iter().sum::<i64>() / knapsacks as i64;
        (weights, (0..knapsacks).map(|_| mean * rng.random_range(40..=60) / 100).collect())
    };
    let resources: Vec<_> = (0..resources).map(|_| resource()).collect();
    let mean =
        |item: usize| resources.iter().map(|r| r.0[item]).sum::<i64>() / resources.len() as i64;
    Tiny {
        profits: (0..items).map(|item| mean(item) + rng.random_range(0..100)).collect(),
        resources,
    }
}

fn after(iterations: u64, instance: &Instance) -> Outcome {
    solve(&Exact::default(), instance, &Options::default().with_iterations(iterations)).unwrap()
}

#[test]
fn a_small_instance_is_proven() {
    crate::proven(&instance(vectors(20, 3, 3)));
}

#[test]
fn many_knapsacks_are_packed_close_to_the_bound() {
    let Outcome { profit, upper_bound, .. } = after(25, &instance(vectors(600, 100, 3)));
    assert!(profit * 100 >= upper_bound * 98, "{profit} of {upper_bound}");
}

/// A host takes one large machine, which needs all its memory, or two small ones, which need all
/// its CPUs. Pooled hosts would take both kinds side by side. There are too many for the tree.
#[test]
fn machines_that_cannot_share_a_host_lower_the_bound() {
    let by_type = |large: i64, small: i64| (0..1700).map(move |item| [large, small][item % 2]);
    let resources = vec![
        (by_type(1, 4).collect(), vec![8; 100]),
        (by_type(15, 2).collect(), vec![16; 100]),
        ((1..=1700).collect(), vec![4000; 100]),
    ];
    let instance = instance(Tiny { profits: by_type(10, 5).collect(), resources });
    assert!(bounds::quick(&instance) > 1500);
    let outcome = after(300, &instance);
    assert_eq!((outcome.profit, outcome.upper_bound), (1000, 1000));
}

/// The knapsacks are cut into items, so that all fit only without any waste.
#[test]
fn a_perfect_packing_of_all_items_is_found() {
    let mut rng = Pcg64Mcg::seed_from_u64(1);
    let mut resource = || {
        let cuts = (0..12).map(|_| (rng.random_range(100..450), rng.random_range(100..450)));
        (cuts.flat_map(|(a, b)| [a, b, 1000 - a - b]).collect(), vec![1000; 12])
    };
    let resources = vec![resource(), resource(), resource()];
    let outcome = after(50, &instance(Tiny { profits: vec![1; 36], resources }));
    assert_eq!(outcome.profit, 36);
}

/// Rules become resources like these: pairs that must be apart, and an item that no knapsack but
/// the first has room for. Vast profits stand for items that must be packed.
#[test]
fn sparse_resources_and_vast_profits_are_handled() {
    const VAST: i64 = 10_000_000_000_000_000;
    let mut tiny = vectors(80, 10, 1);
    tiny.profits[..20].fill(VAST);
    let marking = |items: &[usize]| (0..80).map(|item| items.contains(&item).into()).collect();
    tiny.resources.extend((0..79).map(|item| (marking(&[item, item + 1]), vec![1; 10])));
    tiny.resources.push((marking(&[0]), (0..10).map(|knapsack| (knapsack == 0).into()).collect()));
    let outcome = after(60, &instance(tiny));
    assert!(outcome.solution.assignment()[..20].iter().all(Option::is_some));
    let (optional, bound) = (outcome.profit - 20 * VAST, outcome.upper_bound - 20 * VAST);
    assert!(optional * 100 >= bound * 90, "{optional} of {bound}");
}
