//! The instance with its symmetries removed: equal weights form a class, equal capacities a kind.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::sync::Arc;

use itertools::Itertools;

use super::scale::Scale;
use crate::problem::{Instance, Resource, Solution};
use crate::solvers::lp::prices::Prices;

/// The most classes and kinds together. The master problem is dense in them.
const MAX_ROWS: usize = 1_600;
/// The most items that can matter, and the most that pricing may have to tell apart.
const MAX_ITEMS: usize = 20_000;
const MAX_SLOTS: usize = 4_000;
/// The most cells in a pricing table.
const MAX_CELLS: usize = 1 << 22;
/// The greatest width of an exact pricing table, and of those with rounded weights together.
const EXACT_WIDTH: usize = 1 << 15;
const ROUNDED_WIDTH: usize = 1 << 11;

/// Items of equal weights. A packing may as well take the most profitable of them, so it is enough
/// to know how many it takes.
pub(super) struct Class {
    pub weights: Vec<i64>,
    /// The items and their profits, best first, as far as all knapsacks together hold them.
    pub items: Vec<usize>,
    pub profits: Vec<i64>,
    /// The most that one knapsack holds.
    pub copies: usize,
}

/// Knapsacks of equal capacities.
pub(super) struct Kind {
    pub capacities: Vec<i64>,
    pub knapsacks: Vec<usize>,
}

/// What one knapsack holds.
#[derive(PartialEq, Eq)]
pub(super) struct Pattern {
    pub kind: usize,
    /// One entry for each item, in rising order.
    pub classes: Vec<usize>,
    /// The room left in the first resource.
    pub waste: i64,
}

impl Pattern {
    /// Each class with its number of items.
    pub fn counts(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.classes.chunk_by(|a, b| a == b).map(|run| (run[0], run.len()))
    }
}

pub(super) struct PatternModel {
    /// Heaviest first.
    pub classes: Vec<Class>,
    pub kinds: Vec<Kind>,
    /// For each resource, the weight that one column of its pricing table stands for.
    pub table_units: Vec<i64>,
    pub scale: Scale,
    item_count: usize,
}

impl PatternModel {
    /// The model, unless the instance is too large for the search or for `memory`.
    pub fn new(instance: &Instance, prices: &Prices, memory: usize) -> Option<Self> {
        if instance.item_count() > 10 * MAX_ITEMS {
            return None;
        }
        let (profits, mut resources) = (instance.profits(), Cow::from(instance.resources()));
        if resources.len() > 1 {
            resources.to_mut().push(blend(instance, &prices.rates));
        }
        let resources = &resources[..];
        let kinds = group(resources, instance.knapsack_count(), Resource::capacities)?;
        let kinds = kinds.into_iter().map(|(capacities, knapsacks)| Kind { capacities, knapsacks });
        let kinds = kinds.collect_vec();
        let mut classes = Vec::new();
        for (weights, mut items) in group(resources, profits.len(), Resource::weights)? {
            let holds = |kind: &Kind| {
                let limits = kind.capacities.iter().zip(&weights);
                let counts = limits.filter_map(|(capacity, &weight)| capacity.checked_div(weight));
                counts.fold(items.len() as i64, i64::min) as usize
            };
            let copies = kinds.iter().map(holds).max().unwrap_or(0);
            let total = kinds.iter().map(|kind| holds(kind) * kind.knapsacks.len()).sum();
            items.sort_by_key(|&item| Reverse(profits[item]));
            items.truncate(total);
            let profits = items.iter().map(|&item| profits[item]).collect();
            classes.push(Class { weights, items, profits, copies });
        }

        let rows = classes.len() + kinds.len();
        let slots = classes.iter().map(|class| class.copies).sum::<usize>() + 1;
        let items: usize = classes.iter().map(|class| class.items.len()).sum();
        let cells = MAX_CELLS.min(memory / 64) / resources.len();
        if rows > MAX_ROWS || slots > MAX_SLOTS || items > MAX_ITEMS || 64 * rows * rows > memory {
            return None;
        }
        let widest = (cells / slots).max(1);
        let unit = |resource: &Resource| {
            let largest = resource.capacities().iter().copied().max().unwrap_or(0);
            let exact = resources.len() == 1 && largest < widest.min(EXACT_WIDTH) as i64;
            if exact { 1 } else { largest / widest.min(ROUNDED_WIDTH / resources.len()) as i64 + 1 }
        };
        let top_profit = profits.iter().copied().max().unwrap_or(1);
        let dearest_room = prices.items.iter().copied().fold(0.0, f64::max);
        Some(Self {
            table_units: resources.iter().map(unit).collect(),
            scale: Scale::new(top_profit, dearest_room, slots),
            item_count: profits.len(),
            classes,
            kinds,
        })
    }

