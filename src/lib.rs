//! Solve the 0/1 multiple knapsack problem by reinforcement learning, and prove how good the
//! result is.

#![warn(missing_docs)]

#[doc(hidden)]
pub mod cli;
pub mod env;
pub mod formats;
pub mod policy;
pub mod problem;
pub mod solvers;
#[cfg(feature = "train")]
pub mod train;

mod atomic_file;
mod digest;
mod eval;
mod report;
mod settings;
