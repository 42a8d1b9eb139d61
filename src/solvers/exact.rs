//! The solver that runs until it has a proof.

use serde::{Deserialize, Serialize};

use super::plain::{self, Starts};
use super::{Context, Ffde, Found, Greedy, SolveError, Solver, rules, translations};
use crate::problem::Instance;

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

    fn takes_classes_and_load(&self) -> bool {
        true
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        let mut context = context.clone();
        context.threads = 1;
        if instance.extension().is_some() {
            return translations::search(self, instance, &context);
        }
        if !instance.is_plain() {
            return rules::optimize(self, instance, &context);
        }
        let starts = Starts { quick: &[&Ffde::default(), &Greedy::default()], ..Starts::default() };
        plain::run(instance, &context, starts, false)
    }
}
