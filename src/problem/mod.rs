//! Instances, solutions, the independent checker and the instance generators.

mod check;
mod constraints;
mod generate;
mod hybrid_value;
mod instance;
pub mod limits;
mod objective;
mod parcels;
mod resource;
mod scale;
mod solution;
mod supply;

pub use check::{Infeasible, Violation, check};
pub use constraints::Constraints;
pub use generate::{Family, Generator, GeneratorError};
pub use hybrid_value::{HybridValue, HybridValueError};
pub use instance::{Instance, InstanceError};
pub use objective::Objective;
pub use resource::Resource;
pub use scale::Scale;
pub use solution::Solution;
pub use supply::sufficient_copies;

/// The random generator behind every seed. Its stream is the same on every platform.
pub(crate) type Random = rand_pcg::Pcg64Mcg;

/// An independent generator for each `stream` of one `seed`.
pub(crate) fn random(seed: u64, stream: u64) -> Random {
    use rand::{Rng, SeedableRng};
    let base = Random::seed_from_u64(seed).next_u64();
    Random::seed_from_u64(base.wrapping_add(stream))
}
