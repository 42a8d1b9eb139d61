//! What a unit of each resource is worth when the knapsacks are pooled: close to the duals of that
//! linear program, by an exponentiated subgradient method.

use itertools::Itertools;

use super::tariff::Tariff;
use crate::problem::Instance;
use crate::solvers::knapsack::{Item, dantzig};

const ROUNDS: i32 = 50;
/// How much shorter each step is than the last.
const DECAY: f64 = 0.9;
/// The rates are fitted to a sample of the items of at most this size.
const SAMPLE: usize = 4000;
/// The pooled capacity, in the units of the sample's costs.
const CAPACITY: i64 = 1 << 40;

/// Rates, up to a common factor, under which these `items` give a low surrogate bound.
pub(crate) fn estimate(instance: &Instance, items: &[usize]) -> Vec<f64> {
    let (profits, resources) = (instance.profits(), instance.resources());
    let stride = items.len().div_ceil(SAMPLE).max(1);
    let sample = items.iter().copied().step_by(stride).collect_vec();
    let capacities = resources.iter().map(|r| r.capacities().iter().sum::<i64>().max(1) as f64);
    let capacities = capacities.collect_vec();
    // Each sampled item stands for `stride` items, and uses this part of each capacity.
    let parts = |&item: &usize| {
        let weights = resources.iter().map(move |r| r.weights()[item] as f64 * stride as f64);
        let parts = weights.zip(&capacities).map(|(weight, capacity)| weight / capacity);
        parts.enumerate().filter(|&(_, part)| part > 0.0).collect_vec()
    };
    let parts = sample.iter().map(parts).collect_vec();

    let mut shares = vec![1.0 / resources.len() as f64; resources.len()];
    let mut best = (i64::MAX, shares.clone());
    for round in 0..ROUNDS {
        let priced = sample.iter().zip(&parts).enumerate().map(|(id, (&item, parts))| {
            let cost: f64 = parts.iter().map(|&(resource, part)| part * shares[resource]).sum();
            Item { id, profit: profits[item], weight: (cost.min(2.0) * CAPACITY as f64) as i64 }
        });
        let mut priced = priced.collect_vec();
        let bound = dantzig(&mut priced, CAPACITY);
        if bound < best.0 {
            best = (bound, shares.clone());
        }
        let excess = excess(&priced, &parts, shares.len());
        let norm = excess.iter().zip(&shares).map(|(e, share)| e * e * share).sum::<f64>().sqrt();
        for (share, excess) in shares.iter_mut().zip(excess) {
            *share *= (DECAY.powi(round) * excess / (norm + 1e-12)).clamp(-1.0, 1.0).exp();
        }
        let total: f64 = shares.iter().sum();
        shares.iter_mut().for_each(|share| *share /= total);
    }
    best.1.iter().zip(capacities).map(|(share, capacity)| share / capacity).collect()
}

/// These items and the pooled capacity, with all resources weighed into one by the rates.
pub(crate) fn weigh(
    instance: &Instance,
    items: impl IntoIterator<Item = usize>,
    rates: &[f64],
) -> (Vec<Item>, i64) {
    let (tariff, resources) = (Tariff::finest(instance, rates), instance.resources());
    let weighed = |id: usize| {
        let weight = tariff.cost(resources.iter().map(|r| r.weights()[id]).enumerate());
        Item { id, profit: instance.profits()[id], weight }
    };
    let capacity = tariff.cost(resources.iter().map(|r| r.capacities().iter().sum()).enumerate());
    (items.into_iter().map(weighed).collect(), capacity)
}

/// By what part of its capacity each resource is overused when the items are taken in this order,
/// and the last one is cut to fit.
fn excess(items: &[Item], parts: &[Vec<(usize, f64)>], resources: usize) -> Vec<f64> {
    let (mut excess, mut room) = (vec![-1.0; resources], CAPACITY);
    for item in items {
        let taken = if item.weight <= room { 1.0 } else { room as f64 / item.weight as f64 };
        parts[item.id].iter().for_each(|&(resource, part)| excess[resource] += taken * part);
        room -= item.weight;
        if room < 0 {
            break;
        }
    }
    excess
}
