//! One knapsack with several resources: the multidimensional knapsack problem.

use super::schedule::Task;
use super::search::Worker;
use super::standard;
use crate::problem::Random;

/// One thread's searches.
pub(super) fn tasks<'a>(worker: Worker<'a>, rng: &mut Random) -> Vec<Task<'a>> {
    standard::tasks(worker, rng)
}
