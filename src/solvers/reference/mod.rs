//! The reference solvers `exact` and `auto`.

mod exact;

pub use exact::Exact;
