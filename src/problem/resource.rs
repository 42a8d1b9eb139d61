//! One dimension of the capacities.

use super::Scale;

/// Something that items use and knapsacks limit, such as weight or budget.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Resource {
    name: String,
    scale: Scale,
    weights: Vec<i64>,
    capacities: Vec<i64>,
}

impl Resource {
    /// A resource in whole units, with one weight per item and one capacity per knapsack.
    pub fn new(name: impl Into<String>, weights: Vec<i64>, capacities: Vec<i64>) -> Self {
        Self { name: name.into(), scale: Scale::WHOLE, weights, capacities }
    }

    /// Says how many decimal places the weights and capacities stand for.
    #[must_use]
    pub fn with_scale(self, scale: Scale) -> Self {
        Self { scale, ..self }
    }

    pub(super) fn clear_capacities(&mut self) {
        self.capacities.fill(0);
    }

    /// What the resource is called.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The scale of the weights and capacities.
    pub fn scale(&self) -> Scale {
        self.scale
    }

    /// How much each item uses.
    pub fn weights(&self) -> &[i64] {
        &self.weights
    }

    /// How much each knapsack holds.
    pub fn capacities(&self) -> &[i64] {
        &self.capacities
    }
}
