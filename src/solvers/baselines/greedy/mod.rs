//! The greedy baselines.
//!
//! With one resource it is that of Sur et al. (2022): items by falling efficiency, each into the
//! knapsack with the most room, in O(n log n + n log m).
//!
//! With several it is Algorithm 3 of Rizqa et al. (2025): the knapsacks by falling product of their
//! limits, each filled by profit per share of its limits. That takes O(nm) at worst, and with many
//! knapsacks far less by an [`index`]. That paper calls the result an upper bound. It is only a
//! packing, so we leave out the step that cuts an item.

mod index;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use self::index::Index;
use crate::problem::{Instance, Solution};
use crate::solvers::order::by_efficiency;
use crate::solvers::{Budget, Context, Found, SolveError, Solver};

/// The index pays for itself from this many knapsacks on, with up to this many resources.
const MANY_KNAPSACKS: usize = 64;
const FEW_RESOURCES: usize = 6;
/// In a hurry, a knapsack is closed once this many items have not fitted.
const MISSES: usize = 64;

/// Packs items by falling efficiency: with one resource each into the knapsack with the most room,
/// and with several into one knapsack after another.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Greedy {}

impl Solver for Greedy {
    fn name(&self) -> &str {
        "greedy"
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        SolveError::require_plain(self.name(), instance)?;
        Ok(match instance.resources() {
            [_] => into_emptiest(instance).into(),
            _ => knapsack_by_knapsack(instance, &context.budget),
        })
    }
}

fn into_emptiest(instance: &Instance) -> Solution {
    let capacities = instance.capacities().iter().enumerate();
    let mut rooms: BinaryHeap<_> = capacities.map(|(k, &room)| (room, Reverse(k))).collect();
    let mut assignment = vec![None; instance.item_count()];
    for item in by_efficiency(instance.profits(), instance.weights()) {
        let weight = instance.weights()[item];
        if let Some(mut largest) = rooms.peek_mut().filter(|largest| largest.0 >= weight) {
            largest.0 -= weight;
            assignment[item] = Some(largest.1.0);
        }
    }
    Solution::new(assignment)
}

fn knapsack_by_knapsack(instance: &Instance, budget: &Budget) -> Found {
    let limits =
        |knapsack: usize| instance.resources().iter().map(move |r| r.capacities()[knapsack]);
    let size = |knapsack| limits(knapsack).map(|limit| limit as f64).product::<f64>();
    let mut knapsacks: Vec<_> = (0..instance.knapsack_count()).map(|k| (size(k), k)).collect();
    knapsacks.sort_by(|a, b| b.0.total_cmp(&a.0));
    let has_index =
        knapsacks.len() >= MANY_KNAPSACKS && instance.resources().len() <= FEW_RESOURCES;
    let mut index = has_index.then(|| Index::new(instance));
    let mut assignment = vec![None; instance.item_count()];
    let (mut left, mut note) = (instance.item_count(), None);
    for (filled, &(_, knapsack)) in knapsacks.iter().enumerate() {
        if left == 0 {
            break;
        } else if filled > 0 && budget.expired() {
            let count = knapsacks.len();
            note = Some(format!(
                "stopped early, after {filled} of {count} knapsacks, and hurried the rest"
            ));
            hurry(instance, knapsacks[filled..].iter().map(|entry| entry.1), &mut assignment);
            break;
        }
        let limits = limits(knapsack).collect_vec();
        let chosen = match &mut index {
            Some(index) => index.fill(&limits),
            None => fill(instance, assignment.iter().positions(Option::is_none), &limits),
        };
        left -= chosen.len();
        chosen.into_iter().for_each(|item| assignment[item] = Some(knapsack));
    }
    Found { note, ..Solution::new(assignment).into() }
}

