//! A packing's value under its instance's objective, beside the bound on it.

use crate::problem::{Instance, Objective, Scale};
use crate::solvers::{Outcome, Progress};
use crate::text::{count, gap};

/// How good a packing is, in the user's words and units.
pub(crate) struct ObjectiveValue {
    objective: Objective,
    scale: Scale,
    value: i64,
    bound: Option<i64>,
}

impl ObjectiveValue {
    pub fn of(instance: &Instance, outcome: &Outcome) -> Self {
        let value = outcome.minimized.unwrap_or(outcome.profit);
        Self::new(instance, value, outcome.lower_bound.or(Some(outcome.upper_bound)))
    }

    /// The value during a solve, once there is a packing.
    pub fn during(instance: &Instance, progress: Progress) -> Option<Self> {
        Some(match instance.objective().minimizes() {
            true => Self::new(instance, progress.minimized?, progress.lower_bound),
            false => Self::new(instance, progress.profit, progress.upper_bound),
        })
    }

    fn new(instance: &Instance, value: i64, bound: Option<i64>) -> Self {
        let objective = instance.objective();
        Self { objective, scale: objective_scale(instance), value, bound }
    }

    /// `profit 12.5`, `3 knapsacks` or `cost 40`.
    pub fn value(&self) -> String {
        match self.objective {
            Objective::Profit => format!("profit {}", self.scale.format(self.value)),
            Objective::Knapsacks => count(self.value as usize, "knapsack"),
            Objective::Cost => format!("cost {}", self.scale.format(self.value)),
        }
    }

    /// `bound 13, gap 3.85%`, if there is a bound.
    pub fn bound(&self) -> Option<String> {
        let (bound, side) = (self.bound?, if self.objective.minimizes() { "lower " } else { "" });
        Some(format!("{side}bound {}, gap {}", self.scale.format(bound), gap(self.value, bound)))
    }
}

/// The scale of the values of the instance's objective.
pub(crate) fn objective_scale(instance: &Instance) -> Scale {
    match instance.objective() {
        Objective::Profit => instance.profit_scale(),
        Objective::Knapsacks => Scale::WHOLE,
        Objective::Cost => instance.cost_scale(),
    }
}
