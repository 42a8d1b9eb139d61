//! The reference solvers `exact` and `auto`.

mod auto;
#[cfg(test)]
#[path = "../../../tests/reference/brute_force.rs"]
mod brute_force;
mod cardinality;
mod dual_feasible;
mod exact;
mod incumbent;
mod lagrangian;
mod local;
pub(super) mod meter;
mod multidimensional;
mod pooled;
mod portfolio;
mod reduce;
mod resources;
pub(super) mod schedule;
mod search;
pub(super) mod simplex;
mod standard;
mod starts;
#[cfg(test)]
mod tests;
mod tree;

pub use auto::Auto;
pub use exact::Exact;
pub use resources::valuation::training::train_valuation;
