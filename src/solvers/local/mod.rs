//! Searches that change a few knapsacks at a time.

mod anneal;
pub(super) mod block;
mod neighbourhood;
mod packing;

pub(super) use anneal::Annealing;
pub(super) use neighbourhood::Neighbourhoods;
pub(super) use packing::Packing;
