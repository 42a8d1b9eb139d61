//! One number for how much an item takes or a knapsack holds, however many resources there are.

use crate::problem::Instance;

/// What all items together measure, with several resources.
const TOTAL_SIZE: f64 = 1e12;
const BALANCING_ROUNDS: usize = 24;
/// Prices are estimated from about this many items.
const SAMPLE: usize = 1024;

/// Turns amounts of each resource into a size. With one resource the size is the amount.
#[derive(Debug)]
pub(super) struct Measure {
    prices: Vec<f64>,
}

impl Measure {
    pub fn new(instance: &Instance) -> Self {
        let prices = if instance.resources().len() > 1 { prices(instance) } else { Vec::new() };
        Self { prices }
    }

    /// The size of one unit of a resource.
    pub fn price(&self, resource: usize) -> f64 {
        self.prices.get(resource).copied().unwrap_or(1.0)
    }

    /// The size of one amount per resource. An item that fits is never larger than the room.
    pub fn size(&self, amounts: &[i64]) -> i64 {
        if let [amount] = amounts {
            return *amount;
        }
        let parts = amounts.iter().zip(&self.prices);
        parts.map(|(&amount, price)| (amount as f64 * price).min(TOTAL_SIZE / 16.0) as i64).sum()
    }
}

/// Approximate dual prices of the pooled resources: a resource that the greedy packing overuses
/// becomes dearer, until the scarce ones run out together.
fn prices(instance: &Instance) -> Vec<f64> {
    let resources = instance.resources();
    let stride = instance.item_count().div_ceil(SAMPLE).max(1);
    let total = |amounts: &[i64]| amounts.iter().sum::<i64>().max(1) as f64;
    let supplies: Vec<f64> = resources.iter().map(|r| total(r.capacities())).collect();
    let share = |item: usize, r: usize| resources[r].weights()[item] as f64 / supplies[r];
    let mut prices = vec![1.0 / resources.len() as f64; resources.len()];
    for round in 0..BALANCING_ROUNDS {
        let cost = |item| prices.iter().enumerate().map(|(r, price)| price * share(item, r)).sum();
        let mut sample: Vec<(usize, f64)> =
            (0..instance.item_count()).step_by(stride).map(|item| (item, cost(item))).collect();
        let efficiency =
            |&(item, cost): &(usize, f64)| instance.profits()[item] as f64 / (cost + 1e-30);
        sample.sort_by(|a, b| efficiency(b).total_cmp(&efficiency(a)));
        let (mut used, mut room) = (vec![0.0; resources.len()], 1.0 / stride as f64);
        for (item, cost) in sample {
            let taken = (room / (cost + 1e-30)).clamp(0.0, 1.0);
            room -= taken * cost;
            for (r, used) in used.iter_mut().enumerate() {
                *used += taken * share(item, r) * stride as f64;
            }
        }
        let pace = 2.0 / (1.0 + round as f64 / 8.0);
        for (price, used) in prices.iter_mut().zip(used) {
            *price = (*price * (1.0 + pace * (used - 1.0)).clamp(0.5, 2.0)).max(0.01);
        }
        let sum: f64 = prices.iter().sum();
        prices.iter_mut().for_each(|price| *price /= sum);
    }
    let demands = resources.iter().zip(&supplies).map(|(r, supply)| total(r.weights()) / supply);
    let unit = TOTAL_SIZE / 16.0 / demands.fold(1.0, f64::max);
    prices.iter().zip(supplies).map(|(price, supply)| price * unit / supply).collect()
}
