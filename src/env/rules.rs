//! The settings of the decision process.

use serde::{Deserialize, Serialize};

/// Which knapsack receives the chosen item. Under both rules some episode reaches the optimum;
/// with several resources, that holds for the smallest only.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Placement {
    /// The one with the most room, as in the paper.
    Largest,
    /// The one with the least room that still takes an item. It is filled before the next.
    #[default]
    Smallest,
}

/// What a step earns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Reward {
    /// Equation 5: the profit over the greatest profit; -0.001 for an item that does not fit;
    /// -0.02 for an action past the last item.
    #[default]
    Sur,
    /// Equation 6, from Afshar et al.: with the target's room c, p / (w c); -w / c for an item
    /// that does not fit; -c for an action past the last item.
    Afshar,
}

/// The settings of the decision process. The default is what the shipped policies use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Rules {
    /// Which knapsack receives the chosen item.
    pub placement: Placement,
    /// What a step earns.
    pub reward: Reward,
    /// Whether actions are limited to the items that fit the target. Without masking, choosing
    /// an item that does not fit discards it.
    pub masking: bool,
}

impl Rules {
    /// The rules of Sur et al.: the largest knapsack, equation 5 and no masking.
    pub const PAPER: Self =
        Self { placement: Placement::Largest, reward: Reward::Sur, masking: false };
}

impl Default for Rules {
    fn default() -> Self {
        Self { placement: Placement::Smallest, reward: Reward::Sur, masking: true }
    }
}
