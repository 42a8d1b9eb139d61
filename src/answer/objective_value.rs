//! A packing's value under its instance's objective, beside the bound on it.

use crate::problem::{Instance, Objective, Scale};
use crate::solvers::{Outcome, Progress};
use crate::text::{count, gap};

/// How good a packing is, in the user's words and units.
pub(crate) struct ObjectiveValue<'a> {
    instance: &'a Instance,
    value: i64,
    bound: Option<i64>,
}

impl<'a> ObjectiveValue<'a> {
    pub fn of(instance: &'a Instance, outcome: &Outcome) -> Self {
        let value = outcome.minimized.unwrap_or(outcome.profit);
        Self { instance, value, bound: outcome.lower_bound.or(Some(outcome.upper_bound)) }
    }

    /// The value during a solve, once there is a packing.
    pub fn during(instance: &'a Instance, progress: Progress) -> Option<Self> {
        Some(match instance.objective().minimizes() {
            true => Self { instance, value: progress.minimized?, bound: progress.lower_bound },
            false => Self { instance, value: progress.profit, bound: progress.upper_bound },
        })
    }

    /// `profit 12.5`, `3 knapsacks`, `cost 40` or `greatest load 70`.
    pub fn value(&self) -> String {
        let value = objective_text(self.instance, self.value);
        match self.instance.objective() {
            Objective::Profit => format!("profit {value}"),
            Objective::Knapsacks => count(self.value as usize, "knapsack"),
            Objective::Cost => format!("cost {value}"),
            Objective::Load => format!("greatest load {value}"),
        }
    }

    /// `bound 13, gap 3.85%`, if there is a bound.
    pub fn bound(&self) -> Option<String> {
        let side = if self.instance.objective().minimizes() { "lower " } else { "" };
        let (bound, gap) =
            (objective_text(self.instance, self.bound?), gap(self.value, self.bound?));
        Some(format!("{side}bound {bound}, gap {gap}"))
    }
}

/// A value of the instance's objective, for people. A share is in percent, cut to four places.
pub(crate) fn objective_text(instance: &Instance, value: i64) -> String {
    match instance.objective() == Objective::Load && !instance.has_absolute_loads() {
        true => format!("{}%", Scale::MICRO.format(value / 10_i64.pow(12) * 100)),
        false => instance.objective_scale().format(value),
    }
}
