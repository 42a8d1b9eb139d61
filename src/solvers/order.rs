//! Items in order of profit per unit of weight.

use std::cmp::Ordering;

/// Compares two `(profit, weight)` pairs exactly; the more efficient is `Less`. Weightless items
/// come first.
pub(crate) fn compare_efficiency(a: (i64, i64), b: (i64, i64)) -> Ordering {
    match (a.1, b.1) {
        (0, _) | (_, 0) => (a.1 != 0).cmp(&(b.1 != 0)),
        _ => (i128::from(b.0) * i128::from(a.1)).cmp(&(i128::from(a.0) * i128::from(b.1))),
    }
}

/// All items by falling efficiency. Ties keep the instance's order.
pub(crate) fn by_efficiency(profits: &[i64], weights: &[i64]) -> Vec<usize> {
    let mut items: Vec<_> = (0..profits.len()).map(|i| ((profits[i], weights[i]), i)).collect();
    items.sort_by(|a, b| compare_efficiency(a.0, b.0));
    items.into_iter().map(|(_, item)| item).collect()
}
