//! How hard each item is to place, and each knapsack to fill.

use itertools::{Itertools, izip};

use super::model::SparseModel;

pub(super) struct Shapes {
    /// A profit that is positive for items that take much of some resource, and negative for small
    /// ones, which are better kept to fill gaps.
    pub awkwardness: Vec<f64>,
    /// Low for knapsacks that are small or lopsided, and so have few good patterns.
    pub ease: Vec<f64>,
    /// What the room of a mean knapsack is worth.
    pub worth: f64,
}

impl Shapes {
    pub fn new(model: &SparseModel) -> Self {
        let (resources, knapsacks) = (model.instance.resources(), model.instance.knapsack_count());
        let worths = model.worths();
        // Each weight's charge, counted by the part of a mean knapsack that it takes.
        let square = |&(resource, weight): &(usize, i64)| {
            let charge = model.rates[resource] * weight as f64;
            charge * (charge * knapsacks as f64 / worths[resource]).min(1.0)
        };
        let items = 0..model.charges.len();
        let squares = items.map(|item| model.demands(item).iter().map(square).sum()).collect_vec();
        let mean_part = squares.iter().sum::<f64>() / model.charges.iter().sum::<f64>();
        let ease = |knapsack: usize| {
            let logarithms = resources.iter().map(|r| (r.capacities()[knapsack] as f64).ln_1p());
            izip!(logarithms, &worths).map(|(logarithm, worth)| logarithm * worth).sum()
        };
        Self {
            awkwardness: izip!(squares, &model.charges).map(|(s, c)| s - mean_part * c).collect(),
            ease: (0..knapsacks).map(ease).collect(),
            worth: model.knapsack_worth(),
        }
    }
}