    /// Whether pricing sees every weight as it is.
    pub fn has_exact_table(&self) -> bool {
        self.table_units == [1]
    }

    /// The profit of so many items of each class.
    pub fn profit(&self, counts: &[usize]) -> i64 {
        self.classes.iter().zip(counts).flat_map(|(class, &count)| &class.profits[..count]).sum()
    }

    /// The packing made of these patterns, for which there must be enough items and knapsacks.
    pub fn solution<'a>(&self, patterns: impl Iterator<Item = &'a Arc<Pattern>>) -> Solution {
        let mut items = self.classes.iter().map(|class| class.items.iter()).collect_vec();
        let mut knapsacks = self.kinds.iter().map(|kind| kind.knapsacks.iter()).collect_vec();
        let mut assignment = vec![None; self.item_count];
        for pattern in patterns {
            let knapsack = knapsacks[pattern.kind].next().expect("a knapsack is left");
            for &class in &pattern.classes {
                assignment[*items[class].next().expect("an item is left")] = Some(*knapsack);
            }
        }
        Solution::new(assignment)
    }
}

/// One more resource: the others, weighted by their rates. It rules out no packing, but gives far
/// better bounds than any one of them. All its amounts are exact sums, rounded down.
fn blend(instance: &Instance, rates: &[f64]) -> Resource {
    let resources = || instance.resources().iter().zip(rates);
    let worth = |k: usize| resources().map(|(r, rate)| rate * r.capacities()[k] as f64).sum();
    let largest = (0..instance.knapsack_count()).map(worth).fold(f64::MIN_POSITIVE, f64::max);
    let factors = rates.iter().map(|rate| (rate / largest * 2_f64.powi(90)) as i128).collect_vec();
    // Only the weight of an item that fits nowhere can saturate.
    let blended = |amounts: fn(&Resource) -> &[i64], index: usize| {
        let terms = instance.resources().iter().zip(&factors);
        let terms = terms.map(|(r, factor)| factor.saturating_mul(amounts(r)[index].into()));
        (terms.fold(0, i128::saturating_add) >> 60).min(1 << 40) as i64
    };
    let weights = (0..instance.item_count()).map(|item| blended(Resource::weights, item));
    let capacities = (0..instance.knapsack_count()).map(|k| blended(Resource::capacities, k));
    Resource::new("blend", weights.collect(), capacities.collect())
}

/// Items or knapsacks, grouped by their amounts of all resources, largest first; `None` if the
/// groups are too many.
fn group(
    resources: &[Resource],
    count: usize,
    amounts: fn(&Resource) -> &[i64],
) -> Option<Vec<(Vec<i64>, Vec<usize>)>> {
    let mut groups: Vec<(Vec<i64>, Vec<usize>)> = Vec::new();
    let mut key = Vec::new();
    for index in 0..count {
        key.clear();
        key.extend(resources.iter().map(|resource| amounts(resource)[index]));
        match groups.binary_search_by(|group| key.cmp(&group.0)) {
            Ok(found) => groups[found].1.push(index),
            Err(_) if groups.len() == MAX_ROWS => return None,
            Err(place) => groups.insert(place, (key.clone(), vec![index])),
        }
    }
    Some(groups)
}
