//! In a whole solve, heuristics find most optima first and would hide a false bound. Here the tree
//! works alone.

use proptest::prelude::*;

use super::*;
use crate::problem::{Resource, Solution, check, random};
use crate::solvers::brute_force::{seeded, tiny};
use crate::solvers::lp::prices;
use crate::solvers::reduce::Reduced;
use crate::solvers::{Context, Options, bounds};

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn the_tree_alone_proves_the_optimum(
        tiny in prop_oneof![3 => tiny(11, 1), 1 => tiny(10, 2)],
        dives: bool,
        // Tiny instances postpone a node only after the shortest dive.
        dive_length in prop::sample::select(vec![1, PROOF_DIVE_LENGTH]),
        // Trees that take turns at one proof stand for threads.
        trees in 1..=3_u64,
        // So little memory makes the tables coarse, and waiting nodes lose their programs.
        memory in prop::sample::select(vec![1 << 16, 1 << 30]),
    ) {
        let resources = tiny.resources.iter().cloned().map(|(w, c)| Resource::new("", w, c));
        let original = Instance::with_resources(tiny.profits.clone(), resources.collect()).unwrap();
        let reduced = Reduced::new(&original);
        let instance = &reduced.instance;
        let options = Options { memory_limit: memory, ..Options::default() };
        let mut meter = Meter::new(Context::start(&options).budget);
        let incumbent = Incumbent::new(Solution::empty(instance.item_count()), 0, |_, _| {});
        incumbent.tighten(bounds::linear(instance));
        let prices = prices::pooled(instance, &mut meter);
        let proof = Arc::default();
        let tree = |seed| Tree::new(instance, &prices, &incumbent, memory, random(seed, 0));
        let mut trees: Vec<_> = (0..trees).map(|seed| tree(seed).unwrap().sharing(&proof)).collect();
        trees.iter_mut().for_each(|tree| tree.proof_dive_length = dive_length);

        let optimum = tiny.optimum();
        while !incumbent.proven.is_raised() {
            for tree in &mut trees {
                tree.prove(&mut meter).unwrap();
                if dives {
                    tree.dive(&mut meter).unwrap();
                }
            }
            prop_assert!(reduced.original_profit(incumbent.bound()) >= optimum);
            prop_assert!(meter.spent() < 1_000_000_000, "the search does not end");
        }
        let solution = reduced.original_solution(&original, &incumbent.solution());
        prop_assert_eq!(check(&original, &solution), Ok(optimum));
    }
}

#[test]
fn the_bound_waits_for_every_part_of_a_round() {
    let instance = Instance::new(vec![6; 4], vec![3; 4], vec![5, 5]).unwrap();
    let mut meter = Meter::new(Context::start(&Options::default()).budget);
    let incumbent = Incumbent::new(Solution::empty(4), 0, |_, _| {});
    incumbent.tighten(20);
    let prices = prices::pooled(&instance, &mut meter);
    let Tree { root, proof, .. } =
        Tree::new(&instance, &prices, &incumbent, 1 << 20, random(0, 0)).unwrap();
    let claim = || proof.claim(&root, 1.0, &incumbent).unwrap().map(|(_, target)| target);

    assert_eq!((claim(), claim()), (Some(20), None));
    proof.share(|| Some(root.clone()));
    proof.close(0, &incumbent);
    assert_eq!((incumbent.bound(), claim()), (20, Some(20)));
    proof.close(0, &incumbent);
    assert_eq!(incumbent.bound(), 19);
}

/// Each capacity is the sum of three weights, so all items fit, though in few ways. Unlike on tiny
/// instances, the program is fractional, and dives fail.
#[test]
fn hard_nodes_lose_no_packing() {
    for seed in 0..40 {
        let mut rng = random(seed, 0);
        let weights: Vec<i64> = (0..27).map(|_| rng.random_range(100..350)).collect();
        let capacities = weights.chunks(3).map(|triple| triple.iter().sum()).collect();
        let instance = Instance::new(weights.clone(), weights, capacities).unwrap();
        let optimum = instance.profits().iter().sum();
        let mut meter = Meter::new(Context::start(&Options::default()).budget);
        let incumbent = Incumbent::new(Solution::empty(27), optimum - 1, |_, _| {});
        incumbent.tighten(optimum);
        let prices = prices::pooled(&instance, &mut meter);
        let mut tree = Tree::new(&instance, &prices, &incumbent, 1 << 30, rng).unwrap();
        tree.proof_dive_length = 1;
        while !incumbent.proven.is_raised() {
            tree.prove(&mut meter).unwrap();
        }
        assert_eq!(check(&instance, &incumbent.solution()), Ok(optimum), "seed {seed}");
    }
}
