//! The trait that every algorithm implements.

use super::{Context, SearchStatistics, SolveError};
use crate::problem::{Instance, Solution};

/// An algorithm that packs items. Run one with [`solve`](super::solve()).
pub trait Solver: Send + Sync {
    /// The name shown in results.
    fn name(&self) -> &str;

    /// Packs the instance. When the budget ends, it returns the best packing so far.
    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError>;

    /// Whether [`search`](Self::search) heeds an instance's rules and objective. If not,
    /// [`solve`](super::solve()) gives it [plain](Instance::is_plain) instances only.
    fn takes_constraints(&self) -> bool {
        false
    }

    /// Whether it places the items in their order, as they arrive. Then [`solve`](super::solve())
    /// gives it the instance as it is, and moves no item afterwards.
    fn is_online(&self) -> bool {
        false
    }

    /// Whether it also heeds [classes](Instance::with_classes), and the load as the objective, with
    /// any kerf in that load. Under the other objectives, a kerf comes as a part of the amounts.
    fn takes_classes_and_load(&self) -> bool {
        false
    }
}

/// What a solver hands back, before it is checked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Found {
    /// The packing.
    pub solution: Solution,
    /// A proven bound on the optimum. Without one, [`solve`](super::solve()) computes a quick one.
    pub upper_bound: Option<i64>,
    /// A proven bound on the number, cost or load of knapsacks, where that is the objective.
    pub lower_bound: Option<i64>,
    /// The iterations made, for solvers that count them.
    pub iterations: Option<u64>,
    /// What the user should know, such as the limit that ended the search.
    pub note: Option<String>,
    /// What each search has done, for solvers that have several.
    pub statistics: Vec<SearchStatistics>,
}

impl From<Solution> for Found {
    fn from(solution: Solution) -> Self {
        Self {
            solution,
            upper_bound: None,
            lower_bound: None,
            iterations: None,
            note: None,
            statistics: Vec::new(),
        }
    }
}
