//! The decisions on the way to a node, and what they leave to pack.

use itertools::Itertools;

use super::pattern::{Class, Pattern};
use crate::solvers::rules::bin::Bin;
use crate::solvers::rules::model::RuleModel;

/// A pass limits the bans on a path, each by its weight. A ban weighs less if the node that took
/// the pattern was pruned at once, as that branch was cheap to rule out.
const QUICK_BAN: usize = 1;
pub(super) const BAN: usize = 4;

pub(super) struct Node {
    /// The groups of each class and the knapsacks of each kind that are left.
    pub demands: Vec<usize>,
    pub supplies: Vec<usize>,
    /// The patterns taken and how often, each with the number of bans before it.
    taken: Vec<(Pattern, usize, usize)>,
    /// No further knapsack holds one of these or a part of it. Each has its count as a discrepancy.
    bans: Vec<(Pattern, usize)>,
    /// Whether backtracking has passed over a branch.
    pub has_skipped: bool,
}

impl Node {
    pub fn root(model: &RuleModel, classes: &[Class]) -> Self {
        let demands = classes.iter().map(|class| class.groups.len()).collect();
        let supplies = model.supplies();
        Self { demands, supplies, taken: Vec::new(), bans: Vec::new(), has_skipped: false }
    }

    pub fn is_root(&self) -> bool {
        self.taken.is_empty() && self.bans.is_empty()
    }

    /// The kinds of which a knapsack is left.
    pub fn open_kinds(&self) -> impl Iterator<Item = usize> {
        self.supplies.iter().positions(|&supply| supply > 0)
    }

    pub fn banned(&self, kind: usize) -> impl Iterator<Item = &Pattern> {
        self.bans.iter().map(|ban| &ban.0).filter(move |pattern| pattern.kind == kind)
    }

    pub fn permits(&self, pattern: &Pattern) -> bool {
        self.supplies[pattern.kind] > 0
            && pattern.counts.iter().all(|&(class, copies)| copies <= self.demands[class])
            && !self.banned(pattern.kind).any(|banned| banned.contains(&pattern.counts))
    }

    /// How often the groups and knapsacks that are left allow the pattern.
    pub fn most_times(&self, pattern: &Pattern) -> usize {
        let times = pattern.counts.iter().map(|&(class, copies)| self.demands[class] / copies);
        times.fold(self.supplies[pattern.kind], usize::min)
    }

    /// The cost of the patterns taken.
    pub fn cost(&self, model: &RuleModel) -> i64 {
        self.taken.iter().map(|(p, times, _)| model.kinds[p.kind].cost * *times as i64).sum()
    }

    /// The loss if nothing more is packed, unless a required group is left.
    pub fn loss(&self, model: &RuleModel, classes: &[Class]) -> Option<i64> {
        let left = classes.iter().zip(&self.demands).filter(|entry| *entry.1 > 0);
        let losses = left
            .map(|(class, &n)| (!class.example.required).then(|| class.example.profit * n as i64));
        Some(losses.sum::<Option<i64>>()? + self.cost(model))
    }

    pub fn take(&mut self, pattern: Pattern, times: usize) {
        self.supplies[pattern.kind] -= times;
        pattern.counts.iter().for_each(|&(class, copies)| self.demands[class] -= times * copies);
        self.taken.push((pattern, times, self.bans.len()));
    }

    /// Undoes patterns until one can be banned within the allowance, and tells whether one could.
    pub fn backtrack(&mut self, allowance: usize) -> bool {
        let mut is_last = true;
        while let Some((pattern, times, bans)) = self.taken.pop() {
            self.supplies[pattern.kind] += times;
            pattern
                .counts
                .iter()
                .for_each(|&(class, copies)| self.demands[class] += times * copies);
            let count = if is_last && bans == self.bans.len() { QUICK_BAN } else { BAN };
            self.bans.truncate(bans);
            if times == 1 && self.bans.iter().map(|ban| ban.1).sum::<usize>() + count <= allowance {
                self.bans.push((pattern, count));
                return true;
            }
            (self.has_skipped, is_last) = (true, false);
        }
        self.bans.clear();
        false
    }

    /// The patterns taken, as bins.
    pub fn bins(&self, model: &RuleModel, classes: &[Class]) -> Vec<Bin> {
        let mut left = classes.iter().map(|class| class.groups.iter().copied()).collect_vec();
        let patterns = self.taken.iter().flat_map(|(p, times, _)| std::iter::repeat_n(p, *times));
        let bin = |Pattern { kind, counts }: &Pattern| {
            let mut bin = Bin::new(model, *kind);
            for &(class, copies) in counts {
                left[class].by_ref().take(copies).for_each(|group| bin.add(model, group));
            }
            bin
        };
        patterns.map(bin).collect()
    }
}
