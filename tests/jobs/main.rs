//! Cutting with a kerf, classes that must not mix, and even splits.

#[path = "../common/mod.rs"]
mod common;
#[path = "../rules/brute_force.rs"]
#[allow(dead_code, reason = "these tests find the optima in a way of their own")]
mod rules;

mod brute_force;
mod classes;
mod cutting;
mod refusals;
mod splits;

use mkp_rl::problem::{self, Instance};
use mkp_rl::solvers::{Exact, Options, Outcome, solve};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::common::Sandbox;

fn with_files(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::new();
    files.iter().for_each(|(name, content)| drop(sandbox.write(name, content)));
    sandbox
}

/// So many random amounts from 1 to `most`.
fn amounts(seed: u64, count: usize, most: i64) -> Vec<i64> {
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    (0..count).map(|_| rng.random_range(1..=most)).collect()
}

fn solved(instance: &Instance, iterations: u64) -> Outcome {
    solve(&Exact::default(), instance, &Options::default().with_iterations(iterations)).unwrap()
}
