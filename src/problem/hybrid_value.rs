//! Profits for items that have only a price and a weight: equation 2 of Rizqa et al. (2025).

use std::str::FromStr;

use super::Scale;

/// A weighted sum of an item's price, its weight and its price per unit of weight, each divided
/// by the largest among all items. The default weights are 0.4, 0.3 and 0.3.
///
/// ```
/// use mkp_rl::problem::HybridValue;
/// assert_eq!(HybridValue::default().profits(&[100, 50], &[10, 20]), [850_000, 575_000]);
/// let price_only: HybridValue = "1,0,0".parse()?;
/// assert_eq!(price_only.profits(&[100, 50], &[10, 20]), [1_000_000, 500_000]);
/// # Ok::<(), mkp_rl::problem::HybridValueError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HybridValue {
    price: f64,
    weight: f64,
    density: f64,
}

/// The weights of a [`HybridValue`] are not valid.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the hybrid value needs three weights in 0..1000, not all zero, as in 0.4,0.3,0.3")]
#[non_exhaustive]
pub struct HybridValueError;

impl HybridValue {
    /// The scale of the profits: six decimals.
    pub const SCALE: Scale = Scale::MICRO;

    /// The function with these weights on price, weight and price per unit of weight.
    pub fn new(price: f64, weight: f64, density: f64) -> Result<Self, HybridValueError> {
        let shares = [price, weight, density];
        let valid = shares.iter().all(|share| (0.0..=1000.0).contains(share)) && shares != [0.0; 3];
        valid.then_some(Self { price, weight, density }).ok_or(HybridValueError)
    }

    /// Each item's value at [`Self::SCALE`], with halves rounded up. The units of prices and
    /// weights do not matter. A weightless item with a price counts as having the best price per
    /// weight.
    pub fn profits(&self, prices: &[i64], weights: &[i64]) -> Vec<i64> {
        let items = || prices.iter().zip(weights).map(|(&p, &w)| (p as f64, w as f64));
        let top_price = largest(items().map(|(price, _)| price));
        let top_weight = largest(items().map(|(_, weight)| weight));
        let top_density = largest(items().map(|(price, weight)| share(price, weight)));
        let value = |(price, weight): (f64, f64)| {
            let density = match weight {
                0.0 if price > 0.0 => 1.0,
                _ => share(share(price, weight), top_density),
            };
            self.price * share(price, top_price)
                + self.weight * share(weight, top_weight)
                + self.density * density
        };
        // The nudge lifts an exact half that floating point has put just below.
        let factor = Self::SCALE.factor() as f64 * (1.0 + 8.0 * f64::EPSILON);
        items().map(|item| (value(item) * factor).round() as i64).collect()
    }
}

impl Default for HybridValue {
    fn default() -> Self {
        Self { price: 0.4, weight: 0.3, density: 0.3 }
    }
}

impl FromStr for HybridValue {
    type Err = HybridValueError;

    /// Reads the three weights, separated by commas.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let shares: Result<Vec<f64>, _> = text.split(',').map(|part| part.trim().parse()).collect();
        match shares.as_deref() {
            Ok(&[price, weight, density]) => Self::new(price, weight, density),
            _ => Err(HybridValueError),
        }
    }
}

fn largest(amounts: impl Iterator<Item = f64>) -> f64 {
    amounts.fold(0.0, f64::max)
}

fn share(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { part / whole } else { 0.0 }
}
