//! Records condensed into measures per group, per family and overall.

use itertools::Itertools;
use serde::Serialize;

use super::bounds::{Bounds, Flag, share};
use super::comparison::{Comparison, compare};
use super::measures::{SolverRow, SolverRuns, WithBounds, closeness};
use super::record::Records;
use super::stats::mean;
use crate::problem::Objective;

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
    pub bounds: Vec<Bounds>,
}

/// The results on one set of instances.
#[derive(Debug, Serialize)]
pub(crate) struct Scope {
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub family: Option<String>,
    pub instances: usize,
    /// That of its instances, unless they differ.
    pub objective: Option<Objective>,
    pub reference: ReferenceRow,
    pub solvers: Vec<SolverRow>,
    pub comparisons: Vec<Comparison>,
}

/// The references of a scope. Amounts are means over the instances that have a known packing.
#[derive(Debug, Serialize)]
pub(crate) struct ReferenceRow {
    pub profit: f64,
    pub profit_ratio: f64,
    pub upper_bound: f64,
    /// The least number or cost of knapsacks, where that is the objective.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub minimized: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lower_bound: Option<f64>,
    /// To the bound, in percent.
    pub gap: f64,
    /// The number of instances whose optimum is proven.
    pub proven: usize,
    /// The number proven to have no packing.
    pub infeasible: usize,
    /// The number on which no packing is known, though one may exist.
    pub unknown: usize,
    /// The number whose reference solve came from the cache.
    pub cached: usize,
    /// The number that a best-known file lists.
    pub best_known: usize,
    pub seconds: Option<f64>,
}

impl Summary {
    pub fn of(records: &Records) -> Self {
        let mut flags = Vec::new();
        let bound = |record| (record, Bounds::of(record, &mut flags));
        let all: Vec<WithBounds> = records.instances.iter().map(bound).collect();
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
            bounds: all.iter().map(|(_, bounds)| *bounds).collect(),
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
        self.most_runs() > 1
    }

    /// The most runs of a solver on an instance.
    pub fn most_runs(&self) -> usize {
        let runs = self.overall.solvers.iter().filter_map(|row| row.measures.as_ref()?.runs);
        runs.map(|runs| runs.count).max().unwrap_or(0)
    }

    /// The scopes that sum up several groups, without any that repeats another.
    pub fn totals(&self) -> impl Iterator<Item = &Scope> + Clone {
        let families = if self.families.len() > 1 { &self.families[..] } else { &[] };
        families.iter().chain((self.groups.len() > 1).then_some(&self.overall))
    }
}

impl Scope {
    /// The number of instances with a known packing, on which the solvers are measured.
    pub fn measured(&self) -> usize {
        self.instances - self.reference.infeasible - self.reference.unknown
    }

    /// The number of those whose optimum is not proven.
    pub fn unproven(&self) -> usize {
        self.measured() - self.reference.proven
    }

    /// What the objective's values are called.
    pub fn value_name(&self) -> &'static str {
        match self.objective {
            Some(Objective::Profit) => "profit",
            Some(Objective::Knapsacks) => "knapsacks",
            Some(Objective::Cost) => "cost",
            Some(Objective::Load) => "load",
            None => "value",
        }
    }

    fn of(name: &str, members: &[WithBounds]) -> Self {
        let trials = members.iter().flat_map(|(record, _)| &record.trials);
        let solvers = trials.map(|trial| trial.solver.as_str()).unique();
        let solvers = solvers.map(|solver| SolverRuns { solver, members }).collect_vec();
        let closeness = solvers.iter().map(|runs| (runs.solver, runs.observations(closeness)));
        Self {
            name: name.into(),
            family: None,
            instances: members.len(),
            objective: members.iter().map(|(record, _)| record.objective()).all_equal_value().ok(),
            reference: ReferenceRow::of(members),
            comparisons: compare(&closeness.collect_vec(), members.len() > 1),
            solvers: solvers.iter().map(SolverRuns::row).collect(),
        }
    }
}

impl ReferenceRow {
    fn of(members: &[WithBounds]) -> Self {
        let average = |measure: fn(&WithBounds) -> Option<f64>| {
            mean(members.iter().filter(|(_, bounds)| bounds.best.is_some()).filter_map(measure))
        };
        let count = |has_packing: bool, proven: bool| {
            let kinds = members.iter().map(|(_, bounds)| (bounds.best.is_some(), bounds.proven));
            kinds.filter(|&kind| kind == (has_packing, proven)).count()
        };
        let solves = || members.iter().filter_map(|(record, _)| record.reference);
        Self {
            profit: average(|(on, by)| Some(on.scale().to_f64(on.profit_at(by.best?))))
                .unwrap_or(0.0),
            profit_ratio: average(|(on, by)| Some(share(on.profit_at(by.best?), on.total_profit)))
                .unwrap_or(0.0),
            upper_bound: average(|(on, by)| Some(on.scale().to_f64(on.profit_at(by.bound))))
                .unwrap_or(0.0),
            minimized: average(|(on, by)| on.minimized_at(by.best?)),
            lower_bound: average(|(on, by)| on.minimized_at(by.bound)),
            gap: average(|(_, bounds)| bounds.gap()).unwrap_or(0.0),
            proven: count(true, true),
            infeasible: count(false, true),
            unknown: count(false, false),
            cached: solves().filter(|solve| solve.cached).count(),
            best_known: members.iter().filter(|(record, _)| record.known.is_some()).count(),
            seconds: mean(solves().map(|solve| solve.seconds)),
        }
    }
}
