//! The rows through which the master program sees the items.

use itertools::Itertools;

use super::model::Model;
use crate::solvers::reference::simplex::Entry;

/// Classes are worth their while with this many items to each, on average.
const ITEMS_PER_CLASS: usize = 6;

/// An item's price is the sum of its entries, each times the dual of its row.
pub(super) struct Rows {
    pub entries: Vec<Vec<Entry>>,
    /// For each row: its first dual, its greatest useful one, and the cost of its items.
    pub start: Vec<f64>,
    pub limits: Vec<f64>,
    pub sizes: Vec<f64>,
}

impl Rows {
    /// A row for each item, whose price starts at its cost.
    pub fn by_item(model: &Model, costs: &[f64]) -> Self {
        let limits = model.instance.profits().iter().map(|&profit| profit as f64).collect_vec();
        Self {
            entries: (0..costs.len() as u32).map(|row| vec![(row, 1.0)]).collect(),
            start: costs.iter().zip(&limits).map(|(cost, &limit)| cost.min(limit)).collect(),
            limits,
            sizes: model.costs.clone(),
        }
    }

    /// Two rows for each class of items that agree in these two resources, such as the machines of
    /// one type: how many are packed, and how much they use of the other resources. That is a far
    /// smaller program, and often nearly as tight.
    pub fn by_class(model: &Model, axes: [usize; 2]) -> Option<Self> {
        let (resources, costs) = (model.instance.resources(), &model.costs);
        let keyed = (0..costs.len()).map(|item| (axes.map(|r| resources[r].weights()[item]), item));
        let classes = keyed.sorted_unstable().chunk_by(|keyed| keyed.0);
        let mut rows = Self {
            entries: vec![Vec::new(); costs.len()],
            start: Vec::new(),
            limits: Vec::new(),
            sizes: Vec::new(),
        };
        for (_, class) in &classes {
            let class = class.map(|keyed| keyed.1).collect_vec();
            let mean = class.iter().map(|&item| costs[item]).sum::<f64>() / class.len() as f64;
            let spread = class.iter().map(|&item| (costs[item] - mean).abs()).fold(1e-9, f64::max);
            let row = rows.start.len() as u32;
            for item in class {
                let deviation = (costs[item] - mean) / spread;
                rows.entries[item] = vec![(row, 1.0), (row + 1, deviation as f32)];
            }
            rows.start.extend([mean, spread]);
            rows.limits.extend([f64::MAX; 2]);
            rows.sizes.extend([mean; 2]);
        }
        (ITEMS_PER_CLASS * rows.len() / 2 <= costs.len()).then_some(rows)
    }

    pub fn len(&self) -> usize {
        self.start.len()
    }

    /// Each item's price under these duals.
    pub fn prices(&self, duals: &[f64]) -> Vec<f64> {
        let term = |&(row, entry): &Entry| f64::from(entry) * duals[row as usize];
        self.entries.iter().map(|entries| entries.iter().map(term).sum()).collect()
    }
}
