//! The parts that proofs rest on, each alone against brute force.

use itertools::Itertools;

use super::bin::Bin;
use super::brute_force::{optimum, tiny};
use super::incumbent::Incumbent;
use super::model::Model;
use super::rounding::Grid;
use super::search::Search;
use super::stock::Stock;
use super::tree::Tree;
use crate::problem::{Constraints, Instance, Resource, random};
use crate::solvers::reference::meter::Meter;
use crate::solvers::{Context, Options};

#[test]
fn the_tree_needs_no_first_packing_and_no_quick_bound() {
    let context = Context::start(&Options::default());
    for seed in 0..2_000 {
        let instance = tiny(seed);
        let Ok(model) = Model::new(&instance) else { continue };
        let incumbent = Incumbent::new(&model, &context);
        incumbent.offer(&[]);
        let mut tree = Tree::new(&model, usize::MAX).unwrap();
        let (mut rng, mut meter) = (random(seed, 0), Meter::new(context.budget.clone()));
        for _ in (0..100_000).take_while(|_| !incumbent.proven.is_raised()) {
            tree.step(&incumbent, &mut rng, &mut meter).unwrap();
        }
        assert!(incumbent.proven.is_raised(), "seed {seed}");
        let loss = incumbent.bins().map(|_| incumbent.loss());
        let value = if model.minimizes { loss } else { loss.map(|l| incumbent.total_profit - l) };
        assert_eq!(value, optimum(&instance), "seed {seed}");
    }
}

#[test]
fn no_grid_raises_the_optimum() {
    let mut compared = 0;
    for seed in 0..2_000 {
        let instance = tiny(seed).with_constraints(Constraints::default()).unwrap();
        let model = Model::new(&instance).ok().filter(|m| m.minimizes && m.dimensions() == 1);
        let Some((model, best)) = model.and_then(|model| Some((model, optimum(&instance)?))) else {
            continue;
        };
        let weights = model.groups.iter().map(|group| group.weights[0]).sorted().collect_vec();
        let bins = Bin::spare(&model, &[]).collect_vec();
        let span = bins.iter().map(|bin| bin.rooms[0]).fold(1, i64::max);
        for steps in [1, 2, 3, 5, 12] {
            let rounded = Grid { span, steps }.job(&model, weights.iter().copied(), &bins).unwrap();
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
        let model = Model::new(&instance).unwrap();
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
