//! An item as decisions see it, and the units that it is measured in.

use std::ops::Range;
use std::sync::Arc;

/// Every capacity is at most this in exact units. A larger weight fits nowhere.
const MAX_EXACT: i128 = 8 * 10_i128.pow(37);
/// Bounds on what reaches the features, so that their sums stay finite.
const MAX_SHARE: f64 = 2.0;
const MAX_PROFIT: f64 = 1e30;

#[derive(Clone, Debug, Default)]
pub(crate) struct Item {
    /// For each resource, the exact amount and its share of the largest capacity.
    pub weights: Vec<i128>,
    pub sizes: Vec<f32>,
    /// In the user's units.
    pub profit: f32,
    /// The numbers of the knapsacks that may take it, in order, unless all may. A range of
    /// several is the copies of one knapsack in unlimited supply.
    pub allowed: Option<Vec<Range<usize>>>,
    /// It shares no knapsack with another item of one of these labels.
    pub apart: Vec<Arc<str>>,
}

impl Item {
    pub fn is_allowed_in(&self, number: usize) -> bool {
        self.allowed.as_ref().is_none_or(|allowed| {
            let next = allowed.get(allowed.partition_point(|range| range.end <= number));
            next.is_some_and(|range| range.contains(&number))
        })
    }

    /// Sets the sizes from the weights. A last gauge beyond those counts items.
    pub fn measure(&mut self, gauges: &[Gauge]) {
        self.weights.extend(gauges.get(self.weights.len()).map(|gauge| gauge.exact(1, 0)));
        self.sizes.clear();
        self.sizes
            .extend(gauges.iter().zip(&self.weights).map(|(gauge, &weight)| gauge.share(weight)));
    }

    pub fn set_profit(&mut self, profit: f64) {
        self.profit = profit.clamp(0.0, MAX_PROFIT) as f32;
    }
}

/// The exact unit of one resource: the smallest power of ten in which its capacities fit an `i128`.
///
/// It follows from the capacities alone. So no item changes it, and no decision can depend on how
/// many decimals a later item has.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gauge {
    pub places: u32,
    /// One over the largest capacity, in exact units and in the user's.
    inverse: f64,
    user_inverse: f64,
}

impl Gauge {
    /// `largest` is the largest capacity, written with so many decimal `places`.
    pub fn new(largest: i64, places: u32) -> Self {
        let largest = i128::from(largest.max(1));
        let finer = (MAX_EXACT / largest).max(1).ilog10();
        let (inverse, places) = (1.0 / (largest * 10_i128.pow(finer)) as f64, places + finer);
        Self { places, inverse, user_inverse: inverse * 10_f64.powi(places as i32) }
    }

    /// An amount that is written with at most this gauge's `places`, in exact units.
    pub fn exact(&self, amount: i64, places: u32) -> i128 {
        i128::from(amount).saturating_mul(10_i128.saturating_pow(self.places - places))
    }

    #[inline]
    pub fn share(&self, exact: i128) -> f32 {
        // The upper half is ample for a float, and converts in one instruction.
        ((exact >> 64) as i64 as f64 * (self.inverse * 2_f64.powi(64))).min(MAX_SHARE) as f32
    }

    /// The share of an amount in the user's units.
    pub fn share_of_float(&self, amount: f64) -> f32 {
        (amount * self.user_inverse).min(MAX_SHARE) as f32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_unit_does_not_depend_on_how_the_capacity_is_written() {
        let (whole, decimal) = (Gauge::new(150, 0), Gauge::new(150_000, 3));
        assert_eq!((whole.places, decimal.places), (35, 35));
        assert_eq!(whole.exact(75, 0), decimal.exact(7500, 2));
        assert_eq!(whole.share(whole.exact(75, 0)), 0.5);
        assert_eq!(whole.exact(1_000_000, 0), i128::MAX);
    }
}
