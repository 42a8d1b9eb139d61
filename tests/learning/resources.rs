//! The families with several resources, and the policy on them.

use std::time::Duration;

use mkp_rl::env::{Env, EnvError, Rules};
use mkp_rl::policy::{Model, Policy};
use mkp_rl::problem::{Constraints, Family, Generator, Instance, Objective, Resource, Solution};
use mkp_rl::solvers::{Greedy, Options, Solver, solve};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::brute_force::seeded;
use crate::common::project_file;

fn generated(family: Family, items: usize, knapsacks: usize, resources: usize) -> Vec<Instance> {
    let generator = Generator::new(family, items, knapsacks).with_resources(resources);
    (0..6).map(|index| generator.generate(4242, index).unwrap()).collect()
}

fn total(solver: &dyn Solver, instances: &[Instance]) -> f64 {
    let profit = |instance| solve(solver, instance, &Options::default()).unwrap().profit as f64;
    instances.iter().map(profit).sum()
}

/// Whether no item that is left out fits any knapsack.
fn is_maximal(instance: &Instance, solution: &Solution) -> bool {
    let fits = |item: usize, knapsack: usize| {
        instance.resources().iter().all(|resource| {
            let inside = solution.packed().filter(|&(_, home)| home == knapsack);
            let load: i64 = inside.map(|(other, _)| resource.weights()[other]).sum();
            load + resource.weights()[item] <= resource.capacities()[knapsack]
        })
    };
    let mut left_out = (0..instance.item_count()).filter(|&i| solution.assignment()[i].is_none());
    left_out.all(|item| (0..instance.knapsack_count()).all(|knapsack| !fits(item, knapsack)))
}

#[test]
fn machines_are_priced_by_their_amounts() {
    for instance in generated(Family::Machines, 50, 4, 3) {
        let [cpu, memory, disk] = instance.resources() else { panic!("three resources") };
        assert_eq!([cpu, memory, disk].map(|r| r.capacities()[3]), [32, 128, 2000]);
        for (item, &profit) in instance.profits().iter().enumerate() {
            let [cpu, memory, disk] = [cpu, memory, disk].map(|r| r.weights()[item] as f64);
            assert!([1.0, 2.0, 4.0, 8.0].contains(&(memory / cpu)));
            let price = 30.0 * cpu + 4.0 * memory + disk / 10.0;
            assert!((profit as f64 - price).abs() <= 0.2 * price + 0.5);
        }
    }
}

#[test]
fn vectors_and_chu_beasley_have_their_shares_of_the_total_weight() {
    let shares = |instances: Vec<Instance>| -> Vec<f64> {
        let resources = instances.iter().flat_map(Instance::resources);
        resources
            .map(|r| r.capacities()[0] as f64 / r.weights().iter().sum::<i64>() as f64)
            .collect()
    };
    let of_vectors = shares(generated(Family::Vectors, 60, 5, 7));
    assert!(of_vectors.len() == 6 * 7 && of_vectors.iter().all(|s| (0.079..0.12).contains(s)));
    for share in shares(generated(Family::ChuBeasley, 60, 1, 30)) {
        assert!([0.25, 0.5, 0.75].iter().any(|quarters| (share - quarters).abs() < 1e-3));
    }
}

#[test]
fn a_number_of_resources_that_cannot_be_drawn_is_refused() {
    for (family, resources, cause) in [
        (Family::Weak, 2, "choose machines"),
        (Family::Vectors, 0, "not 0"),
        (Family::Machines, 129, "not 129"),
    ] {
        let error = Generator::new(family, 5, 1).with_resources(resources).generate(0, 0);
        assert!(error.unwrap_err().to_string().contains(cause), "{family:?}");
    }
}

#[test]
fn the_shipped_policy_beats_one_of_version_1_on_every_family() {
    let old = Model::load(project_file("tests/fixtures/v1/resources.safetensors")).unwrap();
    let old = Policy::new(old);
    for (instances, factor) in [
        (generated(Family::Machines, 50, 4, 3), 1.01),
        (generated(Family::Vectors, 60, 6, 5), 1.01),
        (generated(Family::ChuBeasley, 100, 1, 10), 1.001),
    ] {
        assert!(total(&Policy::shipped(), &instances) > factor * total(&old, &instances));
    }
}

#[test]
fn the_policy_takes_the_most_resources_and_more_items_than_its_window() {
    for instances in [generated(Family::Vectors, 40, 3, 128), generated(Family::Vectors, 400, 2, 3)]
    {
        let instances = &instances[..1];
        assert!(total(&Policy::shipped(), instances) > total(&Greedy::default(), instances));
    }
}

#[test]
fn a_rollout_that_is_cut_short_is_completed_greedily() {
    let options = Options::default().with_time_limit(Duration::ZERO);
    for resources in [1, 3] {
        let instance = &generated(Family::Vectors, 400, 12, resources)[0];
        let outcome = solve(&Policy::shipped(), instance, &options).unwrap();
        assert!(outcome.note.unwrap().contains("greedily"));
        assert!(is_maximal(instance, &outcome.solution));
    }
}

#[test]
fn an_episode_refuses_rules_and_other_objectives() {
    let plain = Instance::new(vec![1, 1], vec![1, 1], vec![2]).unwrap();
    let mut constraints = Constraints::default();
    constraints.apart.push(vec![0, 1]);
    let refusal = |instance: Instance| Env::try_new(&instance, Rules::default()).unwrap_err();
    assert_eq!(
        refusal(plain.clone().with_constraints(constraints).unwrap()),
        EnvError::Constraints
    );
    assert_eq!(refusal(plain.with_objective(Objective::Knapsacks).unwrap()), EnvError::Objective);
}

/// Instances whose amounts are often zero, and otherwise of any magnitude.
fn ill_scaled() -> impl Strategy<Value = Instance> {
    let amounts = |count| vec(prop_oneof![Just(0), 0..3_i64, 0..1000_i64, 0..1_i64 << 54], count);
    (1..40_usize, 1..4_usize, 2..6_usize).prop_flat_map(move |(items, knapsacks, resources)| {
        let resource = (amounts(items), amounts(knapsacks))
            .prop_map(|(weights, capacities)| Resource::new("resource", weights, capacities));
        (amounts(items), vec(resource, resources))
            .prop_map(|(profits, resources)| Instance::with_resources(profits, resources).unwrap())
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_rollout_leaves_out_nothing_that_fits(instance in ill_scaled()) {
        let outcome = solve(&Policy::shipped(), &instance, &Options::default()).unwrap();
        prop_assert!(outcome.note.is_none() && is_maximal(&instance, &outcome.solution));
    }
}
