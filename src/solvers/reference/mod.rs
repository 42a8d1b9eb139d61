//! The reference solvers `exact` and `auto`.

mod auto;
mod exact;
mod incumbent;
mod lagrangian;
mod local;
mod meter;
mod pooled;
mod portfolio;
mod reduce;
mod simplex;
mod team;
mod tree;
mod turns;

pub use auto::Auto;
pub use exact::Exact;