/// Those of the items that one knapsack takes, by rising cost.
fn fill(instance: &Instance, items: impl Iterator<Item = usize>, limits: &[i64]) -> Vec<usize> {
    let fitting = items.filter(|&item| fits(instance, item, limits));
    let mut candidates = fitting.map(|item| (cost(instance, item, limits), item)).collect_vec();
    let (mut rooms, mut chosen) = (limits.to_vec(), Vec::new());
    // Few items fit a nearly full knapsack, so only ever larger batches of the best are sorted.
    while !candidates.is_empty() {
        let batch = candidates.len().min(32 + 2 * chosen.len());
        candidates.select_nth_unstable(batch - 1);
        candidates[..batch].sort_unstable();
        for (_, item) in candidates.drain(..batch) {
            if fits(instance, item, &rooms) {
                rooms.iter_mut().zip(weights(instance, item)).for_each(|(room, w)| *room -= w);
                chosen.push(item);
            }
        }
        candidates.retain(|&(_, item)| fits(instance, item, &rooms));
    }
    chosen
}

/// Fills these knapsacks from the head of one list, by rising cost in a mean knapsack.
fn hurry(
    instance: &Instance,
    knapsacks: impl Iterator<Item = usize>,
    assignment: &mut [Option<usize>],
) {
    let mean_limits = mean_limits(instance);
    let unpacked = assignment.iter().positions(Option::is_none);
    let mut waiting = unpacked.sorted_by_cached_key(|&item| cost(instance, item, &mean_limits));
    let mut missed = Vec::new();
    for knapsack in knapsacks {
        let limits = instance.resources().iter().map(|r| r.capacities()[knapsack]).collect_vec();
        let mut rooms = limits.clone();
        for item in std::mem::take(&mut missed).into_iter().chain(&mut waiting) {
            if fits(instance, item, &rooms) {
                rooms.iter_mut().zip(weights(instance, item)).for_each(|(room, w)| *room -= w);
                assignment[item] = Some(knapsack);
            } else if fits(instance, item, &limits) {
                // One that is too large for the empty knapsack would block the list.
                missed.push(item);
                if missed.len() == MISSES {
                    break;
                }
            }
        }
    }
}

fn mean_limits(instance: &Instance) -> Vec<i64> {
    let mean = |limits: &[i64]| (limits.iter().sum::<i64>() / limits.len() as i64).max(1);
    instance.resources().iter().map(|resource| mean(resource.capacities())).collect()
}

/// An item's share of the limits per profit, the inverse of equation 5. It is given as the bits of
/// a float that is not negative, which sort as it does.
fn cost(instance: &Instance, item: usize, limits: &[i64]) -> u64 {
    let shares =
        weights(instance, item).zip(limits).map(|(w, &limit)| w as f64 / limit.max(1) as f64);
    (shares.sum::<f64>() / instance.profits()[item] as f64).abs().to_bits()
}

fn fits(instance: &Instance, item: usize, rooms: &[i64]) -> bool {
    weights(instance, item).zip(rooms).all(|(weight, &room)| weight <= room)
}

fn weights(instance: &Instance, item: usize) -> impl Iterator<Item = i64> + Clone {
    instance.resources().iter().map(move |resource| resource.weights()[item])
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::problem::{Resource, random};

    #[test]
    fn the_index_gives_each_knapsack_the_same_items_as_a_scan() {
        // Small ranges give ties and zeros, and floats cannot tell amounts near the large base
        // apart.
        let ranges = [0..=2, 0..=9, 1..=1000, 1 << 52..=(1 << 52) + 9];
        for (seed, range) in (0..200).zip(ranges.iter().cycle()) {
            let mut rng = random(seed, 0);
            let (items, resources) = (rng.random_range(0..150), rng.random_range(2..=4));
            let mut draw =
                |count| (0..count).map(|_| rng.random_range(range.clone())).collect_vec();
            let profits = draw(items);
            let resource = |_| {
                let limits = draw(3 * 20).chunks(3).map(|parts| parts.iter().sum()).collect();
                Resource::new("size", draw(items), limits)
            };
            let resources = (0..resources).map(resource).collect();
            let instance = Instance::with_resources(profits, resources).unwrap();
            let (mut index, mut left) = (Index::new(&instance), (0..items).collect_vec());
            for knapsack in 0..instance.knapsack_count() {
                let limits = instance.resources().iter().map(|r| r.capacities()[knapsack]);
                let limits = limits.collect_vec();
                let chosen = fill(&instance, left.iter().copied(), &limits);
                assert_eq!(index.fill(&limits), chosen, "seed {seed}");
                left.retain(|item| !chosen.contains(item));
            }
        }
    }
}
