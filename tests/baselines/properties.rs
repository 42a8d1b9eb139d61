//! What holds for every instance. `solve` passes each packing through the independent checker.

use itertools::Itertools;
use mkp_rl::problem::{Instance, Resource};
use mkp_rl::solvers::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::{self, boxed, iterations, load, optimum, run, with};

/// Amounts full of zeros, ties and duplicates, in units of 1, or of about 10^11 with an odd rest.
fn instances(
    resources: usize,
    knapsacks: std::ops::Range<usize>,
) -> impl Strategy<Value = Instance> {
    let units = prop::sample::select(vec![1, 1, 100_000_000_003]);
    let shape = (0..11_usize, knapsacks, prop::sample::select(vec![3_i64, 12, 60]));
    (shape, units.clone(), units).prop_flat_map(
        move |((items, knapsacks, most), profit, weight)| {
            let amounts = move |count, most: i64, unit: i64| {
                vec(
                    (0..=most).prop_map(move |amount| amount * unit + amount * amount % unit),
                    count,
                )
            };
            let resource = (amounts(items, most, weight), amounts(knapsacks, 2 * most, weight))
                .prop_map(|(weights, capacities)| Resource::new("size", weights, capacities));
            (amounts(items, most, profit), vec(resource, resources)).prop_map(
                |(profits, resources)| Instance::with_resources(profits, resources).unwrap(),
            )
        },
    )
}

/// Every baseline, and the settings that take other paths.
fn variants() -> Vec<Box<dyn Solver>> {
    let mut solvers = support::all();
    for orders in ["top-nine", "partial-latin", "latin", "exact-fit"] {
        let orders = format!("orders = '{orders}'");
        solvers.extend([
            boxed::<MultiDpt>(&orders),
            boxed::<Filtering>(&orders),
            boxed::<Mgh>(&orders),
        ]);
    }
    solvers.extend([
        boxed::<Filtering>("filter = 'time-space'"),
        boxed::<MultiDpt>("method = 'dense'"),
        boxed::<Mgh>("improve = false"),
        boxed::<Mthm>("knapsack_order = 'decreasing'"),
        boxed::<Rch>("core_radius = 0.0"),
        boxed::<Rch>("core_by_weight = false; accept_exact_greedy = true; max_states = 2"),
        boxed::<Random>("sampling = 'repair'"),
        boxed::<Ugga>("population = 4; crossover = 0.5; mutation = 0.5; backtracking_steps = 0"),
        boxed::<Gga>("population = 4; crossover = 0.5; mutation = 0.5"),
        boxed::<Hgga>("population = 4; crossover = 0.5; mutation = 0.5"),
        boxed::<Wcga>("population = 4"),
        boxed::<Ga>("population = 4"),
    ]);
    solvers
}

/// The best profit of one knapsack, with the least and the greatest weight that reach it.
fn brute_force(instance: &Instance) -> (i64, i64, i64) {
    let items = instance.profits().iter().zip(instance.weights()).filter(|item| *item.0 > 0);
    let sum = |(profit, weight), item: &(&i64, &i64)| (profit + item.0, weight + item.1);
    let packings = items.powerset().map(|subset| subset.iter().fold((0, 0), sum));
    let best = packings.filter(|p| p.1 <= instance.capacities()[0]).max_set_by_key(|p| p.0);
    (best[0].0, best.iter().min().unwrap().1, best.iter().max().unwrap().1)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_solver_is_feasible_and_never_above_exact(instance in instances(1, 0..7)) {
        let best = optimum(&instance);
        for solver in variants() {
            let outcome = solve(&*solver, &instance, &iterations(30)).unwrap();
            prop_assert!(outcome.profit <= best && best <= outcome.upper_bound, "{}", solver.name());
            // No solver reports a profit that its packing does not have.
            prop_assert_eq!(outcome.trace.last().map_or(0, |last| last.profit), outcome.profit);
        }
    }

    #[test]
    fn so_are_those_for_several_resources(
        instance in (2..4_usize).prop_flat_map(|resources| instances(resources, 0..4))
    ) {
        let best = optimum(&instance);
        let others = [boxed::<Greedy>(""), boxed::<Random>("sampling = 'subset'")];
        for solver in support::assignment_searches().into_iter().chain(others) {
            let outcome = solve(&*solver, &instance, &iterations(80)).unwrap();
            prop_assert!(outcome.profit <= best && best <= outcome.upper_bound, "{}", solver.name());
            prop_assert_eq!(outcome.trace.last().map_or(0, |last| last.profit), outcome.profit);
        }
    }

    #[test]
    fn dpt_agrees_with_brute_force(instance in instances(1, 1..2)) {
        let (best, lightest, heaviest) = brute_force(&instance);
        let is_small = instance.capacities()[0] < 1000;
        for method in ["auto", "lists", "dense"].into_iter().filter(|&m| is_small || m != "dense") {
            for (tracking, weight) in [("least", lightest), ("greatest", heaviest)] {
                let dpt: Dpt = with(&format!("method = '{method}'; tracking = '{tracking}-weight'"));
                let outcome = run(&dpt, &instance);
                prop_assert_eq!((outcome.profit, outcome.upper_bound), (best, best));
                if is_small || tracking == "least" {
                    prop_assert_eq!(load(&instance, &outcome), weight);
                }
            }
        }
    }

    #[test]
    fn ffde_is_first_fit_item_by_item(instance in instances(1, 0..7)) {
        let (profits, weights) = (instance.profits(), instance.weights());
        let cross = |a: usize, b: usize| i128::from(profits[a]) * i128::from(weights[b]);
        let items = (0..profits.len()).filter(|&item| profits[item] > 0);
        let mut rooms = instance.capacities().iter().copied().zip(0..).sorted().collect_vec();
        let mut expected = vec![None; profits.len()];
        for item in items.sorted_by(|&a, &b| cross(b, a).cmp(&cross(a, b))) {
            if let Some((room, knapsack)) = rooms.iter_mut().find(|entry| entry.0 >= weights[item]) {
                *room -= weights[item];
                expected[item] = Some(*knapsack);
            }
        }
        let outcome = run(&Ffde::default(), &instance);
        prop_assert_eq!(outcome.solution.assignment(), expected);
        prop_assert!(run(&Mthm::default(), &instance).profit >= outcome.profit);
    }
}
