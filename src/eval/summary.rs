//! Records condensed into measures per group, per family and overall.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::Serialize;

use super::comparison::{Comparison, compare};
use super::record::{Record, Records, Run};
use super::stats::{Sample, mean};
use super::yardstick::{Flag, Yardstick, share};

const VERSION: u32 = 1;

/// The result of an evaluation, as `--json` prints it.
#[derive(Debug, Serialize)]
pub(crate) struct Summary {
    version: u32,
    pub groups: Vec<Scope>,
    pub families: Vec<Scope>,
    pub overall: Scope,
    /// The gravest first.
    pub flags: Vec<Flag>,
    /// One for each record.
    #[serde(skip)]
    pub yardsticks: Vec<Yardstick>,
}

/// The results on one set of instances.
#[derive(Debug, Serialize)]
pub(crate) struct Scope {
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub family: Option<String>,
    pub instances: usize,
    pub reference: ReferenceRow,
    pub solvers: Vec<SolverRow>,
    pub comparisons: Vec<Comparison>,
}

/// The yardsticks of a scope. Amounts are means over its instances.
#[derive(Debug, Serialize)]
pub(crate) struct ReferenceRow {
    pub profit: f64,
    pub profit_ratio: f64,
    pub upper_bound: f64,
    /// To the bound, in percent.
    pub gap: f64,
    /// The number of instances whose optimum is proven.
    pub proven: usize,
    /// The number whose reference solve came from the cache.
    pub cached: usize,
    /// The number that a best-known file lists.
    pub best_known: usize,
    pub seconds: Option<f64>,
}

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
/// instance, a run.
#[derive(Debug, Serialize)]
pub(crate) struct Measures {
    /// Over the observations, in the user's units.
    pub profit: Sample,
    /// Over the observations, in percent of the yardstick.
    pub closeness: Sample,
    /// Over the runs, each with its mean profit on the instances.
    pub runs: Sample,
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
    /// The mean Jaccard similarity of the item sets of two runs on one instance.
    pub similarity: Option<f64>,
}

type Judged<'a> = (&'a Record, Yardstick);

impl Summary {
    pub fn of(records: &Records) -> Self {
        let mut flags = Vec::new();
        let judge = |record| (record, Yardstick::of(record, &mut flags));
        let all: Vec<Judged> = records.instances.iter().map(judge).collect();
        flags.sort_by_key(|flag| flag.kind);
        let groups = all.chunk_by(|a, b| a.0.group == b.0.group).map(|members| Scope {
            family: members[0].0.family.clone(),
            ..Scope::of(&members[0].0.group, members)
        });
        let families = all.iter().filter_map(|(record, _)| record.family.as_ref()).unique();
        let families = families.map(|family| {
            let members = all.iter().filter(|(record, _)| record.family.as_ref() == Some(family));
            Scope::of(family, &members.copied().collect_vec())
        });
        Self {
            version: VERSION,
            groups: groups.collect(),
            families: families.collect(),
            overall: Scope::of("all", &all),
            flags,
            yardsticks: all.iter().map(|(_, yardstick)| *yardstick).collect(),
        }
    }

    /// Every scope, with the name of its level.
    pub fn scopes(&self) -> impl Iterator<Item = (&'static str, &Scope)> {
        let groups = self.groups.iter().map(|scope| ("group", scope));
        let families = self.families.iter().map(|scope| ("family", scope));
        groups.chain(families).chain([("overall", &self.overall)])
    }

    /// Whether some solver ran more than once on an instance.
    pub fn has_repeats(&self) -> bool {
        let mut measures = self.overall.solvers.iter().filter_map(|row| row.measures.as_ref());
        measures.any(|measures| measures.runs.count > 1)
    }

    /// The scopes that sum up several groups, without any that repeats another.
    pub fn totals(&self) -> impl Iterator<Item = &Scope> + Clone {
        let families = if self.families.len() > 1 { &self.families[..] } else { &[] };
        families.iter().chain((self.groups.len() > 1).then_some(&self.overall))
    }
}

