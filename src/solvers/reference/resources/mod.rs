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
use self::model::Model;
use self::rebuilding::Rebuilding;
use self::valuation::learnt::Weights;
use super::local::Annealing;
use super::schedule::Task;
use super::search::Worker;
use super::standard::has_long_patterns;
use super::tree::Tree;
use crate::problem::{Random, random};

/// Up to this many items the tree is likely to end in a proof. Beyond, its share falls off.
const PROVABLE_ITEMS: f64 = 45.0;
/// A sweep of this many knapsacks gains nothing for a long time, and then all at once.
const LONG_SWEEP: usize = 64;

/// One thread's searches.
pub(super) fn tasks<'a>(worker: Worker<'a>, rng: &mut Random) -> Vec<Task<'a>> {
    let Worker { instance, incumbent, prices, surplus, context, .. } = worker;
    let memory = context.budget.shared_by(context.threads).memory() / 2;
    let model = Rc::new(Model::new(instance, &prices.rates));
    let guide = Guide::shared();
    let annealing = if has_long_patterns(worker) { 4.0 } else { 0.125 };
    let weights = worker.learnt.then(Weights::shipped);
    let rebuilding = Task::new(Rebuilding::new(&model, &guide, weights), 3.0);
    let mut tasks = vec![
        if instance.knapsack_count() < LONG_SWEEP { rebuilding.adaptive() } else { rebuilding },
        Task::new(Annealing::new(instance, surplus), annealing).adaptive().after(2e5),
    ];
    if let Some(bounding) = Bounding::new(&model, &guide, memory) {
        tasks.push(Task::new(bounding, 4.0).after(1e6));
        tasks.push(Task::new(Diving::new(&model, &guide), 3.0).adaptive().after(1e6));
    }
    let odds = (PROVABLE_ITEMS / instance.item_count() as f64).powi(4).clamp(0.01, 1.0);
    if let Some(tree) = Tree::new(instance, prices, incumbent, memory, random(rng.random(), 0)) {
        let tree = tree.sharing(worker.proof).with_shares(4.0, 1.0);
        // Its first step is long on a large instance, so there it starts late.
        tasks.push(Task::new(tree, 5.0 * odds).after(1e6 * (1.0 / odds - 1.0)));
    }
    tasks
}
