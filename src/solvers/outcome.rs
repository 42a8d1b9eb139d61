//! The answer of a solve.

use std::fmt;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::{Progress, SearchStatistics};
use crate::problem::Solution;

/// A checked packing, with a valid bound on the optimum.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The packing; it has passed [`check`](crate::problem::check()).
    pub solution: Solution,
    /// Its profit, in the instance's scaled units.
    pub profit: i64,
    /// No packing has a greater profit than this.
    pub upper_bound: i64,
    /// The number or the cost of the used knapsacks, or the greatest load, where that is the
    /// objective. It has the instance's [scale](crate::problem::Instance::objective_scale).
    pub minimized: Option<i64>,
    /// No packing has less than this of what is [`minimized`](Self::minimized).
    pub lower_bound: Option<i64>,
    /// The solver's wall-clock time, without the check.
    pub elapsed: Duration,
    /// The iterations made, for solvers that count them.
    pub iterations: Option<u64>,
    /// What the user should know, such as the limit that ended the search.
    pub note: Option<String>,
    /// Each improvement of the objective or its bound.
    pub trace: Vec<Progress>,
    /// What each search of `auto` or `exact` has done, if [asked for](super::Options::statistics).
    pub statistics: Vec<SearchStatistics>,
}

impl Outcome {
    /// Whether the packing is proven optimal for the instance's objective.
    pub fn is_optimal(&self) -> bool {
        self.profit == self.upper_bound && self.minimized == self.lower_bound
    }

    /// [`Status::Optimal`] or [`Status::Feasible`].
    pub fn status(&self) -> Status {
        if self.is_optimal() { Status::Optimal } else { Status::Feasible }
    }
}

/// What a solve has shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// There is a packing, and none is better.
    Optimal,
    /// There is a packing, and a better one may exist.
    Feasible,
    /// No packing exists.
    Infeasible,
    /// No packing was found, but one may exist.
    Unknown,
}

impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(formatter)
    }
}
