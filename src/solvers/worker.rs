//! What the searches of a plain instance are built from.

use std::sync::Arc;

use super::Context;
use super::engine::Incumbent;
use super::lp::prices::Prices;
use super::patterns::Proof;
use crate::problem::Instance;

/// With patterns of this many items, local search is far quicker than pricing by search.
const LONG_PATTERN: usize = 6;

/// One thread's view of a solve.
#[derive(Clone, Copy)]
pub(crate) struct Worker<'a> {
    /// From 0 to below `context.threads`. Worker 0 ends the solve when it stops.
    pub index: usize,
    /// The reduced instance.
    pub instance: &'a Instance,
    pub incumbent: &'a Incumbent<'a>,
    pub prices: &'a Prices,
    /// Each item's profit above its price.
    pub surplus: &'a [f64],
    /// For the trees that work on one proof together.
    pub proof: &'a Arc<Proof>,
    /// Whether a search may use a learnt model.
    pub learnt: bool,
    pub context: &'a Context,
}

impl Worker<'_> {
    /// Whether the best packing so far has many items to a knapsack.
    pub fn has_long_patterns(&self) -> bool {
        self.incumbent.solution().packed().count() >= LONG_PATTERN * self.instance.knapsack_count()
    }
}
