//! The searches that suit any instance: the tree, annealing and large neighbourhoods.

use std::cell::RefCell;
use std::rc::Rc;

use rand::RngExt;

use super::dual_feasible::DualFeasible;
use super::local::{Annealing, Matching, Neighbourhoods};
use super::schedule::Task;
use super::search::Worker;
use super::tree::Tree;
use crate::problem::{Random, random};

/// With patterns of this many items, local search is far quicker than pricing by search.
const LONG_PATTERN: usize = 6;

/// One thread's searches.
pub(super) fn tasks<'a>(worker: Worker<'a>, rng: &mut Random) -> Vec<Task<'a>> {
    let Worker { instance, incumbent, prices, surplus, context, .. } = worker;
    // The pooled knapsack is the whole of an instance with one knapsack and one resource.
    let needs_tree = instance.knapsack_count() > 1 || instance.resources().len() > 1;
    let memory = context.budget.shared_by(context.threads).memory();
    let rng = random(rng.random(), 0);
    let tree = needs_tree.then(|| Tree::new(instance, prices, incumbent, memory, rng)).flatten();
    let [proof, dives, annealing, neighbourhoods] =
        if tree.as_ref().is_some_and(Tree::prices_quickly) {
            [4.0, 1.5, 0.25, 0.35]
        } else if has_long_patterns(worker) {
            [2.0, 0.25, 4.0, 0.5]
        } else {
            [4.0, 2.0, 1.0, 1.0]
        };
    let tree = tree.map(|tree| tree.sharing(worker.proof).with_shares(proof, dives));
    let tree = tree.map(|tree| Task::new(tree, proof + dives));
    let local = [
        Task::new(Annealing::new(instance, surplus), annealing).adaptive().after(2e5),
        Task::new(Neighbourhoods::new(instance, surplus), neighbourhoods).adaptive().after(2e6),
    ];
    let has_tree = tree.is_some();
    let mut tasks: Vec<_> = tree.into_iter().chain(local).collect();
    if instance.resources().len() == 1 && needs_tree {
        // The bound's prices are better than the pooled knapsack's, once it has found them.
        let surplus = Rc::new(RefCell::new(surplus.to_vec()));
        if Matching::suits(instance) {
            let matching = Matching::new(instance, Rc::clone(&surplus));
            tasks.push(Task::new(matching, if has_tree { 2.0 } else { 32.0 }));
        }
        if !has_tree || Matching::suits(instance) {
            let bound = DualFeasible::new(instance, prices.rates[0], surplus);
            tasks.push(Task::new(bound, if has_long_patterns(worker) { 2.0 } else { 16.0 }));
        }
    }
    tasks
}

/// Whether the best packing so far has many items to a knapsack.
pub(super) fn has_long_patterns(Worker { instance, incumbent, .. }: Worker) -> bool {
    incumbent.solution().packed().count() >= LONG_PATTERN * instance.knapsack_count()
}
