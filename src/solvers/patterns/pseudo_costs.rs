//! Pseudo-costs: the profit that rounding the count of each class has cost so far.

use super::model::PatternModel;

/// The length of recorded roundings that counts as much as the first guess at their cost.
const PRIOR_WEIGHT: f64 = 0.3;

/// The rounding of a class's count, down or up, in a solution with this profit.
#[derive(Clone, Copy)]
pub(super) struct CountRounding {
    pub class: usize,
    /// 0 for down, 1 for up.
    pub side: usize,
    pub length: f64,
    pub profit: f64,
}

pub(super) struct PseudoCosts {
    /// For each class and side, and for all together, the sums of losses and of lengths.
    classes: Vec<[(f64, f64); 2]>,
    overall: (f64, f64),
    /// Until a class has a record, its best profit relative to the greatest stands in for one.
    priors: Vec<f64>,
}

impl PseudoCosts {
    pub fn new(model: &PatternModel) -> Self {
        let best = model.classes.iter().map(|class| class.profits.first().copied().unwrap_or(0));
        let priors = best.map(|profit| 2.0 * (profit as f64 / model.scale.unit).min(1.0)).collect();
        Self { classes: vec![[(0.0, 0.0); 2]; model.classes.len()], overall: (1e-3, 1e-3), priors }
    }

    /// Records the profit that was left after a rounding.
    pub fn record(&mut self, rounding: CountRounding, profit: f64) {
        for (loss, length) in [&mut self.classes[rounding.class][rounding.side], &mut self.overall]
        {
            *loss += (rounding.profit - profit).max(0.0);
            *length += rounding.length;
        }
    }

    pub fn expected_loss(&self, rounding: CountRounding) -> f64 {
        let (loss, length) = self.classes[rounding.class][rounding.side];
        let prior = self.priors[rounding.class] * self.overall.0 / self.overall.1;
        rounding.length * (loss + PRIOR_WEIGHT * prior) / (length + PRIOR_WEIGHT)
    }
}
