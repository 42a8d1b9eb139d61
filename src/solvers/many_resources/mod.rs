//! Many knapsacks with several resources. All searches here are built on one that finds the best
//! pattern for a knapsack, in [`pricing`].
//!
//! - [`bounding`] lowers the bound to that of the linear program over patterns.
//! - [`diving`] rounds that program's solutions to packings.
//! - [`rebuilding`] empties knapsacks and fills them again, by a [`valuation`] of the items.

mod bounding;
mod diving;
mod guide;
mod master;
mod model;
mod packing;
mod point;
mod pricing;
mod rebuilding;
mod refill;
mod relaxation;
mod rows;
mod shapes;
#[cfg(test)]
mod tests;
pub(super) mod valuation;

use std::rc::Rc;

use rand::RngExt;

use self::bounding::Bounding;
use self::diving::Diving;
use self::guide::Guide;
use self::model::SparseModel;
use self::rebuilding::Rebuilding;
use self::valuation::learnt::Weights;
use super::engine::Task;
use super::local::Annealing;
use super::patterns::Tree;
use super::worker::Worker;
use crate::problem::{Random, random};

/// Up to this many items the tree is likely to end in a proof. Beyond, its share falls off.
const PROVABLE_ITEMS: f64 = 45.0;
/// A sweep of this many knapsacks gains nothing for a long time, and then all at once.
const LONG_SWEEP: usize = 64;

/// How a thread's work is divided.
struct Shares {
    /// The two sources of good packings get alike, until one of them gains more.
    rebuilding: f64,
    diving: f64,
    /// The largest share, as dives wait for its program. It ends once the bound has settled.
    bounding: f64,
    /// Annealing needs many small items to a knapsack.
    long_annealing: f64,
    short_annealing: f64,
    /// These two hold where a proof is likely.
    tree: f64,
    tree_dives: f64,
}

const SHARES: Shares = Shares {
    rebuilding: 3.0,
    diving: 3.0,
    bounding: 4.0,
    long_annealing: 4.0,
    short_annealing: 0.125,
    tree: 4.0,
    tree_dives: 1.0,
};

/// One thread's searches.
pub(super) fn tasks<'a>(worker: Worker<'a>, rng: &mut Random) -> Vec<Task<'a>> {
    let Worker { instance, incumbent, prices, surplus, context, .. } = worker;
    let memory = context.budget.shared_by(context.threads).memory() / 2;
    let model = Rc::new(SparseModel::new(instance, &prices.rates));
    let guide = Guide::shared();
    let annealing =
        if worker.has_long_patterns() { SHARES.long_annealing } else { SHARES.short_annealing };
    let weights = worker.learnt.then(Weights::shipped);
    let rebuilding = Task::new(Rebuilding::new(&model, &guide, weights), SHARES.rebuilding);
    let mut tasks = vec![
        if instance.knapsack_count() < LONG_SWEEP { rebuilding.adaptive() } else { rebuilding },
        Task::new(Annealing::new(instance, surplus), annealing).adaptive().after(2e5),
    ];
    if let Some(bounding) = Bounding::new(&model, &guide, memory) {
        tasks.push(Task::new(bounding, SHARES.bounding).after(1e6));
        tasks.push(Task::new(Diving::new(&model, &guide), SHARES.diving).adaptive().after(1e6));
    }
    let odds = (PROVABLE_ITEMS / instance.item_count() as f64).powi(4).clamp(0.01, 1.0);
    if let Some(tree) = Tree::new(instance, prices, incumbent, memory, random(rng.random(), 0)) {
        let tree = tree.sharing(worker.proof).with_shares(SHARES.tree, SHARES.tree_dives);
        // Its first step is long on a large instance, so there it starts late.
        tasks.push(
            Task::new(tree, (SHARES.tree + SHARES.tree_dives) * odds)
                .after(1e6 * (1.0 / odds - 1.0)),
        );
    }
    tasks
}
