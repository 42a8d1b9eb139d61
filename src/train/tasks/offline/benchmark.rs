//! How close a model comes to the optimum on instances that it was not trained on.

use std::time::Duration;

use itertools::Itertools;
use serde::Serialize;

use crate::policy::{Model, Policy};
use crate::problem::Instance;
use crate::solvers::{Exact, Greedy, Options, Solver, StopFlag, solve};
use crate::train::TrainError;
use crate::train::tasks::instances::Labelled;
use crate::train::tasks::map_in_parallel;

/// The result on one family or folder of instances.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FamilyResult {
    /// The family, or the folder.
    pub name: String,
    /// The number of instances.
    pub instances: usize,
    /// How many have a proven optimum. The others are measured against an upper bound.
    pub proven: usize,
    /// The mean profit of one greedy rollout, in percent of the optimum or the bound.
    pub policy: f64,
    /// The same for the model that was fine-tuned, if there was one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<f64>,
    /// The same for `greedy`.
    pub greedy: f64,
}

struct Case {
    label: String,
    instance: Instance,
    upper_bound: i64,
    proven: bool,
}

/// Instances with their optima.
pub(super) struct Benchmark(Vec<Case>);

impl Benchmark {
    /// Gives `exact` this many `seconds` on each instance.
    pub fn new(
        instances: Vec<Labelled>,
        seconds: f64,
        stop: &StopFlag,
    ) -> Result<Self, TrainError> {
        let options = Options { stop: stop.clone(), ..Options::default() }
            .with_time_limit(Duration::from_secs_f64(seconds));
        let case = |(label, instance)| {
            let outcome = solve(&Exact::default(), &instance, &options)?;
            Ok(Case {
                label,
                instance,
                upper_bound: outcome.upper_bound,
                proven: outcome.is_optimal(),
            })
        };
        map_in_parallel(instances, case).map(Self)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The model's mean profit, in percent of the optimum.
    pub fn closeness(&self, model: &Model) -> Result<f64, TrainError> {
        closeness(&Policy::new(model.clone()), &self.0.iter().collect_vec())
    }

    pub fn by_family(
        &self,
        model: Model,
        start: Option<Model>,
    ) -> Result<Vec<FamilyResult>, TrainError> {
        let (policy, start) = (Policy::new(model), start.map(Policy::new));
        let result = |name: &String| {
            let cases = self.0.iter().filter(|case| case.label == *name).collect_vec();
            Ok(FamilyResult {
                name: name.clone(),
                instances: cases.len(),
                proven: cases.iter().filter(|case| case.proven).count(),
                policy: closeness(&policy, &cases)?,
                start: start.as_ref().map(|start| closeness(start, &cases)).transpose()?,
                greedy: closeness(&Greedy::default(), &cases)?,
            })
        };
        self.0.iter().map(|case| &case.label).sorted().dedup().map(result).collect()
    }
}

fn closeness(solver: &dyn Solver, cases: &[&Case]) -> Result<f64, TrainError> {
    let mut total = 0.0;
    for case in cases {
        let profit = solve(solver, &case.instance, &Options::default())?.profit;
        total += if case.upper_bound == 0 { 1.0 } else { profit as f64 / case.upper_bound as f64 };
    }
    Ok(100.0 * total / cases.len() as f64)
}
