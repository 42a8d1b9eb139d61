//! What every search of `exact` and `auto` runs on.
//!
//! A [`Search`] works in short steps, and gives its packings and bounds to the [`Incumbent`]. On
//! each thread the [`schedule`] lets searches take turns, by the work that a [`Meter`] has counted.

mod incumbent;
mod meter;
pub(crate) mod schedule;
mod search;
mod statistics;

pub(crate) use incumbent::Incumbent;
pub(crate) use meter::{ITERATION, Limit, Meter};
pub(crate) use schedule::{Stop, Task, Threads};
pub(crate) use search::{Search, Step};
pub(crate) use statistics::Ledger;
pub use statistics::SearchStatistics;
