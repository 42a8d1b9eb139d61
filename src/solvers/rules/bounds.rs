//! Lower bounds on the cost of the knapsacks that the required groups need.
//!
//! Each bound gives the groups values, and limits the value that a knapsack of each kind can hold.
//! The cheapest knapsacks that hold the total are then a knapsack problem of their own. The values
//! are the weights, their images under dual-feasible functions (of which Martello and Toth's L2 is
//! one), a place on an `apart` list, or the duals of the pattern program.

use std::cmp::Reverse;

use itertools::Itertools;

use super::causes;
use super::groups::Group;
use super::model::RuleModel;
use crate::problem::limits::MAX_TOTAL;
use crate::solvers::knapsack::{Item, select_within};
use crate::solvers::{Budget, SolveError};

/// The bound that says that there is no packing.
pub(super) const IMPOSSIBLE: i64 = i64::MAX;
/// The states that the search for the cheapest knapsacks may merge.
const EFFORT: usize = 20_000;
/// The `allowed` sets and the `apart` lists that give bounds, times the kinds, are at most this.
const SUBSETS: usize = 100_000;
/// Up to this many kinds, every resource gives its bound, and so its cause, whatever the budget.
const QUICK_KINDS: usize = 1_000;
/// Groups are rounded down to halves, thirds and so on of a knapsack, up to this many parts.
const MOST_PARTS: i128 = 20;

/// A bound on the cost of knapsacks that hold the value `need`, if each kind holds at most its
/// entry of `values`.
pub(super) fn cheapest_cover(
    model: &RuleModel,
    supplies: &[usize],
    values: impl IntoIterator<Item = i64>,
    need: i64,
    budget: &Budget,
) -> i64 {
    // Copies come in lots of 1, 2, 4 and so on, from which any number can be made.
    let mut lots = Vec::new();
    for ((kind, &supply), value) in model.kinds.iter().zip(supplies).zip(values) {
        let supply = if kind.is_rationed { model.groups.len() } else { supply };
        let mut left = if value > 0 { (supply as i64).min(need / value + 1) } else { 0 };
        let mut lot = 1;
        while left > 0 {
            let copies = lot.min(left);
            lots.push((copies.saturating_mul(kind.cost), i128::from(copies * value.min(need))));
            (left, lot) = (left - copies, 2 * lot);
        }
    }
    let held: i128 = lots.iter().map(|lot| lot.1).sum();
    if held < need.into() {
        return IMPOSSIBLE;
    }
    // Only rationed kinds can cost more than a valid instance.
    let total = lots.iter().fold(0, |total: i64, lot| total.saturating_add(lot.0));
    if total > MAX_TOTAL {
        return 0;
    }
    // The dearest lots that can be spared stay closed. Rounding down only lets more of them.
    let shift = (held >> 60).checked_ilog2().map_or(0, |bits| bits + 1);
    let lot = |(id, &(profit, value)): (usize, &(i64, i128))| Item {
        id,
        profit,
        weight: (value >> shift) as i64,
    };
    let spare = ((held - i128::from(need)) >> shift) as i64;
    let closed = select_within(lots.iter().enumerate().map(lot), spare, EFFORT, budget);
    total - closed.bound
}

/// The best of the bounds that take about a sort of the groups, or the cause why there is no
/// packing.
pub(super) fn quick(model: &RuleModel, budget: &Budget) -> Result<i64, SolveError> {
    let required = model.groups.iter().filter(|group| group.required).collect_vec();
    if required.is_empty() {
        return Ok(0);
    }
    let supplies = model.supplies();
    let mut bound = cheapest_cover(model, &supplies, supplies.iter().map(|_| 1), 1, budget);
    bound = bound.max(by_weight(model, &required, None, budget)?);
    let restricted = required.iter().filter_map(|&group| Some((group.allowed?, group)));
    for (set, groups) in largest(model, restricted) {
        bound = bound.max(by_weight(model, &groups, Some(set), budget)?);
    }
    let listed = required.iter().flat_map(|&group| group.lists.iter().map(move |&l| (l, group)));
    for (list, groups) in largest(model, listed) {
        bound = bound.max(by_list(model, list, &groups, budget)?);
    }
    for dimension in (0..model.dimensions()).take_while(|&d| d == 0 || !budget.expired()) {
        let weights = required.iter().map(|group| group.weights[dimension]);
        bound = bound.max(by_rounding(model, dimension, weights, budget));
    }
    Ok(bound)
}

/// Whether a further bound by weight is worth its time, which follows the number of kinds.
fn has_time(model: &RuleModel, budget: &Budget) -> bool {
    model.kinds.len() <= QUICK_KINDS || !budget.expired()
}

