//! Synthetic parcels for the ten bins of Rizqa et al. (2025), Table 1.
//!
//! The paper's 213 items are not public. Ours are skewed and mildly correlated, with means of
//! 210 g and 40,000 rupiah, which follow from the item counts and loads of its Table 2.

use rand::RngExt;

use super::{HybridValue, Instance, InstanceError, Random, Resource};

/// Each bin's name, limit in grams and budget in rupiah.
const BINS: [(&str, i64, i64); 10] = [
    ("Economy Package", 1_500, 250_000),
    ("Standard Package", 2_000, 350_000),
    ("Premium Package", 2_500, 500_000),
    ("Paket Ringan", 1_200, 400_000),
    ("Economy Package V2", 2_500, 200_000),
    ("Family Package", 3_000, 600_000),
    ("Express Package", 1_000, 300_000),
    ("Special Package", 1_800, 450_000),
    ("Jumbo Package", 4_000, 800_000),
    ("Mini Package", 800, 150_000),
];

/// The paper's numbers of items and bins.
pub(super) const SIZE: (usize, usize) = (213, BINS.len());

/// Ten knapsacks are the paper's bins, and any other number is drawn from them. Their limits are
/// scaled with the items per knapsack, so that about half the items fit at any size.
pub(super) fn draw(
    items: usize,
    knapsacks: usize,
    rng: &mut Random,
) -> Result<Instance, InstanceError> {
    let (weights, prices): (Vec<i64>, Vec<i64>) = (0..items).map(|_| draw_item(rng)).unzip();
    let scale = |limit: i64| limit * (items * SIZE.1) as i64 / (SIZE.0 * knapsacks) as i64;
    let (names, limits, budgets): (Vec<String>, Vec<i64>, Vec<i64>) = (0..knapsacks)
        .map(|knapsack| {
            if knapsacks == BINS.len() {
                let (name, limit, budget) = BINS[knapsack];
                (name.to_owned(), scale(limit), scale(budget))
            } else {
                let (name, limit, budget) = BINS[rng.random_range(0..BINS.len())];
                (format!("{name} #{}", knapsack + 1), scale(limit), scale(budget))
            }
        })
        .collect();
    let profits = HybridValue::default().profits(&prices, &weights);
    let resources =
        vec![Resource::new("weight", weights, limits), Resource::new("price", prices, budgets)];
    let instance = Instance::with_resources(profits, resources)?;
    Ok(instance.with_profit_scale(HybridValue::SCALE).with_knapsack_names(names))
}

/// A weight in steps of 5 g and a price in steps of 500 rupiah. Each is its mean times three
/// random factors, of which they share one.
fn draw_item(rng: &mut Random) -> (i64, i64) {
    let mut factor = || rng.random_range(0.4..1.6_f64);
    let size = factor();
    let mut amount =
        |mean: f64, step: f64| ((mean * size * factor() * factor() / step).round() * step) as i64;
    (amount(210.0, 5.0), amount(40_000.0, 500.0))
}
