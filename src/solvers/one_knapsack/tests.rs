//! Each search works alone here, as a good start would hide a false bound.

use itertools::Itertools;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::*;
use crate::problem::{Instance, Resource, Solution, check, random};
use crate::solvers::engine::{Incumbent, Meter, Search, Step};
use crate::solvers::{Context, Options};

/// Up to 12 items, often repeated, with amounts from 0 or 1 up to the limit of the totals.
fn tiny(seed: u64) -> Instance {
    let rng = &mut random(seed, 0);
    let ranges = [1, 3, 50, 1000, 1_000_000_000_000, 100_000_000_000_000_000_i64];
    let (items, kinds) = (rng.random_range(1..=12), rng.random_range(1..=16));
    let amounts = |rng: &mut Random| {
        let most = *ranges.choose(rng).unwrap();
        let kinds = (0..kinds).map(|_| rng.random_range(0..=most)).collect_vec();
        kinds.into_iter().cycle().take(items).collect_vec()
    };
    let resources = (0..rng.random_range(2..=6)).map(|_| {
        let weights = amounts(rng);
        let total: i64 = weights.iter().sum();
        Resource::new("", weights, vec![rng.random_range(total / 4..=total)])
    });
    let resources = resources.collect_vec();
    let mut profits = amounts(rng);
    if rng.random() {
        profits.iter_mut().zip(resources[0].weights()).for_each(|(p, w)| *p = *p % 3 + w);
    }
    Instance::with_resources(profits, resources).unwrap()
}

fn optimum(instance: &Instance) -> i64 {
    let total = |set: &[usize], amounts: &[i64]| set.iter().map(|&i| amounts[i]).sum::<i64>();
    let fits = |set: &Vec<usize>| {
        instance.resources().iter().all(|r| total(set, r.weights()) <= r.capacities()[0])
    };
    let sets = (0..instance.item_count()).powerset().filter(fits);
    sets.map(|set| total(&set, instance.profits())).max().unwrap()
}

/// The checked profit and the bound after at most so many steps.
fn run(mut search: impl Search, instance: &Instance, steps: usize) -> (i64, i64) {
    let incumbent = Incumbent::new(Solution::empty(instance.item_count()), 0, |_, _| {});
    let mut meter = Meter::new(Context::start(&Options::default()).budget);
    let mut rng = random(0, 0);
    for _ in 0..steps {
        let step = search.step(&incumbent, &mut rng, &mut meter).unwrap();
        if step == Step::Finished || incumbent.proven.is_raised() {
            break;
        }
    }
    assert_eq!(check(instance, &incumbent.solution()), Ok(incumbent.profit()));
    (incumbent.profit(), incumbent.bound())
}

#[test]
fn branch_and_bound_alone_proves_the_optimum() {
    for seed in 0..if cfg!(debug_assertions) { 400 } else { 30_000 } {
        let instance = tiny(seed);
        let search = BranchAndBound::new(Rc::new(DenseModel::new(&instance)), 1 << 30);
        let optimum = optimum(&instance);
        assert_eq!(run(search, &instance, 1000), (optimum, optimum), "seed {seed}");
    }
}

#[test]
fn tabu_search_alone_finds_most_optima() {
    let found = (0..200).map(tiny).filter(|instance| {
        let search = TabuSearch::new(Rc::new(DenseModel::new(instance)));
        run(search, instance, 12).0 == optimum(instance)
    });
    assert!(found.count() >= 180);
}
