//! How well one solver did on a set of instances.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::Serialize;

use super::bounds::{Bounds, share};
use super::record::{Record, Run};
use super::stats::{Sample, mean};

/// One solver in one scope.
#[derive(Debug, Serialize)]
pub(crate) struct SolverRow {
    pub solver: String,
    /// The number of instances that it ran on.
    pub instances: usize,
    /// Why it refused the first of the others.
    pub unsupported: Option<String>,
    #[serde(flatten)]
    pub measures: Option<Measures>,
}

/// How well a solver did. An observation is an instance's mean over its runs or, in a scope of one
/// instance, a run. Instances without a known packing are left out.
#[derive(Debug, Serialize)]
pub(crate) struct Measures {
    /// Over the observations, in the user's units.
    pub profit: Sample,
    /// The number or cost of knapsacks, where that is the objective, over the runs with a packing.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub minimized: Option<Sample>,
    /// Over the observations, in percent of the reference.
    pub closeness: Sample,
    /// Over the runs, each with the mean of its objective on the instances.
    pub runs: Option<Sample>,
    /// The packed share of all profit.
    pub profit_ratio: f64,
    /// The share of runs that reached a proven optimum.
    pub optimal_share: f64,
    /// The share of runs that met their own bound.
    pub proven_share: f64,
    pub seconds: f64,
    /// The number of packed items.
    pub items: f64,
    /// The used share of each resource.
    pub usage: BTreeMap<String, f64>,
    /// The number of runs whose packing the checker refused.
    pub violations: usize,
    /// The number of runs that gave no packing, though one is known.
    pub no_packing: usize,
    /// The mean Jaccard similarity of the item sets of two runs on one instance.
    pub similarity: Option<f64>,
}

pub(super) type WithBounds<'a> = (&'a Record, Bounds);

/// A number that describes one run, where it is defined.
type Measure = fn(WithBounds, &Run) -> Option<f64>;

fn profit((record, _): WithBounds, run: &Run) -> Option<f64> {
    Some(record.scale().to_f64(run.finding.profit))
}

fn minimized((record, _): WithBounds, run: &Run) -> Option<f64> {
    record.minimized_at(run.finding.score()?)
}

/// The value of the instance's objective.
fn value(on: WithBounds, run: &Run) -> Option<f64> {
    if on.0.objective().minimizes() { minimized(on, run) } else { profit(on, run) }
}

pub(super) fn closeness((_, bounds): WithBounds, run: &Run) -> Option<f64> {
    bounds.closeness(run.finding.score())
}

/// The runs of one solver in a scope.
pub(super) struct SolverRuns<'a> {
    pub solver: &'a str,
    pub members: &'a [WithBounds<'a>],
}

impl SolverRuns<'_> {
    fn runs_on<'a>(&self, record: &'a Record) -> &'a [Run] {
        record.trial(self.solver).map_or(&[], |trial| &trial.runs)
    }

    /// Each instance that has a known packing, with the runs on it.
    fn instances(&self) -> impl Iterator<Item = (WithBounds<'_>, &[Run])> {
        let measured = self.members.iter().filter(|(_, bounds)| bounds.best.is_some());
        measured.map(|&member| (member, self.runs_on(member.0)))
    }

    pub fn observations(&self, measure: Measure) -> Vec<Option<f64>> {
        let values =
            self.instances().map(|(on, runs)| runs.iter().filter_map(move |run| measure(on, run)));
        match self.members {
            [_] => values.flatten().map(Some).collect(),
            _ => values.map(mean).collect(),
        }
    }

    pub fn row(&self) -> SolverRow {
        let mut trials = self.members.iter().filter_map(|(record, _)| record.trial(self.solver));
        SolverRow {
            solver: self.solver.into(),
            instances: self.members.iter().filter(|(on, _)| !self.runs_on(on).is_empty()).count(),
            unsupported: trials.find_map(|trial| trial.unsupported.clone()),
            measures: self.measures(),
        }
    }

    fn measures(&self) -> Option<Measures> {
        let observed = |measure| self.observations(measure).into_iter().flatten();
        let average = |measure: Measure| mean(observed(measure));
        let nth_run = |n| mean(self.instances().filter_map(|(on, runs)| value(on, runs.get(n)?)));
        let most_runs = self.instances().map(|(_, runs)| runs.len()).max().unwrap_or(0);
        let all_runs = || self.instances().flat_map(|(on, runs)| runs.iter().map(move |r| (on, r)));
        let usage =
            all_runs().flat_map(|((record, _), run)| record.resources.iter().zip(&run.usage));
        let usage = usage.into_group_map().into_iter().filter_map(|(resource, shares)| {
            Some((resource.clone(), mean(shares.into_iter().copied())?))
        });
        let similarities = self.instances().filter_map(|(_, runs)| {
            mean(runs.iter().array_combinations().map(|[a, b]| a.similarity(b)))
        });
        Some(Measures {
            profit: Sample::of(&observed(profit).collect_vec())?,
            minimized: Sample::of(&observed(minimized).collect_vec()),
            closeness: Sample::of(&observed(closeness).collect_vec())?,
            runs: Sample::of(&(0..most_runs).filter_map(nth_run).collect_vec()),
            profit_ratio: average(|(record, _), run| {
                Some(share(run.finding.profit, record.total_profit))
            })?,
            optimal_share: average(|(_, by), run| {
                Some(f64::from(by.proven && run.finding.score() == by.best))
            })?,
            proven_share: average(|_, run| Some(f64::from(run.finding.is_proven())))?,
            seconds: average(|_, run| Some(run.seconds))?,
            items: average(|_, run| Some(run.item_count().into()))?,
            usage: usage.collect(),
            violations: all_runs().filter(|(_, run)| run.violations > 0).count(),
            no_packing: all_runs()
                .filter(|(_, run)| run.finding.no_packing && run.violations == 0)
                .count(),
            similarity: mean(similarities),
        })
    }
}
