//! An item as its owner describes it.

use crate::formats;

/// An exact amount: a whole number, a float as it prints, or text such as `0.25`, `500m` or `4Gi`.
/// One with a unit is converted to that of the capacities.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Amount(pub(super) String);

macro_rules! amount_from {
    ($($source:ty),*) => {$(
        impl From<$source> for Amount {
            fn from(amount: $source) -> Self {
                Self(amount.to_string())
            }
        }
    )*};
}
amount_from!(i32, i64, u32, u64, usize, f32, f64, &str, String);

impl Amount {
    pub(super) fn signed_float(&self) -> Result<f64, String> {
        let value = self.0.trim().parse().ok().filter(|value: &f64| value.is_finite());
        value.ok_or_else(|| {
            format!("the profit `{}` is not a finite number", formats::printable(&self.0))
        })
    }
}

/// An item that is to be placed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Arrival {
    pub(super) weights: Vec<Amount>,
    pub(super) profit: Option<Amount>,
    pub(super) name: Option<String>,
    pub(super) allowed: Option<Vec<usize>>,
    pub(super) apart: Vec<String>,
}

impl Arrival {
    /// An item with one weight for each resource.
    pub fn new(weights: impl IntoIterator<Item: Into<Amount>>) -> Self {
        let weights = weights.into_iter().map(Into::into).collect();
        Self { weights, profit: None, name: None, allowed: None, apart: Vec::new() }
    }

    /// Sets the profit. In a stream without profits, each item counts 1.
    #[must_use]
    pub fn with_profit(self, profit: impl Into<Amount>) -> Self {
        Self { profit: Some(profit.into()), ..self }
    }

    /// Names the item, so that it can be [released](super::Placer::release).
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Lets only the knapsacks of these numbers take it.
    #[must_use]
    pub fn allowed_in(self, knapsacks: impl IntoIterator<Item = usize>) -> Self {
        Self { allowed: Some(knapsacks.into_iter().collect()), ..self }
    }

    /// Adds a label. No two items with the same label share a knapsack.
    #[must_use]
    pub fn apart(mut self, label: impl Into<String>) -> Self {
        self.apart.push(label.into());
        self
    }
}
