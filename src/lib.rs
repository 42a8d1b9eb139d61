//! Solve the 0/1 multiple knapsack problem by reinforcement learning, and prove how good the
//! result is.
//!
//! Each item has a profit and a weight, and goes into at most one of several knapsacks. No knapsack
//! may exceed its capacity, and the packed profit is to be greatest.
//!
//! ```
//! use mkp_rl::policy::Policy;
//! use mkp_rl::problem::{Family, Generator};
//! use mkp_rl::solvers::{Exact, Options, solve};
//!
//! let instance = Generator::new(Family::Weak, 60, 10).generate(7, 0)?;
//! let learnt = solve(&Policy::shipped(), &instance, &Options::default())?;
//! let best = solve(&Exact::default(), &instance, &Options::default())?;
//! assert!(best.is_optimal());
//! assert!(learnt.profit as f64 > 0.99 * best.profit as f64);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | See |
//! | --- | --- |
//! | Build, generate or check an instance | [`problem`] |
//! | Read one from a file | [`formats`] |
//! | Pack it, or prove its optimum | [`solvers`] |
//! | Place items as they arrive | [`online`] |
//! | Pick a solver by its name | [`catalog`] |
//! | Show a packing, or write it for other programs | [`answer`], [`report`] |
//! | Compare solvers, also your own, with the optimum | [`eval`], [`sweep`] |
//! | Run a trained model | [`policy`] |
//! | Drive the decision process with your own agent | [`env`](mod@env) |
//! | Define a decision process of your own | [`process`] |
//! | Train a model | `train`, with the default feature of that name |

#![warn(missing_docs)]

pub mod answer;
pub mod catalog;
pub mod cli;
pub mod env;
pub mod eval;
pub mod formats;
pub mod online;
pub mod policy;
pub mod problem;
pub mod process;
pub mod report;
pub mod solvers;
pub mod sweep;
#[cfg(feature = "train")]
pub mod train;

#[cfg(all(doctest, feature = "train"))]
#[doc = include_str!("../docs/own-process.md")]
struct OwnProcess;

mod atomic_file;
mod digest;
mod evolution;
mod file_lock;
mod settings;
mod text;
