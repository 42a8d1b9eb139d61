//! DPT as a solver (section 3). It proves the optimum of one knapsack, or says which limit it met.
//!
//! Given several knapsacks, it fills them once, from the smallest, and proves nothing.

use serde::{Deserialize, Serialize};

use super::driver::Pass;
use super::multi_dpt::OptimalPacker;
use super::optimum::DpMethod;
use super::packer::Tracking;
use crate::problem::Instance;
use crate::solvers::baselines::sorting::{KnapsackOrder, to_solution, useful_items};
use crate::solvers::baselines::stock::Stock;
use crate::solvers::{Context, Found, SolveError, Solver};

/// The exact dynamic program of Buayen and Werapun for one knapsack.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Dpt {
    /// Which of several optima is returned.
    pub tracking: Tracking,
    /// How the dynamic program is stored.
    pub method: DpMethod,
}

impl Solver for Dpt {
    fn name(&self) -> &str {
        "dpt"
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        SolveError::require_one_resource(self.name(), instance)?;
        let (items, capacities) = (useful_items(instance), instance.capacities());
        let mut pass = Pass::new(OptimalPacker { stock: Stock::new(&items), method: self.method });
        for knapsack in KnapsackOrder::Increasing.sort(capacities) {
            pass.fill(knapsack, capacities[knapsack], self.tracking, &context.budget);
        }
        let note = match pass.limit {
            Some(limit) => Some(limit.to_string()),
            None if capacities.len() > 1 => Some(
                "`dpt` is exact for one knapsack only, so these were filled one by one; `exact` \
                 proves an optimum for several"
                    .into(),
            ),
            None => None,
        };
        let upper_bound = note.is_none().then_some(pass.profit);
        Ok(Found { upper_bound, note, ..to_solution(instance, &items, pass.homes).into() })
    }
}
