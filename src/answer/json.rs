//! An answer as a line of JSON.

use serde::Serialize;

use super::Answer;
use crate::formats::Amount;
use crate::problem::Objective;
use crate::solvers::{SearchStatistics, Status};

#[derive(Serialize)]
struct Line<'a> {
    name: Option<&'a str>,
    solver: &'a str,
    profit: Option<Amount>,
    assignment: Option<&'a [Option<usize>]>,
    upper_bound: Option<Amount>,
    optimal: bool,
    all_packed: bool,
    seconds: f64,
    status: Status,
    #[serde(flatten)]
    minimized: Option<Minimized>,
    #[serde(skip_serializing_if = "Option::is_none")]
    iterations: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<&'a str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    input_notes: &'a [String],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    statistics: &'a [SearchStatistics],
}

/// The further fields where knapsacks, their cost or their load are minimized.
#[derive(Serialize)]
struct Minimized {
    knapsacks_used: Option<usize>,
    cost: Option<Amount>,
    /// Absent under the other objectives, and null without a packing.
    #[serde(skip_serializing_if = "Option::is_none")]
    load: Option<Option<Amount>>,
    lower_bound: Option<Amount>,
}

impl Answer {
    /// One line of JSON, without a line break. Amounts are exact, and in the user's units.
    pub fn to_json(&self) -> String {
        let (instance, outcome) = (&*self.instance, self.outcome());
        let solution = outcome.map(|outcome| &outcome.solution);
        let assignment = solution.map(|solution| solution.assignment());
        let value = |value: Option<i64>| Some(Amount(value?, instance.objective_scale()));
        let minimized = instance.objective().minimizes().then(|| Minimized {
            knapsacks_used: solution.map(|solution| solution.used_knapsacks().len()),
            cost: solution.and_then(|one| Some(Amount(one.cost(instance)?, instance.cost_scale()))),
            load: (instance.objective() == Objective::Load)
                .then(|| outcome.and_then(|one| value(one.minimized))),
            lower_bound: outcome.and_then(|one| value(one.lower_bound)),
        });
        let line = Line {
            name: instance.name(),
            solver: &self.solver,
            profit: outcome.map(|one| Amount(one.profit, instance.profit_scale())),
            assignment,
            upper_bound: outcome.map(|one| Amount(one.upper_bound, instance.profit_scale())),
            optimal: self.status() == Status::Optimal,
            all_packed: assignment.is_some_and(|places| places.iter().all(Option::is_some)),
            seconds: self.elapsed().as_secs_f64(),
            status: self.status(),
            minimized,
            iterations: outcome.and_then(|outcome| outcome.iterations),
            note: self.note(),
            input_notes: &self.input_notes,
            statistics: outcome.map_or(&[], |outcome| &outcome.statistics),
        };
        serde_json::to_string(&line).expect("strings and decimals are valid JSON")
    }
}
