//! The solvers reach the papers' levels, and the searches learn something.

use mkp_rl::problem::{Family, Generator, Instance};
use mkp_rl::solvers::*;

use crate::support::{boxed, generated, iterations, optimum, run};

fn profit(solver: &dyn Solver, instance: &Instance, count: u64) -> i64 {
    solve(solver, instance, &iterations(count)).unwrap().profit
}

#[test]
fn random_is_as_close_to_the_optimum_as_in_sur_et_al() {
    // Tables 4 to 6, at three knapsacks of 20.
    for (family, published) in [(Family::Ri, 80.44), (Family::Li, 96.12), (Family::Qi, 83.62)] {
        let generator = Generator::new(family, 50, 3).with_capacity(20.0);
        let instances = (0..100).map(|index| generator.generate(5, index).unwrap());
        let closeness = |instance: Instance| {
            run(&Random::default(), &instance).profit as f64 / optimum(&instance) as f64
        };
        let percent: f64 = instances.map(closeness).sum();
        assert!((percent - published).abs() < 1.2, "{family:?}: {percent}");
    }
}

#[test]
fn rch_is_within_the_gaps_of_lalami_et_al() {
    // Tables 1 to 3, at 10,000 items and 100 knapsacks.
    for (family, published) in [(Family::Uncorrelated, 0.00058), (Family::Weak, 0.00016)] {
        let mut generator = Generator::new(family, 10_000, 100);
        (generator.min_weight, generator.profit_offset) = (1, Some(100));
        let instance = generator.generate(5, 0).unwrap();
        let outcome = run(&Rch::default(), &instance);
        let gap = 100.0 * (1.0 - outcome.profit as f64 / outcome.upper_bound as f64);
        assert!(gap <= published, "{family:?}: {gap}");
    }
}

#[test]
fn evolution_beats_as_many_random_individuals() {
    let instance = generated(Family::Weak, 150, 50, 0);
    let (bred, only_drawn) = ("", "population = 10000");
    for make in [boxed::<Ugga>, boxed::<Gga>, boxed::<Hgga>, boxed::<Wcga>, boxed::<Ga>] {
        let [bred, drawn] = [bred, only_drawn].map(|text| profit(&*make(text), &instance, 10_000));
        assert!(bred > drawn, "{}: {bred} against {drawn}", make("").name());
    }
}

#[test]
fn the_searches_improve_on_their_start_on_the_parcels() {
    let parcels = generated(Family::Parcels, 213, 10, 0);
    for repair in ["repair = 'least-profit'", "repair = 'least-efficiency'"] {
        let [pso, ga, sa, random] = [boxed::<Pso>, boxed::<Ga>, boxed::<Sa>, boxed::<Random>]
            .map(|make| run(&*make(repair), &parcels).profit);
        assert!(pso > profit(&*boxed::<Pso>(repair), &parcels, 1), "{repair}");
        assert!(ga > profit(&*boxed::<Ga>(repair), &parcels, 50), "{repair}");
        assert!(sa > random, "{repair}");
    }
}
