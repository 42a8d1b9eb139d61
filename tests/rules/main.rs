//! Rules, and the fewest or cheapest knapsacks.

mod brute_force;
#[path = "../common/mod.rs"]
mod common;
mod fleets;
mod impossible;
mod jobs;
mod properties;
mod solvers;
mod supply;

use mkp_rl::problem::{self, Constraints, Instance, Objective};
use mkp_rl::solvers::{Exact, Options, Outcome, SolveError, Solver, solve};

/// The command's `auto`.
fn auto() -> Box<dyn Solver> {
    mkp_rl::catalog::solver("auto").unwrap()
}

/// The limit keeps a fault from running forever; no test needs a tenth of it.
fn exact(instance: &Instance) -> Result<Outcome, SolveError> {
    solve(&Exact::default(), instance, &Options::default().with_iterations(20_000))
}

#[track_caller]
fn proven(instance: &Instance) -> Outcome {
    let outcome = exact(instance).unwrap();
    assert!(outcome.is_optimal(), "{outcome:?}");
    outcome
}

/// Four items and two knapsacks. Without rules the best profit is 15, with the second item out.
fn small(constraints: Constraints) -> Instance {
    let instance = Instance::new(vec![3, 3, 7, 5], vec![9, 7, 6, 1], vec![10, 7]).unwrap();
    instance.with_constraints(constraints).unwrap()
}

/// The job of packing these weights into the fewest of the knapsacks.
fn fewest(weights: Vec<i64>, capacities: Vec<i64>) -> Instance {
    let instance = Instance::new(vec![0; weights.len()], weights, capacities).unwrap();
    instance.with_objective(Objective::Knapsacks).unwrap()
}
