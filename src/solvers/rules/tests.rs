//! The parts that proofs rest on, each alone against brute force.

use itertools::Itertools;

use super::bin::Bin;
use super::brute_force::{optimum, tiny};
use super::fleet::Fleet;
use super::incumbent::Incumbent;
use super::model::RuleModel;
use super::rounding::Grid;
use super::stock::Stock;
use super::tree::Tree;
use crate::problem::{Constraints, Instance, Resource, random};
use crate::solvers::engine::{Meter, Search};
use crate::solvers::{Context, Exact, Options, Status, solve};

#[test]
fn the_tree_needs_no_first_packing_and_no_quick_bound() {
    let context = Context::start(&Options::default());
    for seed in 0..2_000 {
        let instance = tiny(seed);
        let Ok(model) = RuleModel::new(&instance) else { continue };
        let incumbent = Incumbent::unpacked(&model, &context);
        incumbent.offer_bins(&model, &[]);
        let mut tree = Tree::new(&model, usize::MAX).unwrap();
        let (mut rng, mut meter) = (random(seed, 0), Meter::new(context.budget.clone()));
        for _ in (0..100_000).take_while(|_| !incumbent.proven.is_raised()) {
            tree.step(&incumbent, &mut rng, &mut meter).unwrap();
        }
        assert!(incumbent.proven.is_raised(), "seed {seed}");
        let loss = incumbent.solution().map(|_| incumbent.loss());
        let value = if model.minimizes { loss } else { loss.map(|l| model.total_profit() - l) };
        assert_eq!(value, optimum(&instance), "seed {seed}");
    }
}

#[test]
fn no_grid_raises_the_optimum() {
    let mut compared = 0;
    for seed in 0..2_000 {
        let instance = tiny(seed).with_constraints(Constraints::default()).unwrap();
        let model = RuleModel::new(&instance).ok().filter(|m| m.minimizes && m.dimensions() == 1);
        let Some((model, best)) = model.and_then(|model| Some((model, optimum(&instance)?))) else {
            continue;
        };
        let weights = model.groups.iter().map(|group| group.weights[0]).sorted().collect_vec();
        let bins = Bin::spare(&model, &[]).collect_vec();
        let capacities = bins.iter().map(|bin| bin.rooms[0]).collect_vec();
        let costs = bins.iter().map(|bin| model.kinds[bin.kind].cost).collect_vec();
        let span = capacities.iter().copied().fold(1, i64::max);
        for steps in [1, 2, 3, 5, 12] {
            let rounded = Grid { span, steps }
                .job(weights.iter().copied(), &capacities, costs.clone())
                .unwrap();
            assert!(optimum(&rounded).is_some_and(|cost| cost <= best), "seed {seed}");
            compared += 1;
        }
    }
    assert!(compared > 1_000);
}

#[test]
fn the_stock_finds_the_first_free_kind_that_holds_a_group() {
    // Floats cannot tell amounts near the large base apart.
    for base in [0, 1 << 53] {
        let amounts = |count, step: i64| (0..count).map(|n| base + n * step % 23).collect_vec();
        let resources =
            [(3, 5), (7, 11)].map(|(a, b)| Resource::new("size", amounts(200, a), amounts(100, b)));
        let instance = Instance::with_resources(vec![1; 200], resources.into()).unwrap();
        let model = RuleModel::new(&instance).unwrap();
        let mut free = model.supplies();
        let mut stock = Stock::new(&model.kinds, free.clone());
        for group in &model.groups {
            let first = (0..free.len()).find(|&kind| free[kind] > 0 && model.admits(kind, group));
            assert_eq!(stock.first_for(group, None), first);
            if let Some(kind) = first {
                free[kind] -= 1;
                stock.take(kind);
            }
        }
    }
}

/// The instance with copies of its first two knapsacks, and at most so many knapsacks in all.
fn supplied(written: &Instance, most: usize) -> Option<Instance> {
    let unlimited = (0..written.knapsack_count().min(2)).collect_vec();
    written.with_unlimited(&unlimited, most).ok()
}

/// Its loss and bound once the searches have run, or whether they showed that there is no packing.
fn searched(instance: &Instance) -> Result<(i64, i64), bool> {
    let options = Options::default().with_iterations(20);
    let outcome = solve(&Exact::default(), instance, &options);
    let outcome = outcome.map_err(|error| error.status().unwrap() == Status::Infeasible)?;
    Ok(outcome
        .minimized
        .zip(outcome.lower_bound)
        .unwrap_or((-outcome.profit, -outcome.upper_bound)))
}

#[test]
fn runs_and_rations_claim_nothing_that_plain_copies_refute() {
    let mut rationed = 0;
    for seed in 0..600 {
        let written = tiny(seed);
        let Some(plenty) = supplied(&written, usize::MAX / 64) else { continue };
        let copies = plenty.clone().with_constraints(plenty.constraints().clone()).unwrap();
        let Ok((best, bound)) = searched(&copies) else { continue };
        let few = supplied(&written, written.knapsack_count() + 1).unwrap();
        rationed += usize::from(few.supply().is_rationed());
        for instance in [&plenty, &few] {
            match searched(instance) {
                Ok(own) => assert!(own.0 >= bound && own.1 <= best, "seed {seed}"),
                Err(is_proven) => {
                    assert!(!is_proven && instance.supply().is_rationed(), "seed {seed}")
                }
            }
        }
    }
    assert!(rationed > 100);
}

#[test]
fn the_fleet_program_bounds_the_optimum() {
    let context = Context::start(&Options::default());
    let mut tight = 0;
    for seed in 0..3_000 {
        let instance = tiny(seed);
        let Ok(model) = RuleModel::new(&instance) else { continue };
        let Some((mut fleet, best)) = Fleet::new(&model).zip(optimum(&instance)) else { continue };
        let incumbent = Incumbent::unpacked(&model, &context);
        let (mut rng, mut meter) = (random(seed, 0), Meter::new(context.budget.clone()));
        for _ in (0..40).take_while(|_| !incumbent.proven.is_raised()) {
            fleet.step(&incumbent, &mut rng, &mut meter).unwrap();
        }
        assert!((incumbent.lower_bound()..=incumbent.loss()).contains(&best), "seed {seed}");
        tight += usize::from(incumbent.lower_bound() == best);
    }
    assert!(tight > 100);
}
