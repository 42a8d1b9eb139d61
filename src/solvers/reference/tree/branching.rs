//! How a node is split in two.

use rand::RngExt;

use super::domain::{Decision, Domain};
use super::master::{Fractional, INTEGRALITY};
use super::model::Model;
use super::node::{Node, Workshop};
use crate::solvers::reference::meter::Meter;
use crate::solvers::single::Limit;

/// The length of recorded steps that counts as much as the first guess at their cost.
const PRIOR_WEIGHT: f64 = 0.3;

/// Two sides that hold all packings of a node between them, the more promising first.
type Sides = [(Decision, Option<Step>); 2];

/// What a search branches on first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Branching {
    /// How many items are chosen, and then which. This moves the bound most.
    Items,
    /// What a knapsack holds. This leads to a packing soonest.
    Patterns,
}

impl Branching {
    /// The sides, or `None` if the node holds no further packing.
    pub fn split(
        self,
        node: &Node,
        solution: &Fractional,
        shop: &mut Workshop,
        meter: &mut Meter,
    ) -> Result<Option<Sides>, Limit> {
        let domain = &node.domain;
        if self == Self::Items
            && let Some(sides) =
                by_total(domain, solution).or_else(|| by_kind(domain, solution, shop))
        {
            return Ok(Some(sides));
        }
        let allowed = || solution.patterns.iter().filter(|(pattern, _)| domain.allows(pattern));
        let choice = allowed().find(|&&(_, uses)| distance_to_whole(uses) > INTEGRALITY);
        let pattern = match choice.or_else(|| allowed().next()) {
            Some((pattern, _)) => Some(pattern.clone()),
            None => node.any_pattern(shop, meter)?,
        };
        Ok(pattern.map(|p| [(Decision::Commit(p.clone()), None), (Decision::Forbid(p), None)]))
    }
}

fn by_total(domain: &Domain, solution: &Fractional) -> Option<Sides> {
    let total: f64 = solution.chosen.iter().sum();
    let below = total as usize;
    let splits = (domain.total.0..domain.total.1).contains(&below);
    (splits && distance_to_whole(total) > 100.0 * INTEGRALITY).then(|| {
        let sides = [Decision::TotalAtMost(below), Decision::TotalAtLeast(below + 1)];
        nearer_first(total, sides.map(|decision| (decision, None)))
    })
}

fn by_kind(domain: &Domain, solution: &Fractional, shop: &mut Workshop) -> Option<Sides> {
    let fractional = solution.chosen.iter().copied().enumerate().filter(|&(kind, count)| {
        distance_to_whole(count) > INTEGRALITY && domain.undecided(kind).contains(&(count as usize))
    });
    let scored = fractional.map(|(kind, count)| {
        let steps = [(0, count.fract()), (1, 1.0 - count.fract())].map(|(side, length)| Step {
            kind,
            side,
            length,
            profit: solution.profit,
        });
        let score: f64 = steps.iter().map(|&step| shop.history.expected_loss(step)).product();
        (score * shop.rng.random_range(1.0..1.2), count, steps)
    });
    let (_, count, [down, up]) = scored.max_by(|a, b| a.0.total_cmp(&b.0))?;
    let at_most = (Decision::AtMost(down.kind, count as usize), Some(down));
    let at_least = (Decision::AtLeast(up.kind, count as usize + 1), Some(up));
    Some(nearer_first(count, [at_most, at_least]))
}

fn distance_to_whole(value: f64) -> f64 {
    (value - value.round()).abs()
}

fn nearer_first(value: f64, [down, up]: Sides) -> Sides {
    if value.fract() < 0.5 { [down, up] } else { [up, down] }
}

/// The rounding of a kind's count, down or up, in a solution with this profit.
#[derive(Clone, Copy)]
pub(super) struct Step {
    kind: usize,
    side: usize,
    length: f64,
    pub profit: f64,
}

/// Pseudo-costs: the profit that rounding each kind has cost so far.
pub(super) struct History {
    /// For each kind and side, and for all together, the sums of losses and of lengths.
    kinds: Vec<[(f64, f64); 2]>,
    overall: (f64, f64),
    /// Until a kind has a record, its best profit relative to the greatest stands in for one.
    priors: Vec<f64>,
}

impl History {
    pub fn new(model: &Model) -> Self {
        let best = model.kinds.iter().map(|kind| kind.profits.first().copied().unwrap_or(0));
        let priors = best.map(|profit| 2.0 * profit as f64 / model.top_profit).collect();
        Self { kinds: vec![[(0.0, 0.0); 2]; model.kinds.len()], overall: (1e-3, 1e-3), priors }
    }

    /// Records the profit that was left after a step.
    pub fn record(&mut self, step: Step, profit: f64) {
        for (loss, length) in [&mut self.kinds[step.kind][step.side], &mut self.overall] {
            *loss += (step.profit - profit).max(0.0);
            *length += step.length;
        }
    }

    fn expected_loss(&self, step: Step) -> f64 {
        let (loss, length) = self.kinds[step.kind][step.side];
        let prior = self.priors[step.kind] * self.overall.0 / self.overall.1;
        step.length * (loss + PRIOR_WEIGHT * prior) / (length + PRIOR_WEIGHT)
    }
}
