//! The reference solvers and the bounds.

mod anytime;
mod auto;
mod brute_force;
mod optimality;
mod public;
mod resources;
mod scale;

use mkp_rl::problem::{Family, Generator, Instance};
use mkp_rl::solvers::{Exact, Options, Outcome, solve};

/// What `exact` makes of an instance in far more iterations than any test needs.
#[track_caller]
fn proven(instance: &Instance) -> Outcome {
    let outcome = solve(&Exact::default(), instance, &Options::default().with_iterations(20_000));
    let outcome = outcome.unwrap();
    assert!(outcome.is_optimal(), "{:?}: {:?}", instance.name(), outcome.note);
    assert_eq!(outcome.note, None);
    outcome
}

/// An instance that takes far more than a few iterations to prove.
fn hard() -> Instance {
    Generator::new(Family::Weak, 240, 60).generate(1, 0).unwrap()
}
