//! Jobs beyond brute force, whose optimum is known by construction.

use itertools::Itertools;
use mkp_rl::problem::{Constraints, Family, Generator, Instance, Objective, Resource, Scale};
use mkp_rl::solvers::{Exact, Greedy, Options, solve};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::{auto, fewest, proven};

/// Weights that fill so many knapsacks exactly, three each and in order.
fn triplets(knapsacks: usize, capacity: i64, rng: &mut Pcg64Mcg) -> Vec<i64> {
    let triplet = |_| {
        let first = rng.random_range(capacity * 38 / 100..capacity * 49 / 100);
        let second = rng.random_range(capacity / 4..(capacity - first) / 2);
        [first, second, capacity - first - second]
    };
    (0..knapsacks).flat_map(triplet).collect()
}

#[test]
fn triplets_are_packed_without_waste() {
    let weights = triplets(20, 1000, &mut Pcg64Mcg::seed_from_u64(0));
    let outcome = proven(&fewest(weights, vec![1000; 60]));
    assert_eq!((outcome.minimized, outcome.lower_bound), (Some(20), Some(20)));
    let values = outcome.trace.iter().filter_map(|progress| progress.minimized).collect_vec();
    assert!(values[0] > 20 && values.is_sorted_by(|a, b| a >= b), "{values:?}");
}

#[test]
fn several_resources_are_packed_without_waste() {
    let mut rng = Pcg64Mcg::seed_from_u64(1);
    let resources =
        (0..3).map(|_| Resource::new("size", triplets(12, 100, &mut rng), vec![100; 36]));
    let instance = Instance::with_resources(vec![0; 36], resources.collect()).unwrap();
    assert_eq!(proven(&instance.with_objective(Objective::Knapsacks).unwrap()).minimized, Some(12));
}

#[test]
fn the_cheapest_knapsacks_are_not_the_fewest() {
    let capacities = [vec![100; 9], vec![30; 30]].concat();
    let costs = [vec![50; 9], vec![12; 30]].concat();
    let instance = fewest([vec![60; 2], vec![10; 23]].concat(), capacities);
    let instance = instance.with_costs(costs, Scale::WHOLE).unwrap();
    assert_eq!(proven(&instance).minimized, Some(4));
    // Two large ones are needed, and take 8 small items. The other 15 go three to a small one.
    assert_eq!(proven(&instance.with_objective(Objective::Cost).unwrap()).minimized, Some(160));
}

#[test]
fn hundreds_of_lists_and_sets_are_no_obstacle() {
    // Item `i` belongs in knapsack `i % 40`, and no rule is against that.
    let (mut rng, items, knapsacks) = (Pcg64Mcg::seed_from_u64(2), 320, 40);
    let pairs =
        std::iter::repeat_with(|| vec![rng.random_range(0..items), rng.random_range(0..items)]);
    let apart = pairs.filter(|pair| pair[0] % knapsacks != pair[1] % knapsacks).take(600).collect();
    let allowed = (0..items).map(|item| {
        let mut others = (0..knapsacks).collect_vec();
        others.shuffle(&mut rng);
        Some([&others[..8], &[item % knapsacks]].concat())
    });
    let rules = Constraints { apart, allowed: allowed.collect(), ..Constraints::default() };
    let instance = Instance::new(vec![1; items], vec![1; items], vec![8; knapsacks]).unwrap();
    let instance = instance.with_constraints(rules).unwrap();
    assert_eq!(proven(&instance).profit, 320);
    assert_eq!(proven(&instance.with_objective(Objective::Knapsacks).unwrap()).minimized, Some(40));
}

#[test]
fn thousands_of_distinct_weights_come_close_to_the_bound() {
    let mut rng = Pcg64Mcg::seed_from_u64(3);
    let weights = (0..5_000).map(|_| rng.random_range(200_000..1_000_000)).collect();
    let instance = fewest(weights, vec![1_500_000; 5_000]);
    let outcome = solve(&*auto(), &instance, &Options::default().with_iterations(30)).unwrap();
    let (used, bound) = outcome.minimized.zip(outcome.lower_bound).unwrap();
    assert!(used * 1000 <= bound * 1005, "{used} against {bound}");
}

