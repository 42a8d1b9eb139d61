//! Other solvers' packings, as the first incumbents.

use std::time::{Duration, Instant};

use crate::problem::{Instance, Solution, check};
use crate::solvers::engine::{Incumbent, Meter};
use crate::solvers::reduce::Reduced;
use crate::solvers::{Context, Found, SolveError, Solver};

/// The solvers that a solve starts from. Each list has the quickest first.
#[derive(Clone, Copy, Default)]
pub(crate) struct Starts<'a> {
    /// These take little longer than sorting the items. The first that takes the instance runs
    /// whatever the limits, so no answer is below its.
    pub quick: &'a [&'a dyn Solver],
    /// The caller's, such as a policy.
    pub added: &'a [&'a dyn Solver],
    pub slower: &'a [&'a dyn Solver],
}

/// Asks solvers for packings of the original instance, and offers them to the incumbent.
pub(super) struct Starter<'a> {
    original: &'a Instance,
    reduced: &'a Reduced,
    incumbent: &'a Incumbent<'a>,
    /// The time of the quickest start so far. With less than that left, no further one begins.
    quickest: Option<Duration>,
}

impl<'a> Starter<'a> {
    pub fn new(original: &'a Instance, reduced: &'a Reduced, incumbent: &'a Incumbent<'a>) -> Self {
        Self { original, reduced, incumbent, quickest: None }
    }

    /// Runs the solvers in turn within the context's budget, each for `slice` at most. Until one of
    /// a solve's starts has answered, they run even after that budget has ended.
    pub fn run<'s>(
        &mut self,
        solvers: impl IntoIterator<Item = &'s &'s dyn Solver>,
        context: &Context,
        slice: Duration,
        meter: &mut Meter,
    ) -> Result<(), SolveError> {
        let incumbent = self.incumbent;
        for &solver in solvers {
            let remaining = context.budget.remaining();
            let is_late = |quickest| {
                context.budget.expired() || remaining.is_some_and(|left| left < quickest)
            };
            if incumbent.proven.is_raised() || self.quickest.is_some_and(is_late) {
                break;
            }
            let mut context = context.clone();
            if remaining.is_some() {
                context.budget = context.budget.at_most(slice);
            }
            incumbent.credit(solver.name(), meter, |_| self.start_from(solver, &context))?;
        }
        Ok(())
    }

    fn start_from(&mut self, solver: &dyn Solver, context: &Context) -> Result<(), SolveError> {
        let began = Instant::now();
        if let Some(solution) = ask(solver, self.original, context)? {
            let solution = self.reduced.reduced_solution(self.original, &solution);
            self.incumbent.offer(solution.profit(&self.reduced.instance), || solution);
            self.quickest = Some(began.elapsed().min(self.quickest.unwrap_or(Duration::MAX)));
        }
        Ok(())
    }
}

/// Another solver's packing, unless it declines the instance.
fn ask(
    solver: &dyn Solver,
    instance: &Instance,
    context: &Context,
) -> Result<Option<Solution>, SolveError> {
    match solver.search(instance, context) {
        Ok(Found { solution, .. }) => match check(instance, &solution) {
            Ok(_) => Ok(Some(solution)),
            Err(cause) => Err(SolveError::Infeasible { solver: solver.name().into(), cause }),
        },
        Err(SolveError::Unsupported { .. }) => Ok(None),
        Err(error) => Err(error),
    }
}
