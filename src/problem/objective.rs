//! What makes one packing better than another.

use serde::{Deserialize, Serialize};

/// What a solve optimises. A knapsack counts as used once it holds an item.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Objective {
    /// The greatest packed profit.
    #[default]
    Profit,
    /// Every item packed, into the fewest knapsacks.
    Knapsacks,
    /// Every item packed, into knapsacks of the least total cost.
    Cost,
    /// Every item packed, so that the greatest load of a knapsack is least. A load is the greatest
    /// share of a capacity, or the weight in a knapsack [without
    /// limits](super::Instance::with_even_split).
    Load,
}

impl Objective {
    /// Whether every item must be packed, and less is better.
    pub fn minimizes(self) -> bool {
        self != Self::Profit
    }
}
