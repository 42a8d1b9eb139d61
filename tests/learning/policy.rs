//! The shipped policies and their decodings.

use std::time::Duration;

use mkp_rl::policy::{Decoding, Policy};
use mkp_rl::problem::{Family, Generator, Instance};
use mkp_rl::solvers::{Exact, Greedy, Options, Solver, solve};
use proptest::prelude::*;

use crate::brute_force::seeded;
use crate::instances;

fn total(solver: &dyn Solver, generator: &Generator, count: u64) -> f64 {
    let profit = |index| {
        let instance = generator.generate(4242, index).unwrap();
        solve(solver, &instance, &Options::default()).unwrap().profit as f64
    };
    (0..count).map(profit).sum()
}

#[test]
fn one_rollout_is_nearly_optimal_on_the_papers_families() {
    for family in [Family::Ri, Family::Li, Family::Qi] {
        let generator = Generator::new(family, 50, 3).with_capacity(20.0);
        let closeness =
            total(&Policy::shipped(), &generator, 100) / total(&Exact::default(), &generator, 100);
        assert!(closeness > 0.998, "{family:?}: {closeness}");
    }
}

#[test]
fn one_rollout_beats_greedy_far_beyond_its_training_sizes_and_on_several_resources() {
    for generator in
        [Generator::new(Family::Weak, 2000, 400), Generator::new(Family::Parcels, 213, 10)]
    {
        assert!(
            total(&Policy::shipped(), &generator, 3)
                > 1.005 * total(&Greedy::default(), &generator, 3)
        );
    }
}

#[test]
fn searches_improve_on_the_rollout_and_repeat_with_a_seed() {
    let generator = Generator::new(Family::Weak, 45, 15);
    for decoding in [Decoding::Sample, Decoding::Beam] {
        let search = Policy::shipped().with_decoding(decoding);
        let profit = total(&search, &generator, 6);
        assert!(profit > total(&Policy::shipped(), &generator, 6), "{decoding:?}");
        assert_eq!(profit, total(&search, &generator, 6));
    }
}

#[test]
fn a_stopped_rollout_says_so() {
    let instance = Generator::new(Family::Uncorrelated, 1000, 10).generate(0, 0).unwrap();
    let options = Options::default().with_time_limit(Duration::ZERO);
    for decoding in [Decoding::Greedy, Decoding::Sample, Decoding::Beam] {
        let outcome =
            solve(&Policy::shipped().with_decoding(decoding), &instance, &options).unwrap();
        assert!(outcome.note.unwrap().contains("stopped"));
    }
}

/// With over 512 distinct weights, neighbours share a group and only the most efficient is offered.
#[test]
fn an_item_hidden_behind_a_heavier_one_is_still_packed() {
    let weights: Vec<i64> = (10..2010).collect();
    let profits = weights.iter().map(|weight| weight * weight).collect();
    let instance = Instance::new(profits, weights, vec![10]).unwrap();
    assert_eq!(solve(&Policy::shipped(), &instance, &Options::default()).unwrap().profit, 100);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_search_is_below_the_rollout_and_a_wide_beam_is_exact(instance in instances(7)) {
        let options = Options::default().with_iterations(500);
        let profit = |decoding| solve(&Policy::shipped().with_decoding(decoding), &instance, &options).unwrap().profit;
        let optimum = solve(&Exact::default(), &instance, &Options::default()).unwrap().profit;
        prop_assert!((profit(Decoding::Greedy)..=optimum).contains(&profit(Decoding::Sample)));
        prop_assert_eq!(profit(Decoding::Beam), optimum);
    }
}
