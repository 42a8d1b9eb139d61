//! Seeds, threads, and the limits on iterations, time and memory.

use std::sync::Arc;
use std::time::Duration;

use mkp_rl::problem::{Family, Generator, Instance};
use mkp_rl::solvers::*;

use crate::support::{self, boxed, generated, iterations, run, with};

/// Subset sums of large even weights and an odd capacity, which no bound settles.
fn hard_knapsack() -> Instance {
    let mut generator = Generator::new(Family::SubsetSum, 80, 1);
    generator.max_weight = 100_000_000_000;
    let drawn = generator.generate(1, 0).unwrap();
    let weights: Vec<i64> = drawn.weights().iter().map(|weight| 2 * weight).collect();
    support::instance(&weights, &weights, &[2 * drawn.capacities()[0] + 1])
}

#[test]
fn a_seed_fixes_a_search_and_the_iterations_are_counted() {
    let instance = generated(Family::Weak, 60, 12, 0);
    for solver in support::searches() {
        let run = |seed| solve(&*solver, &instance, &iterations(300).with_seed(seed)).unwrap();
        let (first, again, other) = (run(1), run(1), run(2));
        assert_eq!(first.solution, again.solution, "{}", solver.name());
        assert_ne!(first.solution, other.solution, "{}", solver.name());
        assert_eq!(first.iterations, Some(300), "{}", solver.name());
        assert!(first.trace.len() > 1, "{}", solver.name());
    }
}

#[test]
fn threads_do_not_change_the_best_order() {
    let mut options = Options::default();
    options.threads = 4;
    for (family, index) in [(Family::Uncorrelated, 0), (Family::SubsetSum, 1), (Family::Strong, 2)]
    {
        let instance = generated(family, 80, 8, index);
        for solver in
            [boxed::<MultiDpt>(""), boxed::<Filtering>("orders = 'latin'"), boxed::<Mgh>("")]
        {
            let parallel = solve(&*solver, &instance, &options).unwrap();
            assert_eq!(parallel.solution, run(&*solver, &instance).solution, "{}", solver.name());
        }
    }
}

#[test]
fn with_no_time_every_solver_returns_after_one_iteration_or_one_look_at_the_clock() {
    // Hundreds of items in each knapsack, which FillUndominated could never test in full.
    let instance = generated(Family::Strong, 10_000, 10, 0);
    let options = Options::default().with_time_limit(Duration::ZERO);
    for solver in support::all() {
        let outcome = solve(&*solver, &instance, &options).unwrap();
        assert!(outcome.iterations.is_none_or(|count| count == 1), "{}", solver.name());
        assert!(outcome.profit > outcome.upper_bound / 2 || solver.name() == "random");
        let is_single_pass = ["greedy", "ffde"].contains(&solver.name());
        let is_search = support::searches().iter().any(|search| search.name() == solver.name());
        assert_eq!(outcome.note.is_some(), !is_single_pass && !is_search, "{}", solver.name());
    }
}

#[test]
fn with_no_time_greedy_still_fills_knapsacks_of_several_resources() {
    for family in [Family::Machines, Family::Vectors] {
        let instance = generated(family, 2_000, 200, 0);
        let options = Options::default().with_time_limit(Duration::ZERO);
        let hurried = solve(&Greedy::default(), &instance, &options).unwrap();
        assert!(hurried.note.unwrap().contains("after 1 of 200"));
        assert!(10 * hurried.profit > 8 * run(&Greedy::default(), &instance).profit);
    }
}

#[test]
fn a_stop_request_ends_an_endless_search_with_its_best_packing() {
    let instance = generated(Family::Weak, 60, 12, 0);
    for solver in support::searches() {
        let mut options = iterations(u64::MAX - 1);
        let stop = options.stop.clone();
        options.observer = Some(Arc::new(move |_| stop.raise()));
        let outcome = solve(&*solver, &instance, &options).unwrap();
        assert!(outcome.profit > 0 && outcome.iterations.unwrap() < 1000, "{}", solver.name());
    }
}

#[test]
fn dpt_names_the_limit_that_stopped_it_and_claims_no_optimum() {
    let instance = hard_knapsack();
    let mut little_memory = Options::default();
    little_memory.memory_limit = 1 << 20;
    let little_time = Options::default().with_time_limit(Duration::from_millis(5));
    for (settings, options, limit) in [
        ("", &little_memory, "memory limit"),
        ("method = 'dense'", &Options::default(), "memory limit"),
        ("", &little_time, "time limit"),
    ] {
        let outcome = solve(&with::<Dpt>(settings), &instance, options).unwrap();
        assert!(outcome.profit >= run(&Ffde::default(), &instance).profit && !outcome.is_optimal());
        assert!(outcome.note.unwrap().contains(limit));
    }
}

#[test]
fn a_population_shrinks_to_the_memory_limit() {
    let instance = generated(Family::Weak, 1000, 10, 0);
    let mut options = iterations(20);
    options.memory_limit = 50_000;
    for solver in [boxed::<Pso>(""), boxed::<Ga>(""), boxed::<Gga>(""), boxed::<Wcga>("")] {
        let note = solve(&*solver, &instance, &options).unwrap().note.unwrap();
        assert!(note.contains("memory limit cut the population"), "{note}");
    }
}

#[test]
fn a_search_ends_once_everything_is_packed() {
    let instance = support::instance(&[1, 1], &[1, 1], &[2, 2]);
    for solver in support::searches() {
        let outcome = solve(&*solver, &instance, &iterations(u64::MAX - 1)).unwrap();
        assert_eq!((outcome.profit, outcome.upper_bound), (2, 2), "{}", solver.name());
    }
}

#[test]
fn a_thousand_equal_knapsacks_are_no_trouble() {
    let instance = Generator::new(Family::Ri, 50, 1000).with_capacity(10.0).generate(0, 0).unwrap();
    let exact_fit = boxed::<MultiDpt>("orders = 'exact-fit'");
    for solver in support::all().into_iter().chain([exact_fit]) {
        let outcome = solve(&*solver, &instance, &iterations(2000)).unwrap();
        assert!(outcome.is_optimal(), "{}", solver.name());
    }
}
