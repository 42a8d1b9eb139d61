//! The solvers under test, and short ways to run them.

use mkp_rl::problem::{Family, Generator, Instance};
use mkp_rl::solvers::*;
use serde::de::DeserializeOwned;

/// A solver with these parameters, written as TOML with `;` between the lines.
pub fn with<S: DeserializeOwned>(parameters: &str) -> S {
    toml::from_str(&parameters.replace(';', "\n")).unwrap()
}

pub fn boxed<S: Solver + DeserializeOwned + 'static>(parameters: &str) -> Box<dyn Solver> {
    Box::new(with::<S>(parameters))
}

/// The searches that handle any number of resources.
pub fn assignment_searches() -> Vec<Box<dyn Solver>> {
    vec![boxed::<Random>(""), boxed::<Pso>(""), boxed::<Ga>(""), boxed::<Sa>("")]
}

/// The solvers that take a seed.
pub fn searches() -> Vec<Box<dyn Solver>> {
    let mut solvers = assignment_searches();
    solvers.extend([boxed::<Ugga>(""), boxed::<Gga>(""), boxed::<Hgga>(""), boxed::<Wcga>("")]);
    solvers.push(boxed::<RandomUndominated>(""));
    solvers
}

/// Every baseline, at its defaults.
pub fn all() -> Vec<Box<dyn Solver>> {
    let mut solvers = searches();
    solvers.extend([boxed::<Greedy>(""), boxed::<Ffde>(""), boxed::<Mthm>(""), boxed::<Rch>("")]);
    solvers.extend([boxed::<Dpt>(""), boxed::<MultiDpt>(""), boxed::<Filtering>("")]);
    solvers.push(boxed::<Mgh>(""));
    solvers
}

pub fn instance(profits: &[i64], weights: &[i64], capacities: &[i64]) -> Instance {
    Instance::new(profits.into(), weights.into(), capacities.into()).unwrap()
}

pub fn generated(family: Family, items: usize, knapsacks: usize, index: u64) -> Instance {
    Generator::new(family, items, knapsacks).generate(11, index).unwrap()
}

pub fn iterations(count: u64) -> Options {
    Options::default().with_iterations(count)
}

/// The outcome without limits. `solve` has checked that it is feasible.
pub fn run(solver: &dyn Solver, instance: &Instance) -> Outcome {
    solve(solver, instance, &Options::default()).unwrap()
}

pub fn optimum(instance: &Instance) -> i64 {
    let outcome = run(&Exact::default(), instance);
    assert!(outcome.is_optimal());
    outcome.profit
}

/// The weight that a packing holds.
pub fn load(instance: &Instance, outcome: &Outcome) -> i64 {
    outcome.solution.packed().map(|(item, _)| instance.weights()[item]).sum()
}
