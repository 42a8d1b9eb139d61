//! Proofs and bounds against enumeration, a textbook dynamic program and known answers.

use mkp_rl::problem::{Family, Generator, Instance, Resource, Solution};
use mkp_rl::solvers::{Context, Found, Options, SolveError, Solver, bounds, solve};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::brute_force::{Tiny, seeded, tiny};
use crate::{auto, proven};

fn instance(tiny: &Tiny) -> Instance {
    let resources = tiny.resources.iter().cloned().map(|(w, c)| Resource::new("weight", w, c));
    Instance::with_resources(tiny.profits.clone(), resources.collect()).unwrap()
}

/// Packs nothing, and gives the surrogate bound.
struct Surrogate;

impl Solver for Surrogate {
    fn name(&self) -> &str {
        "surrogate"
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        let mut found = Found::from(Solution::empty(instance.item_count()));
        found.upper_bound = Some(bounds::surrogate(instance, &context.budget));
        Ok(found)
    }
}

fn surrogate(instance: &Instance) -> i64 {
    solve(&Surrogate, instance, &Options::default()).unwrap().upper_bound
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn exact_matches_brute_force(tiny in prop_oneof![tiny(11, 1), tiny(10, 2), tiny(9, 3)]) {
        let (instance, optimum) = (instance(&tiny), tiny.optimum());
        let outcome = proven(&instance);
        prop_assert_eq!(outcome.profit, optimum);
        for progress in outcome.trace {
            prop_assert!(progress.upper_bound >= Some(optimum));
        }
        prop_assert!((optimum..=bounds::linear(&instance)).contains(&surrogate(&instance)));
    }

    #[test]
    fn auto_matches_brute_force(tiny in prop_oneof![tiny(10, 1), tiny(9, 2)], threads in 1..3_usize) {
        let mut options = Options::default().with_iterations(20_000);
        options.threads = threads;
        let outcome = solve(&*auto(), &instance(&tiny), &options).unwrap();
        prop_assert_eq!((outcome.profit, outcome.upper_bound), (tiny.optimum(), tiny.optimum()));
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    /// Correlated items make lists long enough for pairing and the cardinality bound.
    #[test]
    fn one_knapsack_matches_the_dense_dynamic_program(
        items in vec((1..400_i64, 0..8_i64), 30..120),
        offset in prop::sample::select(vec![-40, 0, 40]),
        spread in prop::sample::select(vec![0, 1, 10]),
        percent in 5..95_i64,
    ) {
        let weights: Vec<_> = items.iter().map(|item| item.0 + 40).collect();
        let profits: Vec<_> = items.iter().map(|item| item.0 + 40 + offset + item.1 * spread).collect();
        let capacity = weights.iter().sum::<i64>() * percent / 100;
        let mut best = vec![0; capacity as usize + 1];
        for (&profit, &weight) in profits.iter().zip(&weights) {
            for room in (weight as usize..best.len()).rev() {
                best[room] = best[room].max(best[room - weight as usize] + profit);
            }
        }
        let instance = Instance::new(profits, weights, vec![capacity]).unwrap();
        prop_assert_eq!(proven(&instance).profit, best[capacity as usize]);
    }
}

#[test]
fn the_bounds_differ_where_pooling_and_cutting_help() {
    // Pooled, the knapsacks hold three and a third items; apart, one each.
    let instance = Instance::new(vec![6; 4], vec![3; 4], vec![5, 5]).unwrap();
    assert_eq!((bounds::linear(&instance), surrogate(&instance)), (20, 18));
    assert_eq!(proven(&instance).profit, 12);
}

#[test]
fn the_order_of_items_and_the_seed_do_not_change_the_optimum() {
    for family in [Family::Uncorrelated, Family::Weak, Family::Strong, Family::SubsetSum] {
        for knapsacks in [6, 9, 12, 18] {
            let forward = Generator::new(family, 36, knapsacks).generate(5, 0).unwrap();
            let reversed = |amounts: &[i64]| amounts.iter().rev().copied().collect();
            let [profits, weights, capacities] =
                [forward.profits(), forward.weights(), forward.capacities()].map(reversed);
            let backward = Instance::new(profits, weights, capacities).unwrap();
            let options = Options::default().with_seed(9).with_iterations(20_000);
            let outcome = solve(&*auto(), &backward, &options).unwrap();
            let optimum = proven(&forward).profit;
            assert_eq!((outcome.profit, outcome.upper_bound), (optimum, optimum));
        }
    }
}

#[test]
fn easy_families_are_proven() {
    let generators = [
        (Generator::new(Family::Li, 50, 5).with_capacity(10.0), 300),
        (Generator::new(Family::Uniform, 200, 1).with_capacity(25.0), 50),
        (Generator::new(Family::Weak, 100_000, 10), 1),
        (Generator::new(Family::Parcels, 20, 3), 10),
    ];
    for (generator, count) in generators {
        for index in 0..count {
            proven(&generator.generate(3, index).unwrap());
        }
    }
}

#[test]
fn symmetry_does_not_slow_the_proof() {
    // Two items of weight 4 or 5 fit in each knapsack, and never three.
    let weights = (0..52).map(|item| 4 + item % 2).collect();
    assert_eq!(proven(&Instance::new(vec![1; 52], weights, vec![11; 20]).unwrap()).profit, 40);
    let amounts: Vec<_> = (51..=100).collect();
    let roomy = Instance::new(amounts.clone(), amounts, vec![100; 1000]).unwrap();
    assert_eq!(proven(&roomy).profit, (51..=100).sum::<i64>());
}
