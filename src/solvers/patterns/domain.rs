//! What the branches above a node have decided, and what follows from it by integer reasoning.

use std::ops::Range;
use std::sync::Arc;

use super::model::{Pattern, PatternModel};
use crate::solvers::engine::{Limit, Meter};
use crate::solvers::knapsack::{Item, select_within};

/// The states that the pooled knapsack of one node may merge.
const POOLED_EFFORT: usize = 20_000;

/// One side of a branch.
#[derive(Clone)]
pub(super) enum Decision {
    /// At least, or at most, so many items of a class are chosen.
    AtLeast(usize, usize),
    AtMost(usize, usize),
    /// The same for all items together.
    TotalAtLeast(usize),
    TotalAtMost(usize),
    /// One more knapsack holds this pattern, or no further one does.
    Commit(Arc<Pattern>),
    Forbid(Arc<Pattern>),
    /// Only knapsacks of these kinds take further items of a class.
    Confine(usize, Range<usize>),
}

/// The packings that a node stands for.
#[derive(Clone)]
pub(super) struct Domain {
    /// For each class: the fewest and the most items chosen, and how many are already placed.
    pub least: Vec<usize>,
    pub most: Vec<usize>,
    pub placed: Vec<usize>,
    /// The fewest and the most items chosen in all.
    pub total: (usize, usize),
    /// For each kind, the knapsacks without a pattern.
    pub open: Vec<usize>,
    pub committed: Vec<Arc<Pattern>>,
    pub forbidden: Vec<Arc<Pattern>>,
    /// For each class, the kinds that may take it. It is empty until a class is confined.
    spans: Vec<Range<usize>>,
    /// No open knapsack may leave more room than this.
    pub slack: i64,
}

impl Domain {
    pub fn new(model: &PatternModel) -> Self {
        let most: Vec<_> = model.classes.iter().map(|class| class.items.len()).collect();
        Self {
            least: vec![0; most.len()],
            placed: vec![0; most.len()],
            total: (0, most.iter().sum()),
            most,
            open: model.kinds.iter().map(|kind| kind.knapsacks.len()).collect(),
            committed: Vec::new(),
            forbidden: Vec::new(),
            spans: Vec::new(),
            slack: i64::MAX,
        }
    }

    /// The ranks of the items of a class that may be chosen or not.
    pub fn undecided(&self, class: usize) -> Range<usize> {
        self.least[class]..self.most[class]
    }

    /// How many more items of a class may be placed.
    pub fn available(&self, class: usize) -> usize {
        self.most[class].saturating_sub(self.placed[class])
    }

    /// The kinds that may take further items of a class.
    pub fn span(&self, class: usize) -> Range<usize> {
        self.spans.get(class).cloned().unwrap_or(0..self.open.len())
    }

    /// Whether any decision is about where items go, and not just which are chosen.
    pub fn places_items(&self) -> bool {
        !(self.committed.is_empty() && self.forbidden.is_empty() && self.spans.is_empty())
    }

    pub fn is_contradictory(&self) -> bool {
        self.least.iter().zip(&self.most).any(|(least, most)| least > most)
    }

    pub fn allows(&self, pattern: &Pattern) -> bool {
        self.open[pattern.kind] > 0
            && pattern.waste <= self.slack
            && pattern.counts().all(|(class, count)| {
                count <= self.available(class) && self.span(class).contains(&pattern.kind)
            })
            && !self.forbidden.iter().any(|forbidden| **forbidden == *pattern)
    }

    /// Takes a decision, with its consequences by dominance: some optimal packing leaves out no
    /// item that is lighter than a chosen one and at least as profitable.
    pub fn decide(&mut self, model: &PatternModel, decision: Decision) {
        let lighter = |a: usize, b: usize| {
            model.classes[a].weights.iter().zip(&model.classes[b].weights).all(|(a, b)| a <= b)
        };
        match decision {
            Decision::AtLeast(class, count) if count > self.least[class] => {
                self.least[class] = count;
                let chosen = model.classes[class].profits[count - 1];
                for other in (class + 1..model.classes.len()).filter(|&other| lighter(other, class))
                {
                    let better = model.classes[other].profits.partition_point(|&p| p >= chosen);
                    self.least[other] = self.least[other].max(better);
                }
            }
            Decision::AtMost(class, count) if count < self.most[class] => {
                self.most[class] = count;
                let refused = model.classes[class].profits[count];
                for other in (0..class).filter(|&other| lighter(class, other)) {
                    let better = model.classes[other].profits.partition_point(|&p| p > refused);
                    self.most[other] = self.most[other].min(better);
                }
            }
            Decision::AtLeast(..) | Decision::AtMost(..) => {}
            Decision::TotalAtLeast(count) => self.total.0 = count,
            Decision::TotalAtMost(count) => self.total.1 = count,
            Decision::Forbid(pattern) => self.forbidden.push(pattern),
            Decision::Confine(class, span) => {
                self.spans.resize(model.classes.len(), 0..self.open.len());
                self.spans[class] = span;
            }
            Decision::Commit(pattern) => {
                self.open[pattern.kind] -= 1;
                for (class, count) in pattern.counts() {
                    self.placed[class] += count;
                    self.decide(model, Decision::AtLeast(class, self.placed[class]));
                }
                self.committed.push(pattern);
            }
        }
    }

    /// Whether the open knapsacks, pooled into one, can reach `target`. The room that the lightest
    /// such choice leaves is all that any knapsack may waste.
    pub fn pooled_reaches(
        &mut self,
        model: &PatternModel,
        target: i64,
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        let spare_profit = model.profit(&self.most) - target;
        if spare_profit < 0 {
            return Ok(false);
        }
        for resource in 0..model.table_units.len() {
            let kinds = model.kinds.iter().zip(&self.open);
            let mut room: i64 = kinds.map(|(kind, &n)| kind.capacities[resource] * n as i64).sum();
            // With profit and weight exchanged, the knapsack holds what is best left out.
            let mut omissions = Vec::new();
            for (id, class) in model.classes.iter().enumerate() {
                let weight = class.weights[resource];
                room -= weight * self.available(id) as i64;
                let omission = |rank| Item {
                    id: class.items[rank],
                    profit: weight,
                    weight: class.profits[rank],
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
