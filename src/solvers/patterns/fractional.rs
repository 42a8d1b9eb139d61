//! A solution of the master problem.

use std::sync::Arc;

use super::model::Pattern;

/// Values this close to a whole number count as whole.
pub(super) const INTEGRALITY: f64 = 1e-5;

#[derive(Default)]
pub(super) struct Fractional {
    /// How many items of each class are chosen.
    pub chosen: Vec<f64>,
    /// The patterns in use and how often, the most used first.
    pub patterns: Vec<(Arc<Pattern>, f64)>,
    pub profit: f64,
    /// Whether it violates no row.
    pub feasible: bool,
}
