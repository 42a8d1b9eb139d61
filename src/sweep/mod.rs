//! A grid of trainings or solvers as independent jobs, and their merged results.
//!
//! A [`Sweep`] is read from TOML and planned into [`Job`]s, each a few `mkp` commands in a folder of
//! its own. [`Plan::run`] runs them on this machine; any other scheduler can do the same.
//!
//! ```
//! use mkp_rl::sweep::Sweep;
//!
//! let plan = Sweep::read("solvers", &["eval.shards=1".into()])?.plan("runs/solvers")?;
//! assert_eq!(plan.jobs()[0].labels, ["greedy"]);
//! # Ok::<(), mkp_rl::sweep::SweepError>(())
//! ```

mod error;
mod file;
mod grid;
mod inputs;
mod job;
mod plan;
mod planner;

pub use error::SweepError;
pub use file::Sweep;
pub use job::Job;
pub use plan::{Event, Plan};
