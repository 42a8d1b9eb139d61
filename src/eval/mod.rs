//! Comparing solvers: suites, references and statistics.
//!
//! An [`Evaluation`] runs solvers on [`Group`]s of instances and gives [`Records`], the raw
//! results, which can be stored and merged. A [`Summary`] condenses them.

mod best_known;
mod cache;
mod comparison;
mod convergence;
pub(crate) mod csv;
mod evaluation;
mod record;
mod reference;
mod stats;
mod suite;
mod summary;
pub(crate) mod tables;
mod yardstick;

pub(crate) use best_known::BestKnown;
pub(crate) use cache::Cache;
pub(crate) use convergence::convergence;
pub(crate) use evaluation::{Contender, Evaluation, Shard};
pub(crate) use record::Records;
pub(crate) use reference::ReferenceSolver;
#[cfg(feature = "train")]
pub(crate) use stats::mean;
pub(crate) use suite::{Group, suite};
pub(crate) use summary::{Measures, Scope, Summary};
