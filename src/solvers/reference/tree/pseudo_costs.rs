//! Pseudo-costs: the profit that rounding the count of each kind has cost so far.

use super::model::Model;

/// The length of recorded roundings that counts as much as the first guess at their cost.
const PRIOR_WEIGHT: f64 = 0.3;

/// The rounding of a kind's count, down or up, in a solution with this profit.
#[derive(Clone, Copy)]
pub(super) struct Rounding {
    pub kind: usize,
    /// 0 for down, 1 for up.
    pub side: usize,
    pub length: f64,
    pub profit: f64,
}

pub(super) struct PseudoCosts {
    /// For each kind and side, and for all together, the sums of losses and of lengths.
    kinds: Vec<[(f64, f64); 2]>,
    overall: (f64, f64),
    /// Until a kind has a record, its best profit relative to the greatest stands in for one.
    priors: Vec<f64>,
}

impl PseudoCosts {
    pub fn new(model: &Model) -> Self {
        let best = model.kinds.iter().map(|kind| kind.profits.first().copied().unwrap_or(0));
        let priors = best.map(|profit| 2.0 * (profit as f64 / model.scale.unit).min(1.0)).collect();
        Self { kinds: vec![[(0.0, 0.0); 2]; model.kinds.len()], overall: (1e-3, 1e-3), priors }
    }

    /// Records the profit that was left after a rounding.
    pub fn record(&mut self, rounding: Rounding, profit: f64) {
        for (loss, length) in [&mut self.kinds[rounding.kind][rounding.side], &mut self.overall] {
            *loss += (rounding.profit - profit).max(0.0);
            *length += rounding.length;
        }
    }

    pub fn expected_loss(&self, rounding: Rounding) -> f64 {
        let (loss, length) = self.kinds[rounding.kind][rounding.side];
        let prior = self.priors[rounding.kind] * self.overall.0 / self.overall.1;
        rounding.length * (loss + PRIOR_WEIGHT * prior) / (length + PRIOR_WEIGHT)
    }
}
