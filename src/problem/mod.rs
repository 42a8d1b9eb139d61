//! Instances, solutions, the independent checker and the instance generators.

mod check;
mod classes;
mod constraints;
mod generate;
mod hybrid_value;
mod instance;
pub mod limits;
mod load;
mod objective;
mod parcels;
mod resource;
mod runs;
mod scale;
mod solution;
mod supply;

pub use check::{Infeasible, Violation, check};
pub(crate) use classes::Classes;
pub use constraints::Constraints;
pub use generate::{Family, Generator, GeneratorError};
pub use hybrid_value::{HybridValue, HybridValueError};
pub use instance::{Instance, InstanceError};
pub(crate) use load::share;
pub use objective::Objective;
pub use resource::Resource;
pub(crate) use runs::Run;
pub use scale::Scale;
pub use solution::Solution;
pub(crate) use supply::replaceable;
pub use supply::sufficient_copies;

/// The random generator behind every seed. Its stream is the same on every platform.
pub(crate) type Random = rand_pcg::Pcg64Mcg;

/// An independent generator for each `stream` of one `seed`.
pub(crate) fn random(seed: u64, stream: u64) -> Random {
    rand::SeedableRng::seed_from_u64(stream_seed(seed, stream))
}

/// The seed of that generator.
pub(crate) fn stream_seed(seed: u64, stream: u64) -> u64 {
    use rand::{Rng, SeedableRng};
    Random::seed_from_u64(seed).next_u64().wrapping_add(stream)
}
