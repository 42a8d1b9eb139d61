//! Priced kinds of knapsack.

use itertools::Itertools;
use mkp_rl::problem::{Constraints, Instance, Objective, Resource, Scale};
use mkp_rl::solvers::{Options, Outcome, solve};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::auto;

/// The job of packing items at the least cost, into kinds given as `(capacities, cost, copies)`.
fn cheapest(items: &[[i64; 2]], kinds: &[([i64; 2], i64, usize)]) -> Instance {
    let knapsacks = || kinds.iter().flat_map(|kind| vec![kind; kind.2]);
    let resources = [0, 1].map(|resource| {
        let weights = items.iter().map(|item| item[resource]).collect();
        Resource::new("size", weights, knapsacks().map(|kind| kind.0[resource]).collect())
    });
    Instance::with_resources(vec![0; items.len()], resources.into())
        .and_then(|job| job.with_costs(knapsacks().map(|kind| kind.1).collect(), Scale::WHOLE))
        .and_then(|job| job.with_objective(Objective::Cost))
        .unwrap()
}

fn after(iterations: u64, instance: &Instance) -> Outcome {
    solve(&*auto(), instance, &Options::default().with_iterations(iterations)).unwrap()
}

fn gap(outcome: &Outcome) -> f64 {
    1.0 - outcome.lower_bound.unwrap() as f64 / outcome.minimized.unwrap() as f64
}

/// Each resource alone is cheapest in a lopsided kind, but the items need both alike.
#[test]
fn the_bound_and_the_packing_weigh_the_resources_together() {
    let mut rng = Pcg64Mcg::seed_from_u64(0);
    let items = (0..2_000).map(|_| [0; 2].map(|_| rng.random_range(10..100))).collect_vec();
    let kinds = [([1_500, 600], 95, 400), ([600, 1_500], 95, 400), ([1_000, 1_000], 100, 400)];
    assert!(gap(&after(150, &cheapest(&items, &kinds))) < 0.02);
}

/// The small kind is a little cheaper for its size, but wastes a third of it.
#[test]
fn a_large_kind_is_chosen_where_a_small_one_would_waste_room() {
    let mut rng = Pcg64Mcg::seed_from_u64(1);
    let items = (0..2_000).map(|_| [0; 2].map(|_| rng.random_range(20..60))).collect_vec();
    let kinds = [([100, 100], 999, 2_000), ([2_000, 2_000], 20_000, 100)];
    assert!(gap(&after(150, &cheapest(&items, &kinds))) < 0.02);
}

#[test]
fn a_roomy_job_with_few_choices_for_each_item_gets_a_packing_at_once_and_soon_a_good_one() {
    let mut rng = Pcg64Mcg::seed_from_u64(2);
    let items = (0..5_000).map(|_| [0; 2].map(|_| rng.random_range(10..200))).collect_vec();
    let knapsacks = (0..1_000).collect_vec();
    let choices = |_| Some(knapsacks.sample(&mut rng, 4).copied().collect());
    let rules =
        Constraints { allowed: (0..5_000).map(choices).collect(), ..Constraints::default() };
    let job = cheapest(&items, &[([1_000, 1_000], 1, 1_000)]).with_constraints(rules).unwrap();
    assert!(after(0, &job).minimized.is_some());
    // The items weigh as much as 525 knapsacks hold, and start in nearly all 1,000.
    assert!(after(50, &job).minimized.unwrap() < 700);

    // The same holds with items that may go anywhere, and with pairs that must stay apart.
    let mut rules = job.constraints().clone();
    rules.allowed[..1_000].fill(None);
    rules.apart = (0..2_500).map(|item| vec![item, item + 2_500]).collect();
    assert!(after(50, &job.with_constraints(rules).unwrap()).minimized.unwrap() < 700);
}

#[test]
fn costs_near_the_limit_do_not_stop_a_proof() {
    let weights = vec![953, 998, 371, 449, 620, 894, 202, 668, 987, 464, 968, 298, 235, 984];
    let costs = [100, 270, 560, 320, 180, 30].map(|cost| cost * 1_000_000_000_000_000 + 1);
    let max_items = vec![Some(4), Some(1), None, None, None, Some(1)];
    let job = crate::fewest(weights, vec![2_256, 2_256, 2_256, 2_256, 533, 2_456])
        .with_constraints(Constraints { max_items, ..Constraints::default() })
        .and_then(|job| {
            job.with_costs(costs.into(), Scale::WHOLE)?.with_objective(Objective::Cost)
        });
    assert_eq!(crate::proven(&job.unwrap()).minimized, Some(costs.iter().sum()));
}
