//! Searches that change a few knapsacks at a time.

mod anneal;
mod block;
mod completion;
mod matching;
mod neighbourhood;
mod packing;
mod split;

pub(super) use anneal::Annealing;
pub(super) use matching::Matching;
pub(super) use neighbourhood::Neighbourhoods;
use packing::Packing;
pub(super) use split::Splitting;