/// The largest of the subsets that these numbered members make up.
fn largest<'a>(
    model: &RuleModel,
    members: impl Iterator<Item = (usize, &'a Group)>,
) -> Vec<(usize, Vec<&'a Group>)> {
    let subsets = members.into_group_map().into_iter();
    let subsets = subsets.sorted_by_key(|(number, groups)| (Reverse(groups.len()), *number));
    subsets.take(SUBSETS / (model.kinds.len() + 20)).collect()
}

/// The bound by the total weight of groups, which may all be confined to one `allowed` set.
fn by_weight(
    model: &RuleModel,
    groups: &[&Group],
    set: Option<usize>,
    budget: &Budget,
) -> Result<i64, SolveError> {
    let supplies = model.supplies();
    let mut bound = 0;
    for dimension in (0..model.dimensions()).take_while(|&d| d == 0 || has_time(model, budget)) {
        let need = groups.iter().map(|group| group.weights[dimension]).sum();
        let capacities = model.kinds.iter().enumerate().map(|(number, kind)| {
            let is_open = set.is_none() || model.allows(number, groups[0]);
            if is_open { kind.capacities[dimension] } else { 0 }
        });
        bound = bound.max(cheapest_cover(model, &supplies, capacities.clone(), need, budget));
        if bound == IMPOSSIBLE {
            let held =
                capacities.zip(&model.kinds).map(|(c, kind)| c * kind.knapsacks.len() as i64);
            let items = set.map(|_| groups.iter().flat_map(|g| &g.items).copied().collect_vec());
            let amounts = (need, held.sum());
            let cause = causes::too_heavy(model.instance, items.as_deref(), dimension, amounts);
            return Err(SolveError::Impossible { cause });
        }
    }
    Ok(bound)
}

/// The bound by the groups of an `apart` list, which need a knapsack each.
fn by_list(
    model: &RuleModel,
    list: usize,
    groups: &[&Group],
    budget: &Budget,
) -> Result<i64, SolveError> {
    let supplies = model.supplies();
    let takes_one = (0..supplies.len()).map(|kind| groups.iter().any(|g| model.admits(kind, g)));
    let need = groups.len() as i64;
    let bound = cheapest_cover(model, &supplies, takes_one.clone().map(i64::from), need, budget);
    if bound < IMPOSSIBLE {
        return Ok(bound);
    }
    let list = &model.instance.stated_rules().apart[list];
    let items = groups.iter().flat_map(|group| &group.items).copied();
    let items = items.filter(|item| list.binary_search(item).is_ok()).collect_vec();
    let knapsacks = takes_one.zip(supplies).filter_map(|(takes, supply)| takes.then_some(supply));
    let cause = causes::too_many_apart(model.instance, &items, knapsacks.sum());
    Err(SolveError::Impossible { cause })
}

/// The bound by functions that never fall and are superadditive up to the largest capacity. Under
/// them, what fitted a knapsack still fits.
fn by_rounding(
    model: &RuleModel,
    dimension: usize,
    weights: impl Iterator<Item = i64>,
    budget: &Budget,
) -> i64 {
    let capacities = model.kinds.iter().map(|kind| kind.capacities[dimension]);
    let largest = capacities.clone().max().unwrap_or(0);
    let counts = weights.sorted_unstable().dedup_with_count().map(|(n, w)| (n as i64, w));
    let (counts, supplies) = (counts.collect_vec(), model.supplies());
    let bound = |function: &dyn Fn(i64) -> i64| {
        let need = counts.iter().map(|&(count, weight)| count * function(weight)).sum();
        cheapest_cover(model, &supplies, capacities.clone().map(function), need, budget)
    };
    let small = best_threshold(&counts, largest);
    let without_small = |weight| match weight {
        _ if weight > largest - small => largest,
        _ if weight < small => 0,
        _ => weight,
    };
    let in_parts =
        (2..=MOST_PARTS).take_while(|&parts| parts == 2 || !budget.expired()).map(|parts| {
            bound(&|weight| (i128::from(weight) * parts / i128::from(largest + 1)) as i64)
        });
    in_parts.fold(bound(&without_small), i64::max)
}

/// The threshold that gives the greatest total when weights below it count as nothing, and those
/// that leave less room than it count as the whole capacity. `counts` are by rising weight.
fn best_threshold(counts: &[(i64, i64)], capacity: i64) -> i64 {
    let (mut best, mut gain) = ((0, 0), 0);
    let (mut light, mut heavy) = (counts.iter().peekable(), counts.iter().rev().peekable());
    let thresholds = counts.iter().map(|entry| entry.1.min(capacity / 2)).dedup();
    for threshold in thresholds {
        while let Some((count, weight)) = light.next_if(|entry| entry.1 < threshold) {
            gain -= count * weight;
        }
        while let Some((count, weight)) = heavy.next_if(|entry| entry.1 > capacity - threshold) {
            gain += count * (capacity - weight);
        }
        best = best.max((gain, threshold));
    }
    best.1
}
