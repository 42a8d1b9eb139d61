//! At a limit, the answer is a packing, a valid bound and the reason.

use std::sync::Arc;
use std::time::Duration;

use mkp_rl::problem::{Family, Generator, Instance};
use mkp_rl::solvers::{Exact, Options, Outcome, bounds, solve};

use crate::{hard, proven};

#[track_caller]
fn stopped(instance: &Instance, options: &Options, reason: &str) -> Outcome {
    let outcome = solve(&Exact::default(), instance, options).unwrap();
    assert!(outcome.note.as_ref().is_some_and(|note| note.contains(reason)), "{:?}", outcome.note);
    assert!(0 < outcome.profit && outcome.profit < outcome.upper_bound);
    assert!(outcome.upper_bound <= bounds::linear(instance));
    outcome
}

#[test]
fn no_time_at_all_still_gives_a_packing() {
    let options = Options::default().with_time_limit(Duration::ZERO);
    stopped(&hard(), &options, "time limit");
    stopped(
        &Generator::new(Family::Parcels, 213, 10).generate(0, 0).unwrap(),
        &options,
        "time limit",
    );
}

#[test]
fn a_stop_request_ends_the_search() {
    let mut options = Options::default();
    let stop = options.stop.clone();
    options.observer = Some(Arc::new(move |progress| {
        if progress.profit > 0 {
            stop.raise();
        }
    }));
    stopped(&hard(), &options, "on request");
}

#[test]
fn a_seed_and_an_iteration_limit_fix_the_packing() {
    let options = Options::default().with_seed(4).with_iterations(30);
    let [first, second] = [(); 2].map(|()| stopped(&hard(), &options, "iteration limit"));
    assert_eq!((first.solution, first.upper_bound), (second.solution, second.upper_bound));
}

#[test]
fn the_memory_limit_ends_the_search_with_a_valid_bound() {
    let mut generator = Generator::new(Family::Strong, 60, 1);
    (generator.max_weight, generator.profit_offset) = (1_000_000, Some(100_000));
    let instance = generator.generate(0, 0).unwrap();
    let mut options = Options::default();
    options.memory_limit = 2_000;
    let outcome = stopped(&instance, &options, "memory limit");
    assert!((outcome.profit..=outcome.upper_bound).contains(&proven(&instance).profit));
}
