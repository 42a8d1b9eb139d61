//! Instances on which the pooled knapsack says little: fine numbers, few items to a knapsack, and
//! more kinds than the tree takes.

use mkp_rl::problem::{Family, Generator, Instance};
use mkp_rl::solvers::{Exact, Ffde, Options, solve};

use crate::auto;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::proven;

#[test]
fn profits_with_all_the_digits_of_a_float_are_proven() {
    for seed in 0..4 {
        let coarse = Generator::new(Family::Uncorrelated, 30, 8).generate(seed, 0).unwrap();
        // The last digits add up to less than one coarse unit.
        let (unit, mut rng) = (60_000_000_000_000, Pcg64::seed_from_u64(seed));
        let profits = coarse.profits().iter().map(|p| p * unit + rng.random_range(0..unit / 30));
        let (weights, capacities) = (coarse.weights().to_vec(), coarse.capacities().to_vec());
        let fine = Instance::new(profits.collect(), weights, capacities).unwrap();
        assert_eq!(proven(&fine).profit / unit, proven(&coarse).profit);
    }
}

#[test]
fn counting_proves_two_items_to_a_knapsack() {
    let mut rng = Pcg64::seed_from_u64(0);
    let weights = (0..2_000).map(|_| rng.random_range(340_000..450_000)).collect();
    let instance = Instance::new(vec![1; 2_000], weights, vec![1_000_000; 500]).unwrap();
    assert_eq!(proven(&instance).profit, 1_000);
}

#[test]
fn many_knapsacks_end_close_to_a_bound_that_pooling_misses() {
    let mut generator = Generator::new(Family::Weak, 3_000, 1_200);
    (generator.min_weight, generator.max_weight) = (10_000, 1_000_000);
    let instance = generator.generate(0, 0).unwrap();
    let options = Options::default().with_iterations(250);
    let outcome = solve(&Exact::default(), &instance, &options).unwrap();
    assert!(
        outcome.profit as f64 > 0.99 * outcome.upper_bound as f64,
        "{:?}",
        outcome.trace.last()
    );
    let ffde = solve(&Ffde::default(), &instance, &options).unwrap();
    assert!((outcome.profit as f64) < 0.98 * ffde.upper_bound as f64);
}

#[test]
fn threads_reach_the_same_optimum_in_little_memory() {
    for seed in 0..4 {
        let instance = Generator::new(Family::Weak, 36, 12).generate(seed, 0).unwrap();
        let mut options = Options::default().with_iterations(20_000);
        (options.threads, options.memory_limit) = (3, 8 << 20);
        let outcome = solve(&*auto(), &instance, &options).unwrap();
        let optimum = proven(&instance).profit;
        assert_eq!((outcome.profit, outcome.upper_bound), (optimum, optimum));
    }
}
