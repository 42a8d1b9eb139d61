//! A trained policy beside the rules and the best packing in hindsight.

use serde::Serialize;

use crate::online::Online;
use crate::online::features::Job;
use crate::policy::Model;
use crate::problem::{Instance, Objective};
use crate::solvers::{Auto, Options, Outcome, SolveError, Solver, solve};
use crate::train::TrainError;
use crate::train::tasks::instances::unusable;
use crate::train::tasks::map_in_parallel;

/// The results on streams that training did not see. Each figure is a mean over the streams: of
/// the profit in the user's units, or of the knapsacks used.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct OnlineResult {
    /// What the figures measure.
    pub objective: Objective,
    /// The number of streams that every method could pack.
    pub streams: usize,
    /// The trained `policy`, the `shipped` one, and the rules down to `first-fit`, each with its
    /// figure. All start from the same history.
    pub methods: Vec<(String, f64)>,
    /// The best packing that `auto` found with all items known.
    pub hindsight: f64,
    /// No packing is better than this.
    pub bound: f64,
    /// The streams whose packing in hindsight is proven optimal.
    pub proven: usize,
}

impl OnlineResult {
    /// The `options` are those of the solves in hindsight.
    pub(super) fn new(
        job: Job,
        model: Model,
        streams: Vec<Instance>,
        options: &Options,
    ) -> Result<Self, TrainError> {
        let objective = if job == Job::Profit { Objective::Profit } else { Objective::Knapsacks };
        let trained = Online::trained(model);
        let history = trained.history().clone();
        let mut methods =
            vec![("policy", trained), ("shipped", Online::policy().with_history(history.clone()))];
        for rule in Job::rules_for(&[job]) {
            methods
                .push((rule, Online::rule(rule).map_err(unusable)?.with_history(history.clone())));
        }

        // For each stream: each method's figure, and then the packing in hindsight and its bound.
        let figures = |stream: Instance| -> Result<Vec<f64>, SolveError> {
            let figure = |knapsacks: Option<i64>, profit| {
                knapsacks.map_or_else(|| stream.profit_scale().to_f64(profit), |count| count as f64)
            };
            let run = |solver: &dyn Solver, options| solve(solver, &stream, options);
            let (mut figures, unlimited) = (Vec::new(), Options::default());
            for (_, method) in &methods {
                let Outcome { minimized, profit, .. } = run(method, &unlimited)?;
                figures.push(figure(minimized, profit));
            }
            let best = run(&Auto::default(), options)?;
            figures.extend([
                figure(best.minimized, best.profit),
                figure(best.lower_bound, best.upper_bound),
            ]);
            Ok(figures)
        };
        let all = map_in_parallel(streams, |stream| match figures(stream) {
            Err(error) if error.status().is_some() => Ok(None),
            result => Ok(Some(result?)),
        })?;
        let (all, count): (Vec<_>, _) = (all.into_iter().flatten().collect(), methods.len());
        let mean = |at: usize| {
            all.iter().map(|figures| figures[at]).sum::<f64>() / all.len().max(1) as f64
        };
        Ok(Self {
            objective,
            streams: all.len(),
            methods: methods
                .iter()
                .enumerate()
                .map(|(at, (name, _))| (name.to_string(), mean(at)))
                .collect(),
            hindsight: mean(count),
            bound: mean(count + 1),
            proven: all.iter().filter(|figures| figures[count] == figures[count + 1]).count(),
        })
    }
}
