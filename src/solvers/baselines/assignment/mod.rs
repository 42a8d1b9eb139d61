//! Searches over vectors that name each item's knapsack. They handle any number of resources.

mod encoding;
mod random;

pub use random::{Random, Sampling};
