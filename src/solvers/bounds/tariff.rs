//! Several resources folded into one, in integers.

use itertools::Itertools;

use crate::problem::Instance;

/// The binary places of a rate.
const PLACES: i32 = 60;
/// All items together cost no more than this.
const MAX_COST: f64 = (1_u64 << 58) as f64;

/// A rate on each resource. Costs are rounded down, so items that fit a room together never cost
/// more than the room does: whatever the rates, cost is a valid surrogate resource.
pub(crate) struct Tariff {
    /// Each resource's rate, and the total weight, beyond which room is worth nothing.
    rates: Vec<(i128, i64)>,
}

impl Tariff {
    /// These rates, or lower ones in proportion if costs would overflow.
    pub fn new(instance: &Instance, rates: &[f64]) -> Self {
        Self::scaled(instance, rates, 1.0)
    }

    /// Rates in these proportions, as high as can be, so that rounding loses the least.
    pub fn finest(instance: &Instance, rates: &[f64]) -> Self {
        Self::scaled(instance, rates, f64::MAX)
    }

    fn scaled(instance: &Instance, rates: &[f64], most: f64) -> Self {
        let totals = instance.resources().iter().map(|r| r.weights().iter().sum::<i64>());
        let rates = rates.iter().map(|rate| rate.max(0.0)).zip(totals).collect_vec();
        let cost: f64 = rates.iter().map(|&(rate, total)| rate * total as f64).sum();
        let scale = (MAX_COST / cost).min(most);
        let fixed = |(rate, total)| ((rate * scale * 2_f64.powi(PLACES)) as i128, total);
        Self { rates: rates.into_iter().map(fixed).collect() }
    }

    /// The cost of these `(resource, amount)` pairs.
    pub fn cost(&self, amounts: impl IntoIterator<Item = (usize, i64)>) -> i64 {
        let cost = |(resource, amount): (usize, i64)| {
            let (rate, total) = self.rates[resource];
            rate * i128::from(amount.min(total))
        };
        (amounts.into_iter().map(cost).sum::<i128>() >> PLACES) as i64
    }
}
