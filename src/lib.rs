//! Solve the 0/1 multiple knapsack problem by reinforcement learning, and prove how good the
//! result is.

#![warn(missing_docs)]

#[doc(hidden)]
pub mod cli;
pub mod formats;
pub mod problem;
pub mod solvers;

mod atomic_file;
mod digest;
mod eval;
mod report;
mod settings;
