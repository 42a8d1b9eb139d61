//! Knapsacks in unlimited supply.
//!
//! A packing names its knapsacks by number, so an instance lists a run of copies of such a
//! knapsack. Its [`Supply`] remembers the runs. Rules and solvers then see one knapsack and a
//! count.

use std::ops::Range;
use std::sync::OnceLock;

use super::{Constraints, Instance, InstanceError};

/// The copies that stand for one knapsack as it was written.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    pub knapsacks: Range<usize>,
    pub is_unlimited: bool,
    /// Whether the limit on knapsacks left it fewer copies than an optimum may need. A bound must
    /// then hold for any number of them.
    pub is_rationed: bool,
}

/// The runs of an instance's knapsacks, in order. It is empty if none is unlimited.
#[derive(Clone, Debug, Default)]
pub(crate) struct Supply(pub(super) Vec<Run>);

impl Supply {
    pub fn is_rationed(&self) -> bool {
        self.0.iter().any(|run| run.is_rationed)
    }

    /// The run that a knapsack is in.
    pub fn run_of(&self, knapsack: usize) -> Run {
        let run = self.0.get(self.0.partition_point(|run| run.knapsacks.end <= knapsack));
        let alone =
            Run { knapsacks: knapsack..knapsack + 1, is_unlimited: false, is_rationed: false };
        run.cloned().unwrap_or(alone)
    }
}

/// JSON lists copies as ordinary knapsacks, so the Python package pickles the runs beside it.
#[doc(hidden)]
impl Instance {
    /// Each run's number of copies, and whether it is unlimited and rationed.
    pub fn pickled_supply(&self) -> Vec<(usize, bool, bool)> {
        let runs = self.supply().0.iter();
        runs.map(|run| (run.knapsacks.len(), run.is_unlimited, run.is_rationed)).collect()
    }

    /// The instance that was read from JSON, with the runs that it had.
    pub fn with_pickled_supply(self, runs: &[(usize, bool, bool)]) -> Result<Self, InstanceError> {
        if runs.is_empty() {
            return Ok(self);
        }
        let mut end: usize = 0;
        let run = |&(copies, is_unlimited, is_rationed): &(usize, bool, bool)| {
            let start = end;
            end = start.saturating_add(copies.max(1));
            Run { knapsacks: start..end, is_unlimited, is_rationed }
        };
        let supply = Supply(runs.iter().map(run).collect());
        let problem = || "the runs of copies do not add up to the knapsacks".into();
        InstanceError::from_any((end != self.knapsack_count()).then(problem))?;
        let mut rules = self.constraints().clone();
        for list in rules.allowed.iter_mut().flatten() {
            list.retain(|&knapsack| supply.run_of(knapsack).knapsacks.start == knapsack);
        }
        Ok(self.with_constraints(rules)?.with_supply(supply))
    }
}

/// An instance's rules, with its supply.
#[derive(Clone, Debug, Default)]
pub(super) struct Rules {
    /// Here `allowed` names the first knapsack of a run for all of it.
    pub stated: Constraints,
    pub supply: Supply,
    listed: OnceLock<Constraints>,
}

impl Rules {
    pub fn new(stated: Constraints, supply: Supply) -> Self {
        Self { stated, supply, listed: OnceLock::new() }
    }

    /// The rules with every copy named, which may take memory for each item and copy.
    pub fn listed(&self) -> &Constraints {
        if self.supply.0.is_empty() || self.stated.allowed.is_empty() {
            return &self.stated;
        }
        self.listed.get_or_init(|| {
            let mut rules = self.stated.clone();
            for list in rules.allowed.iter_mut().flatten() {
                *list =
                    list.iter().flat_map(|&first| self.supply.run_of(first).knapsacks).collect();
            }
            rules
        })
    }

    /// The same rules, for knapsacks that may no longer be alike.
    pub fn without_supply(&self) -> Self {
        Self::new(self.listed().clone(), Supply::default())
    }
}

impl PartialEq for Rules {
    fn eq(&self, other: &Self) -> bool {
        self.listed() == other.listed()
    }
}

impl Eq for Rules {}
