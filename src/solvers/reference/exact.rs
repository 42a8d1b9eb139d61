//! The solver that runs until it has a proof.

use serde::{Deserialize, Serialize};

use super::portfolio;
use super::starts::Starts;
use crate::problem::Instance;
use crate::solvers::{Context, Ffde, Found, Greedy, SolveError, Solver, constrained};

/// Finds an optimal packing and proves it. At a limit it returns its best packing and a bound.
///
/// It uses one thread and no clock but the time limit, so a seed fixes its packing. An iteration is
/// a fixed amount of work, a millisecond or two.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Exact {}

impl Solver for Exact {
    fn name(&self) -> &str {
        "exact"
    }

    fn takes_constraints(&self) -> bool {
        true
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        let mut context = context.clone();
        context.threads = 1;
        if !instance.is_plain() {
            return constrained::optimize(self, instance, &context);
        }
        let starts = Starts { quick: &[&Greedy::default(), &Ffde::default()], ..Starts::default() };
        portfolio::run(instance, &context, starts, false)
    }
}
