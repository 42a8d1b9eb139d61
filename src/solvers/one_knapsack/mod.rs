//! One knapsack with several resources: the multidimensional knapsack problem.
//!
//! Patterns are of no use with one knapsack, so both searches here work from the linear relaxation,
//! with the number of items as one more row: a tabu search finds packings, and branch and bound
//! proves them.

mod model;
mod node;
mod proof;
mod relaxation;
mod tabu;
#[cfg(test)]
mod tests;
mod walk;

use std::rc::Rc;

use self::model::DenseModel;
use self::proof::BranchAndBound;
use self::relaxation::Variable;
use self::tabu::TabuSearch;
use super::engine::Task;
use super::one_resource;
use super::worker::Worker;
use crate::problem::Random;

/// With more resources the dense basis is too slow. Only rules make so many.
const MOST_RESOURCES: usize = 160;
/// With more, the relaxation is so weak that a proof is rare.
const FEW_RESOURCES: usize = 15;
/// The shares of the work. The proof needs a good packing first, and seldom finds one itself.
const TABU_SHARE: f64 = 4.0;
const PROOF_SHARE: f64 = 1.0;
const RARE_PROOF_SHARE: f64 = 0.25;

/// One thread's searches. Only worker 0 works on the proof.
pub(super) fn tasks<'a>(worker: Worker<'a>, rng: &mut Random) -> Vec<Task<'a>> {
    let Worker { instance, context, .. } = worker;
    let resources = instance.resources().len();
    // The matrix twice, and a relaxation for each hyperplane.
    let per_item = 16 * (resources + 2) + 2 * tabu::REACH as usize * size_of::<Variable>();
    let memory = context.budget.shared_by(context.threads).memory();
    let memory = memory.checked_sub(per_item * instance.item_count());
    let Some(memory) = memory.filter(|_| resources <= MOST_RESOURCES) else {
        return one_resource::tasks(worker, rng);
    };
    let model = Rc::new(DenseModel::new(instance));
    let share = if resources <= FEW_RESOURCES { PROOF_SHARE } else { RARE_PROOF_SHARE };
    let proof = || Task::new(BranchAndBound::new(model.clone(), memory), share);
    let tabu = Task::new(TabuSearch::new(model.clone()), TABU_SHARE).adaptive().after(1e5);
    (worker.index == 0).then(proof).into_iter().chain([tabu]).collect()
}
