//! The A3C algorithm. [`worker`] has the loop; the other modules are its steps.

mod actor;
mod advantage;
pub(super) mod initial;
mod loss;
pub(super) mod optimizer;
mod parameters;
pub(super) mod shared;
pub(super) mod state;
pub(super) mod tally;
pub(super) mod worker;

#[cfg(test)]
mod tests;
