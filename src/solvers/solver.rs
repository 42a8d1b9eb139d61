//! The trait that every algorithm implements, and the one entry that runs and checks it.

use std::time::Duration;

use super::{Context, Options, Progress, bounds};
use crate::problem::{Infeasible, Instance, Solution, check};

/// An algorithm that packs items. Run one with [`solve`].
pub trait Solver: Send + Sync {
    /// The name shown in results.
    fn name(&self) -> &str;

    /// Packs the instance. When the budget ends, it returns the best packing so far.
    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError>;
}

/// What a solver hands back, before it is checked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Found {
    /// The packing.
    pub solution: Solution,
    /// A proven bound on the optimum. Without one, [`solve`] computes the linear bound.
    pub upper_bound: Option<i64>,
    /// The iterations made, for solvers that count them.
    pub iterations: Option<u64>,
    /// What the user should know, such as the limit that ended the search.
    pub note: Option<String>,
}

impl From<Solution> for Found {
    fn from(solution: Solution) -> Self {
        Self { solution, upper_bound: None, iterations: None, note: None }
    }
}

/// A checked packing, with a valid bound on the optimum.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The packing; it has passed [`check`].
    pub solution: Solution,
    /// Its profit, in the instance's scaled units.
    pub profit: i64,
    /// No packing has a greater profit than this.
    pub upper_bound: i64,
    /// The solver's wall-clock time, without the check.
    pub elapsed: Duration,
    /// The iterations made, for solvers that count them.
    pub iterations: Option<u64>,
    /// What the user should know, such as the limit that ended the search.
    pub note: Option<String>,
    /// Each improvement of the profit or the bound.
    pub trace: Vec<Progress>,
}

impl Outcome {
    /// Whether the packing is proven optimal.
    pub fn is_optimal(&self) -> bool {
        self.profit == self.upper_bound
    }
}

/// Why a solve gave no packing.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the fields")]
pub enum SolveError {
    /// The solver does not handle this kind of instance.
    #[error("`{solver}` {reason}")]
    Unsupported { solver: String, reason: String },
    /// One of the solver's parameters is out of range.
    #[error("`{solver}`: {reason}")]
    Parameter { solver: String, reason: String },
    /// The device or backend under the solver failed.
    #[error("`{solver}` failed: {reason}")]
    Failed { solver: String, reason: String },
    /// The solver has a bug: the checker refused its packing.
    #[error("`{solver}` returned an infeasible packing, which is a bug: {cause}")]
    Infeasible { solver: String, cause: Infeasible },
    /// The solver has a bug: its packing beats its bound.
    #[error("`{solver}` returned the profit {profit} with the bound {bound}, which is a bug")]
    InvalidBound { solver: String, profit: i64, bound: i64 },
}

impl SolveError {
    /// Refuses an instance with several resources.
    pub(crate) fn require_one_resource(solver: &str, instance: &Instance) -> Result<(), Self> {
        match instance.resources().len() {
            1 => Ok(()),
            count => Err(Self::Unsupported {
                solver: solver.into(),
                reason: format!(
                    "handles one resource only, and this instance has {count}; use `auto`"
                ),
            }),
        }
    }
}

/// Runs a solver, and passes its packing through the independent checker.
pub fn solve(
    solver: &dyn Solver,
    instance: &Instance,
    options: &Options,
) -> Result<Outcome, SolveError> {
    let context = Context::start(options);
    let Found { solution, upper_bound, iterations, note } = solver.search(instance, &context)?;
    let elapsed = context.budget.elapsed();
    let profit = check(instance, &solution)
        .map_err(|cause| SolveError::Infeasible { solver: solver.name().into(), cause })?;
    context.report(profit, upper_bound);
    let upper_bound = upper_bound.unwrap_or_else(|| bounds::linear(instance));
    if upper_bound < profit {
        let solver = solver.name().into();
        return Err(SolveError::InvalidBound { solver, profit, bound: upper_bound });
    }
    let trace = context.take_trace();
    Ok(Outcome { solution, profit, upper_bound, elapsed, iterations, note, trace })
}