impl Scope {
    fn of(name: &str, members: &[Judged]) -> Self {
        let trials = members.iter().flat_map(|(record, _)| &record.trials);
        let solvers = trials.map(|trial| trial.solver.as_str()).unique();
        let solvers = solvers.map(|solver| SolverRuns { solver, members }).collect_vec();
        let closeness = solvers.iter().map(|runs| (runs.solver, runs.observations(closeness)));
        Self {
            name: name.into(),
            family: None,
            instances: members.len(),
            reference: ReferenceRow::of(members),
            comparisons: compare(&closeness.collect_vec(), members.len() > 1),
            solvers: solvers.iter().map(SolverRuns::row).collect(),
        }
    }
}

impl ReferenceRow {
    fn of(members: &[Judged]) -> Self {
        let average =
            |measure: fn(&Judged) -> f64| mean(members.iter().map(measure)).unwrap_or(0.0);
        let solves = || members.iter().filter_map(|(record, _)| record.reference);
        Self {
            profit: average(|(record, yardstick)| record.scale().to_f64(yardstick.best)),
            profit_ratio: average(|(record, yardstick)| share(yardstick.best, record.total_profit)),
            upper_bound: average(|(record, yardstick)| record.scale().to_f64(yardstick.bound)),
            gap: average(|(_, yardstick)| yardstick.gap()),
            proven: members.iter().filter(|(_, yardstick)| yardstick.proven).count(),
            cached: solves().filter(|solve| solve.cached).count(),
            best_known: members.iter().filter(|(record, _)| record.known.is_some()).count(),
            seconds: mean(solves().map(|solve| solve.seconds)),
        }
    }
}

/// A number that describes one run.
type Measure = fn(Judged, &Run) -> f64;

fn profit((record, _): Judged, run: &Run) -> f64 {
    record.scale().to_f64(run.profit)
}

fn closeness((_, yardstick): Judged, run: &Run) -> f64 {
    yardstick.closeness(run.profit)
}

/// The runs of one solver in a scope.
struct SolverRuns<'a> {
    solver: &'a str,
    members: &'a [Judged<'a>],
}

impl SolverRuns<'_> {
    /// Each instance, with the runs on it.
    fn instances(&self) -> impl Iterator<Item = (Judged<'_>, &[Run])> {
        let runs = |record| Record::trial(record, self.solver).map_or(&[][..], |trial| &trial.runs);
        self.members.iter().map(move |&judged| (judged, runs(judged.0)))
    }

    fn observations(&self, measure: Measure) -> Vec<Option<f64>> {
        let values =
            self.instances().map(|(on, runs)| runs.iter().map(move |run| measure(on, run)));
        match self.members {
            [_] => values.flatten().map(Some).collect(),
            _ => values.map(mean).collect(),
        }
    }

    fn row(&self) -> SolverRow {
        let mut trials = self.members.iter().filter_map(|(record, _)| record.trial(self.solver));
        SolverRow {
            solver: self.solver.into(),
            instances: self.instances().filter(|(_, runs)| !runs.is_empty()).count(),
            unsupported: trials.find_map(|trial| trial.unsupported.clone()),
            measures: self.measures(),
        }
    }

    fn measures(&self) -> Option<Measures> {
        let observed = |measure| self.observations(measure).into_iter().flatten();
        let average = |measure: Measure| mean(observed(measure));
        let nth_run =
            |n| mean(self.instances().filter_map(|(on, runs)| Some(profit(on, runs.get(n)?))));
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
            closeness: Sample::of(&observed(closeness).collect_vec())?,
            runs: Sample::of(&(0..).map_while(nth_run).collect_vec())?,
            profit_ratio: average(|(record, _), run| share(run.profit, record.total_profit))?,
            optimal_share: average(|(_, by), run| f64::from(by.proven && run.profit == by.best))?,
            proven_share: average(|_, run| f64::from(run.profit == run.upper_bound))?,
            seconds: average(|_, run| run.seconds)?,
            items: average(|_, run| run.item_count().into())?,
            usage: usage.collect(),
            violations: all_runs().filter(|(_, run)| run.violations > 0).count(),
            similarity: mean(similarities),
        })
    }
}
