//! The searches for one resource. The tree, annealing and neighbourhoods among them suit any number
//! of resources, and stand in where the searches for several do not apply.

pub(super) mod cardinality;
mod completion;
mod dual_feasible;
mod matching;
mod pooled;
mod split;
#[cfg(test)]
mod tests;

use std::cell::RefCell;
use std::rc::Rc;

use rand::RngExt;

use self::dual_feasible::DualFeasible;
pub(super) use self::matching::Matching;
pub(super) use self::pooled::Pooled;
use super::engine::Task;
use super::local::{Annealing, Neighbourhoods};
use super::patterns::Tree;
use super::worker::Worker;
use crate::problem::{Random, random};

/// How a thread's work is divided among the searches that every instance gets.
struct Shares {
    tree: f64,
    tree_dives: f64,
    annealing: f64,
    neighbourhoods: f64,
}

/// Where pricing is a look-up, the tree both finds and proves most optima.
const TABLE_PRICING: Shares =
    Shares { tree: 4.0, tree_dives: 1.5, annealing: 0.25, neighbourhoods: 0.35 };
/// Pricing by search is slow on long patterns, while annealing has many small items to work with.
const LONG_PATTERNS: Shares =
    Shares { tree: 2.0, tree_dives: 0.25, annealing: 4.0, neighbourhoods: 0.5 };
/// On short patterns it is quick enough for dives, and for solving neighbourhoods.
const SHORT_PATTERNS: Shares =
    Shares { tree: 4.0, tree_dives: 2.0, annealing: 1.0, neighbourhoods: 1.0 };

/// One thread's searches.
pub(super) fn tasks<'a>(worker: Worker<'a>, rng: &mut Random) -> Vec<Task<'a>> {
    let Worker { instance, incumbent, prices, surplus, context, .. } = worker;
    // The pooled knapsack is the whole of an instance with one knapsack and one resource.
    let needs_tree = instance.knapsack_count() > 1 || instance.resources().len() > 1;
    let memory = context.budget.shared_by(context.threads).memory();
    let rng = random(rng.random(), 0);
    let tree = needs_tree.then(|| Tree::new(instance, prices, incumbent, memory, rng)).flatten();
    let has_long_patterns = worker.has_long_patterns();
    let Shares { tree: proof, tree_dives, annealing, neighbourhoods } = match &tree {
        Some(tree) if tree.prices_quickly() => TABLE_PRICING,
        _ if has_long_patterns => LONG_PATTERNS,
        _ => SHORT_PATTERNS,
    };
    let tree = tree.map(|tree| tree.sharing(worker.proof).with_shares(proof, tree_dives));
    let tree = tree.map(|tree| Task::new(tree, proof + tree_dives));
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
            // Without the tree, no other search gains on many knapsacks at once.
            tasks.push(Task::new(matching, if has_tree { 2.0 } else { 32.0 }));
        }
        if !has_tree || Matching::suits(instance) {
            let bound = DualFeasible::new(instance, prices.rates[0], surplus);
            // Its grid is too coarse to say much about long patterns.
            tasks.push(Task::new(bound, if has_long_patterns { 2.0 } else { 16.0 }));
        }
    }
    tasks
}
