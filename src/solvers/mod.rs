//! The [`Solver`] trait, budgets, bounds and the classical algorithms.
//!
//! ```
//! use mkp_rl::problem::Instance;
//! use mkp_rl::solvers::{Greedy, Options, solve};
//!
//! let instance = Instance::new(vec![3, 3, 7, 5], vec![9, 7, 6, 1], vec![10, 7])?;
//! let outcome = solve(&Greedy::default(), &instance, &Options::default())?;
//! assert!(outcome.profit <= outcome.upper_bound);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod baselines;
pub mod bounds;
mod budget;
mod context;
pub(crate) mod order;
mod reference;
pub(crate) mod single;
mod solver;

pub use baselines::*;
pub use budget::{Budget, StopFlag};
pub use context::{Context, Observer, Options, Progress};
pub use reference::*;
pub use solver::{Found, Outcome, SolveError, Solver, solve};
