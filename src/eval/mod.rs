//! Comparing solvers with the optimum: suites, references and statistics.
//!
//! An [`Evaluation`] runs [`Contender`]s on [`Group`]s of instances. A contender is any
//! [`Solver`](crate::solvers::Solver), so an agent of your own is measured like ours.
//!
//! ```
//! use mkp_rl::catalog;
//! use mkp_rl::eval::{Contender, Evaluation, suite};
//!
//! let greedy = Contender::new("greedy", catalog::solver("greedy")?);
//! let results = Evaluation::new(suite("paper/qi-m3-c20", Some(3), 0)?, vec![greedy]).run()?;
//! assert!(results.closeness("greedy").is_some_and(|percent| percent < 100.0));
//! println!("{results}");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod best_known;
mod bounds;
mod cache;
mod comparison;
mod contender;
mod convergence;
mod csv;
mod evaluation;
mod finding;
mod group;
mod key;
mod markdown;
mod measures;
mod record;
mod reference;
mod results;
mod shard;
mod stats;
mod suite;
mod summary;
pub(crate) mod tables;

pub use best_known::BestKnown;
pub use cache::default_cache_folder;
pub(crate) use cache::inherited_cache_setting;
pub use contender::Contender;
pub(crate) use convergence::convergence;
pub use evaluation::{Evaluation, EvaluationError};
pub use group::Group;
pub use markdown::Detail;
pub(crate) use measures::Measures;
pub(crate) use record::Records;
pub use results::Results;
pub use shard::Shard;
#[cfg(feature = "train")]
pub(crate) use stats::mean;
pub use suite::{SuiteError, suite};
pub(crate) use summary::{Scope, Summary};
