//! The rows through which the master program sees the items.

use itertools::Itertools;

use super::model::SparseModel;
use crate::solvers::lp::Entry;

/// Classes are worth their while with this many items to each, on average.
const ITEMS_PER_CLASS: usize = 6;

/// An item's price is the sum of its entries, each times the dual of its row.
pub(super) struct Rows {
    pub entries: Vec<Vec<Entry>>,
    /// For each row: its first dual, its greatest useful one, and the charge of its items.
    pub start: Vec<f64>,
    pub limits: Vec<f64>,
    pub charges: Vec<f64>,
}

impl Rows {
    /// A row for each item, whose price starts at its charge.
    pub fn by_item(model: &SparseModel, charges: &[f64]) -> Self {
        let limits = model.instance.profits().iter().map(|&profit| profit as f64).collect_vec();
        Self {
            entries: (0..charges.len() as u32).map(|row| vec![(row, 1.0)]).collect(),
            start: charges.iter().zip(&limits).map(|(charge, &limit)| charge.min(limit)).collect(),
            limits,
            charges: model.charges.clone(),
        }
    }

    /// Two rows for each class of items that agree in these two resources, such as the machines of
    /// one type: how many are packed, and how much they use of the other resources. That is a far
    /// smaller program, and often nearly as tight.
    pub fn by_class(model: &SparseModel, axes: [usize; 2]) -> Option<Self> {
        let (resources, charges) = (model.instance.resources(), &model.charges);
        let keyed =
            (0..charges.len()).map(|item| (axes.map(|r| resources[r].weights()[item]), item));
        let classes = keyed.sorted_unstable().chunk_by(|keyed| keyed.0);
        let mut rows = Self {
            entries: vec![Vec::new(); charges.len()],
            start: Vec::new(),
            limits: Vec::new(),
            charges: Vec::new(),
        };
        for (_, class) in &classes {
            let class = class.map(|keyed| keyed.1).collect_vec();
            let mean = class.iter().map(|&item| charges[item]).sum::<f64>() / class.len() as f64;
            let spread =
                class.iter().map(|&item| (charges[item] - mean).abs()).fold(1e-9, f64::max);
            let row = rows.start.len() as u32;
            for item in class {
                let deviation = (charges[item] - mean) / spread;
                rows.entries[item] = vec![(row, 1.0), (row + 1, deviation as f32)];
            }
            rows.start.extend([mean, spread]);
            rows.limits.extend([f64::MAX; 2]);
            rows.charges.extend([mean; 2]);
        }
        (ITEMS_PER_CLASS * rows.len() / 2 <= charges.len()).then_some(rows)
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
