//! The instance as a dense matrix, with equal items side by side.

use itertools::Itertools;

use crate::problem::{Instance, Solution};

/// One knapsack's rows: each resource, and last the number of items.
pub(super) struct DenseModel {
    pub rows: usize,
    /// The instance's number of each item here.
    items: Vec<usize>,
    pub profits: Vec<i64>,
    pub capacities: Vec<i64>,
    weights: Vec<i64>,
    /// For each row, a power of two that brings its weights near 1.
    pub scales: Vec<f64>,
    /// The scaled column of each item, and then a unit column for each row's slack.
    columns: Vec<f64>,
    /// Each row's scaled capacity plus all its weights, which no sum in it exceeds.
    pub magnitudes: Vec<f64>,
    pub total_profit: f64,
}

impl DenseModel {
    pub fn new(instance: &Instance) -> Self {
        let (resources, count) = (instance.resources(), instance.item_count());
        let rows = resources.len() + 1;
        let column = |item: usize| resources.iter().map(move |resource| resource.weights()[item]);
        let mut items = (0..count).collect_vec();
        items.sort_by(|&a, &b| {
            instance.profits()[b].cmp(&instance.profits()[a]).then_with(|| column(a).cmp(column(b)))
        });
        let profits = items.iter().map(|&item| instance.profits()[item]).collect_vec();
        let weights = items.iter().flat_map(|&item| column(item).chain([1])).collect_vec();
        let limits = resources.iter().map(|resource| resource.capacities()[0]);
        let capacities = limits.chain([count as i64]).collect_vec();

        let total = |row: usize| weights.iter().skip(row).step_by(rows).sum::<i64>();
        let scale = |row| 0.5f64.powi((total(row) / count.max(1) as i64).max(1).ilog2() as i32);
        let scales = (0..rows).map(scale).collect_vec();
        let magnitude = |row| (total(row) + capacities[row]) as f64 * scales[row];
        let scaled = weights.iter().zip(scales.iter().cycle()).map(|(&w, scale)| w as f64 * scale);
        let units = (0..rows * rows).map(|entry| f64::from(entry / rows == entry % rows));
        Self {
            columns: scaled.chain(units).collect(),
            magnitudes: (0..rows).map(magnitude).collect(),
            total_profit: profits.iter().sum::<i64>() as f64,
            rows,
            items,
            profits,
            capacities,
            weights,
            scales,
        }
    }

    pub fn item_count(&self) -> usize {
        self.items.len()
    }

    /// The item's use of each row.
    pub fn weights(&self, item: usize) -> &[i64] {
        &self.weights[item * self.rows..][..self.rows]
    }

    /// An item's scaled column. Past the items come the slacks.
    pub fn column(&self, index: usize) -> &[f64] {
        &self.columns[index * self.rows..][..self.rows]
    }

    /// The first item and the length of each run of equal items.
    pub fn kinds(&self) -> Vec<(usize, usize)> {
        let key = |item: usize| (self.profits[item], self.weights(item));
        let runs = (0..self.item_count()).dedup_by_with_count(|&a, &b| key(a) == key(b));
        runs.map(|(length, first)| (first, length)).collect()
    }

    /// The packing of these items, in the instance's order.
    pub fn solution(&self, packed: impl IntoIterator<Item = usize>) -> Solution {
        let mut assignment = vec![None; self.item_count()];
        for item in packed {
            assignment[self.items[item]] = Some(0);
        }
        Solution::new(assignment)
    }
}
