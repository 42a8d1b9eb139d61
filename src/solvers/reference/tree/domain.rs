//! What the branches above a node have decided, and what follows from it by integer reasoning.

use std::ops::Range;
use std::sync::Arc;

use super::model::{Model, Pattern};
use crate::solvers::reference::meter::Meter;
use crate::solvers::single::{Item, Limit, select_within};

/// The states that the pooled knapsack of one node may merge.
const POOLED_EFFORT: usize = 20_000;

/// One side of a branch.
#[derive(Clone)]
pub(super) enum Decision {
    /// At least, or at most, so many items of a kind are chosen.
    AtLeast(usize, usize),
    AtMost(usize, usize),
    /// The same for all items together.
    TotalAtLeast(usize),
    TotalAtMost(usize),
    /// One more knapsack holds this pattern, or no further one does.
    Commit(Arc<Pattern>),
    Forbid(Arc<Pattern>),
    /// Only knapsacks of these sizes take further items of a kind.
    Confine(usize, Range<usize>),
}

/// The packings that a node stands for.
#[derive(Clone)]
pub(super) struct Domain {
    /// For each kind: the fewest and the most items chosen, and how many are already placed.
    pub least: Vec<usize>,
    pub most: Vec<usize>,
    pub placed: Vec<usize>,
    /// The fewest and the most items chosen in all.
    pub total: (usize, usize),
    /// For each size, the knapsacks without a pattern.
    pub open: Vec<usize>,
    pub committed: Vec<Arc<Pattern>>,
    pub forbidden: Vec<Arc<Pattern>>,
    /// For each kind, the sizes that may take it. It is empty until a kind is confined.
    spans: Vec<Range<usize>>,
    /// No open knapsack may leave more room than this.
    pub slack: i64,
}

impl Domain {
    pub fn new(model: &Model) -> Self {
        let most: Vec<_> = model.kinds.iter().map(|kind| kind.items.len()).collect();
        Self {
            least: vec![0; most.len()],
            placed: vec![0; most.len()],
            total: (0, most.iter().sum()),
            most,
            open: model.sizes.iter().map(|size| size.knapsacks.len()).collect(),
            committed: Vec::new(),
            forbidden: Vec::new(),
            spans: Vec::new(),
            slack: i64::MAX,
        }
    }

    /// The ranks of the items of a kind that may be chosen or not.
    pub fn undecided(&self, kind: usize) -> Range<usize> {
        self.least[kind]..self.most[kind]
    }

    /// How many more items of a kind may be placed.
    pub fn available(&self, kind: usize) -> usize {
        self.most[kind].saturating_sub(self.placed[kind])
    }

    /// The sizes that may take further items of a kind.
    pub fn span(&self, kind: usize) -> Range<usize> {
        self.spans.get(kind).cloned().unwrap_or(0..self.open.len())
    }

    /// Whether any decision is about where items go, and not just which are chosen.
    pub fn places_items(&self) -> bool {
        !(self.committed.is_empty() && self.forbidden.is_empty() && self.spans.is_empty())
    }

    pub fn is_contradictory(&self) -> bool {
        self.least.iter().zip(&self.most).any(|(least, most)| least > most)
    }

    pub fn allows(&self, pattern: &Pattern) -> bool {
        self.open[pattern.size] > 0
            && pattern.waste <= self.slack
            && pattern.counts().all(|(kind, count)| {
                count <= self.available(kind) && self.span(kind).contains(&pattern.size)
            })
            && !self.forbidden.iter().any(|forbidden| **forbidden == *pattern)
    }

    /// Takes a decision, with its consequences by dominance: some optimal packing leaves out no
    /// item that is lighter than a chosen one and at least as profitable.
    pub fn decide(&mut self, model: &Model, decision: Decision) {
        let lighter = |a: usize, b: usize| {
            model.kinds[a].weights.iter().zip(&model.kinds[b].weights).all(|(a, b)| a <= b)
        };
        match decision {
            Decision::AtLeast(kind, count) if count > self.least[kind] => {
                self.least[kind] = count;
                let chosen = model.kinds[kind].profits[count - 1];
                for other in (kind + 1..model.kinds.len()).filter(|&other| lighter(other, kind)) {
                    let better = model.kinds[other].profits.partition_point(|&p| p >= chosen);
                    self.least[other] = self.least[other].max(better);
                }
            }
            Decision::AtMost(kind, count) if count < self.most[kind] => {
                self.most[kind] = count;
                let refused = model.kinds[kind].profits[count];
                for other in (0..kind).filter(|&other| lighter(kind, other)) {
                    let better = model.kinds[other].profits.partition_point(|&p| p > refused);
                    self.most[other] = self.most[other].min(better);
                }
            }
            Decision::AtLeast(..) | Decision::AtMost(..) => {}
            Decision::TotalAtLeast(count) => self.total.0 = count,
            Decision::TotalAtMost(count) => self.total.1 = count,
            Decision::Forbid(pattern) => self.forbidden.push(pattern),
            Decision::Confine(kind, span) => {
                self.spans.resize(model.kinds.len(), 0..self.open.len());
                self.spans[kind] = span;
            }
            Decision::Commit(pattern) => {
                self.open[pattern.size] -= 1;
                for (kind, count) in pattern.counts() {
                    self.placed[kind] += count;
                    self.decide(model, Decision::AtLeast(kind, self.placed[kind]));
                }
                self.committed.push(pattern);
            }
        }
    }

    /// Whether the open knapsacks, pooled into one, can reach `target`. The room that the lightest
    /// such choice leaves is all that any knapsack may waste.
    pub fn pooled_reaches(
        &mut self,
        model: &Model,
        target: i64,
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        let spare_profit = model.profit(&self.most) - target;
        if spare_profit < 0 {
            return Ok(false);
        }
        for resource in 0..model.table_units.len() {
            let sizes = model.sizes.iter().zip(&self.open);
            let mut room: i64 = sizes.map(|(size, &n)| size.capacities[resource] * n as i64).sum();
            // With profit and weight exchanged, the knapsack holds what is best left out.
            let mut omissions = Vec::new();
            for (id, kind) in model.kinds.iter().enumerate() {
                let weight = kind.weights[resource];
                room -= weight * self.available(id) as i64;
                let omission = |rank| Item {
                    id: kind.items[rank],
                    profit: weight,
                    weight: kind.profits[rank],
                };
                omissions.extend(self.undecided(id).map(omission));
            }
            meter.spend(50 * omissions.len() + 500)?;
            let omitted = select_within(omissions, spare_profit, POOLED_EFFORT, &meter.budget);
            meter.spend(5 * omitted.effort)?;
            room += omitted.bound;
            if room < 0 {
                return Ok(false);
            }
            if model.has_exact_table() {
                self.slack = self.slack.min(room);
            }
        }
        Ok(true)
    }
}
