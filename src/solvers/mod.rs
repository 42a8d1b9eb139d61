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
pub(crate) mod constrained;
mod context;
mod error;
mod kd_tree;
mod min_tree;
pub(crate) mod order;
mod outcome;
mod reference;
pub(crate) mod single;
mod solve;
mod solver;

pub use baselines::{
    DpMethod, Dpt, Ffde, Filter, Filtering, Ga, Gga, Greedy, Hgga, KnapsackOrder, Mgh, Mthm,
    MultiDpt, Orders, Pso, Random, RandomUndominated, Rch, Repair, Sa, Sampling, Tracking, Ugga,
    Wcga,
};
pub use budget::{Budget, StopFlag};
pub use context::{Context, Observer, Options, Progress};
pub use error::SolveError;
pub use outcome::{Outcome, Status};
#[doc(hidden)]
pub use reference::train_valuation;
pub use reference::{Auto, Exact};
pub use solve::solve;
pub use solver::{Found, Solver};
