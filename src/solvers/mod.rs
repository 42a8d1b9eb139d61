//! The [`Solver`] trait, budgets, bounds and the classical algorithms.
//!
//! The [`catalog`](crate::catalog) builds each solver as the command runs it. That matters for
//! `auto`, which there also starts from the shipped policy.
//!
//! ```
//! use mkp_rl::catalog;
//! use mkp_rl::problem::Instance;
//! use mkp_rl::solvers::{Greedy, Options, solve};
//!
//! let instance = Instance::new(vec![3, 3, 7, 5], vec![9, 7, 6, 1], vec![10, 7])?;
//! let best = solve(&*catalog::solver("auto")?, &instance, &Options::default())?;
//! let greedy = solve(&Greedy::default(), &instance, &Options::default())?;
//! assert!(best.is_optimal() && greedy.profit <= best.profit);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod auto;
mod baselines;
pub mod bounds;
#[cfg(test)]
#[path = "../../tests/reference/brute_force.rs"]
mod brute_force;
mod budget;
mod context;
mod engine;
mod error;
mod exact;
mod kd_tree;
pub(crate) mod knapsack;
mod load;
mod local;
mod lp;
mod many_resources;
mod min_tree;
mod one_knapsack;
mod one_resource;
pub(crate) mod order;
mod outcome;
mod patterns;
mod plain;
mod reduce;
pub(crate) mod rules;
mod series;
mod solve;
mod solver;
mod start;
mod translations;
mod worker;

pub use auto::Auto;
pub use baselines::{
    DpMethod, Dpt, Ffde, Filter, Filtering, Ga, Gga, Greedy, Hgga, KnapsackOrder, Mgh, Mthm,
    MultiDpt, Orders, Pso, Random, RandomUndominated, Rch, Repair, Sa, Sampling, Tracking, Ugga,
    Wcga,
};
pub use budget::{Budget, StopFlag};
pub use context::{Context, Observer, Options, Progress};
pub use engine::SearchStatistics;
pub use error::SolveError;
pub use exact::Exact;
#[doc(hidden)]
pub use many_resources::valuation::training::train_valuation;
pub use outcome::{Outcome, Status};
pub use solve::solve;
pub use solver::{Found, Solver};
