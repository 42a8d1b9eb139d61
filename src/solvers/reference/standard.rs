//! The searches that suit any instance: the tree, annealing and large neighbourhoods.

use rand::RngExt;

use super::local::{Annealing, Neighbourhoods};
use super::schedule::Task;
use super::search::Worker;
use super::tree::Tree;
use crate::problem::{Random, random};

/// With patterns of this many items, local search is far quicker than pricing by search.
const LONG_PATTERN: usize = 6;

/// One thread's searches. Only worker 0 works on the proof.
pub(super) fn tasks<'a>(worker: Worker<'a>, rng: &mut Random) -> Vec<Task<'a>> {
    let Worker { instance, incumbent, prices, surplus, context, .. } = worker;
    // The pooled knapsack is the whole of an instance with one knapsack and one resource.
    let needs_tree = instance.knapsack_count() > 1 || instance.resources().len() > 1;
    let memory = context.budget.shared_by(context.threads).memory();
    let rng = random(rng.random(), 0);
    let tree = needs_tree.then(|| Tree::new(instance, prices, incumbent, memory, rng)).flatten();
    let [proof, dives, annealing, neighbourhoods] =
        if tree.as_ref().is_some_and(Tree::prices_quickly) {
            [4.0, 2.0, 0.25, 1.0]
        } else if has_long_patterns(worker) {
            [2.0, 0.25, 4.0, 0.5]
        } else {
            [4.0, 2.0, 1.0, 1.0]
        };
    let proof = if worker.index == 0 { proof } else { 0.0 };
    let tree = tree.map(|tree| Task::new(tree.with_shares(proof, dives), proof + dives));
    let local = [
        Task::new(Annealing::new(instance, surplus), annealing).adaptive().after(2e5),
        Task::new(Neighbourhoods::new(instance, surplus), neighbourhoods).adaptive().after(2e6),
    ];
    tree.into_iter().chain(local).collect()
}

/// Whether the best packing so far has many items to a knapsack.
pub(super) fn has_long_patterns(Worker { instance, incumbent, .. }: Worker) -> bool {
    incumbent.solution().packed().count() >= LONG_PATTERN * instance.knapsack_count()
}