#[test]
fn rounding_packs_and_bounds_what_first_fit_and_the_total_weight_cannot() {
    // No four fit together, and few threes. Dual-feasible functions do not see how few.
    let mut rng = Pcg64Mcg::seed_from_u64(5);
    let weights = (0..5_000).map(|_| rng.random_range(300_000..450_000)).collect_vec();
    let by_weight = weights.iter().sum::<i64>() / 1_000_000 + 1;
    let options = Options::default().with_iterations(500);
    let outcome = solve(&*auto(), &fewest(weights, vec![1_000_000; 2_500]), &options).unwrap();
    let (used, bound) = outcome.minimized.zip(outcome.lower_bound).unwrap();
    assert!(bound > by_weight + 200 && used * 1000 <= bound * 1001, "{used} against {bound}");
}

#[test]
fn thousands_of_items_with_several_resources_leave_little_room() {
    for (resources, percent) in [(2, 101), (3, 104), (5, 115)] {
        let mut rng = Pcg64Mcg::seed_from_u64(6);
        let mut weights = || (0..2_000).map(|_| rng.random_range(20..=100)).collect();
        let resources = (0..resources).map(|_| Resource::new("size", weights(), vec![300; 1_000]));
        let instance = Instance::with_resources(vec![0; 2_000], resources.collect()).unwrap();
        let instance = instance.with_objective(Objective::Knapsacks).unwrap();
        let outcome = solve(&*auto(), &instance, &Options::default().with_iterations(60)).unwrap();
        let (used, bound) = outcome.minimized.zip(outcome.lower_bound).unwrap();
        assert!(used * 100 <= bound * percent, "{used} against {bound}");
    }
}

#[test]
fn a_seed_and_an_iteration_limit_fix_the_packing() {
    let apart = (0..30).map(|item| vec![item, item + 30]).collect();
    let instance = Generator::new(Family::Weak, 60, 10).generate(0, 0).unwrap();
    let instance =
        instance.with_constraints(Constraints { apart, ..Constraints::default() }).unwrap();
    let options = Options::default().with_seed(4).with_iterations(60);
    let [first, second] = [(); 2].map(|()| solve(&Exact::default(), &instance, &options).unwrap());
    assert_eq!((first.solution, first.upper_bound), (second.solution, second.upper_bound));
}

#[test]
fn a_tidy_answer_opens_no_knapsack_needlessly() {
    let weights = [triplets(8, 100, &mut Pcg64Mcg::seed_from_u64(4)), vec![0]].concat();
    let instance = Instance::new([vec![1; 24], vec![0]].concat(), weights, vec![100; 24]).unwrap();
    let mut options = Options::default();
    options.tidy = true;
    for solver in [&*auto(), &Greedy::default()] {
        let solution = solve(solver, &instance, &options).unwrap().solution;
        assert_eq!((solution.packed().count(), solution.used_knapsacks()), (25, (0..8).collect()));
    }
}

#[test]
fn bins_cut_into_six_pieces_are_put_together_again() {
    for seed in 0..5 {
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let pieces = |_| {
            let cuts = (0..5).map(|_| rng.random_range(1..10_000)).chain([0, 10_000]).sorted();
            cuts.tuple_windows().map(|(start, end)| end - start).collect_vec()
        };
        let job = fewest((0..30).flat_map(pieces).collect(), vec![10_000; 60]);
        let outcome = solve(&*auto(), &job, &Options::default().with_iterations(50)).unwrap();
        assert_eq!(outcome.minimized, Some(30), "seed {seed}");
    }
}

#[test]
fn a_rule_that_hardly_binds_costs_next_to_nothing() {
    let mut rng = Pcg64Mcg::seed_from_u64(3);
    let weights = (0..6_000).map(|_| rng.random_range(200_000..500_000)).collect();
    let job = fewest(weights, vec![1_000_000; 3_000]);
    let bins = |rules: Constraints| {
        let job = job.clone().with_constraints(rules).unwrap();
        solve(&*auto(), &job, &Options::default().with_iterations(500)).unwrap().minimized.unwrap()
    };
    let free = bins(Constraints::default());
    let mut allowed = vec![None; 6_000];
    allowed[..2].fill(Some(vec![5, 7]));
    for rules in [
        Constraints { apart: vec![vec![0, 1]], ..Constraints::default() },
        Constraints { max_items: vec![Some(100); 3_000], ..Constraints::default() },
        Constraints { allowed, ..Constraints::default() },
    ] {
        assert!(bins(rules) <= free + 3);
    }
}
