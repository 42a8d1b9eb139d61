//! `exact`, `auto` and the bounds.

mod anytime;
mod brute_force;
mod layout;
mod optimality;
mod public;
mod resources;
mod scale;
mod starts;
mod statistics;

use mkp_rl::problem::{Family, Generator, Instance};
use mkp_rl::solvers::{Exact, Options, Outcome, Solver, solve};

/// The command's `auto`.
fn auto() -> Box<dyn Solver> {
    mkp_rl::catalog::solver("auto").unwrap()
}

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
