//! What the driver asks of a method for one knapsack.

use serde::{Deserialize, Serialize};

use crate::solvers::Budget;
use crate::solvers::baselines::stock::Stock;
use crate::solvers::engine::Limit;

/// A way to fill one knapsack from the items that are left.
pub(super) trait Packer: Clone + Sync {
    /// The items that are left, by falling efficiency.
    fn stock(&self) -> &Stock<'_>;

    fn choose(&self, capacity: i64, tracking: Tracking, budget: &Budget) -> Choice;

    fn remove(&mut self, position: usize);
}

/// Which of several packings with the best profit is taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Tracking {
    /// The lightest.
    #[default]
    LeastWeight,
    /// The heaviest, which leaves lighter items for other knapsacks. Where profit times capacity
    /// would overflow, it is the lightest.
    GreatestWeight,
}

/// The items for one knapsack.
pub(super) struct Choice {
    /// Their positions in the stock.
    pub positions: Vec<usize>,
    /// What cut the search for them short.
    pub limit: Option<Limit>,
}
