//! The greedy baselines.
//!
//! With one resource it is that of Sur et al. (2022): items by falling efficiency, each into the
//! knapsack with the most room, in O(n log n + n log m).
//!
//! With several it is Algorithm 3 of Rizqa et al. (2025): the knapsacks by falling product of their
//! limits, each filled by profit per share of its limits, in about O(nm). That paper calls the
//! result an upper bound. It is only a packing, so we leave out the step that cuts an item.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use serde::{Deserialize, Serialize};

use crate::problem::{Instance, Solution};
use crate::solvers::order::by_efficiency;
use crate::solvers::{Budget, Context, Found, SolveError, Solver};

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
    let mut assignment = vec![None; instance.item_count()];
    let mut unpacked: Vec<usize> = (0..instance.item_count()).collect();
    let mut note = None;
    for (filled, &(_, knapsack)) in knapsacks.iter().enumerate() {
        if filled > 0 && !unpacked.is_empty() && budget.expired() {
            note = Some(format!("stopped early, after {filled} of {} knapsacks", knapsacks.len()));
            break;
        }
        for item in fill(instance, &unpacked, limits(knapsack).collect()) {
            assignment[item] = Some(knapsack);
        }
        unpacked.retain(|&item| assignment[item].is_none());
    }
    Found { note, ..Solution::new(assignment).into() }
}

/// The items that one knapsack takes, by falling profit per share of its limits (equation 5).
fn fill(instance: &Instance, items: &[usize], mut rooms: Vec<i64>) -> Vec<usize> {
    let weights = |item: usize| instance.resources().iter().map(move |r| r.weights()[item]);
    let fits = |item, rooms: &[i64]| weights(item).zip(rooms).all(|(weight, &room)| weight <= room);
    // The inverse of the efficiency. The bits of floats that are not negative sort as they do.
    let cost = |item: usize| {
        let shares = weights(item).zip(&rooms).map(|(w, &limit)| w as f64 / limit.max(1) as f64);
        (shares.sum::<f64>() / instance.profits()[item] as f64).abs().to_bits()
    };
    let fitting = items.iter().copied().filter(|&item| fits(item, &rooms));
    let mut candidates: Vec<(u64, usize)> = fitting.map(|item| (cost(item), item)).collect();
    let mut chosen = Vec::new();
    // Few items fit a nearly full knapsack, so only ever larger batches of the best are sorted.
    while !candidates.is_empty() {
        let batch = candidates.len().min(32 + 2 * chosen.len());
        candidates.select_nth_unstable(batch - 1);
        candidates[..batch].sort_unstable();
        for (_, item) in candidates.drain(..batch) {
            if fits(item, &rooms) {
                rooms.iter_mut().zip(weights(item)).for_each(|(room, weight)| *room -= weight);
                chosen.push(item);
            }
        }
        candidates.retain(|&(_, item)| fits(item, &rooms));
    }
    chosen
}
