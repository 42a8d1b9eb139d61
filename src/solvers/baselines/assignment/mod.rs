//! Searches over vectors that name each item's knapsack. They handle any number of resources.

mod encoding;
mod ga;
mod pso;
mod random;
mod sa;

pub use encoding::Repair;
pub use ga::Ga;
pub use pso::Pso;
pub use random::{Random, Sampling};
pub use sa::Sa;
