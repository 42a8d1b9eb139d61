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
    // Sorting plain integers is several times faster than comparing fractions. Each key holds the
    // leading bits of the float efficiency above the item's number. Rounding never reverses two
    // quotients of exact floats, so only items with equal leading bits need the exact comparison.
    let exact_floats = profits.iter().chain(weights).all(|&amount| amount < 1 << 53);
    let number_mask = profits.len().next_power_of_two() as u64 - 1;
    let key = |(item, (&profit, &weight)): (usize, (&i64, &i64))| {
        let sortable = exact_floats && weight > 0;
        let efficiency = if sortable { profit as f64 / weight as f64 } else { f64::INFINITY };
        !efficiency.to_bits() & !number_mask | item as u64
    };
    let mut keys: Vec<u64> = profits.iter().zip(weights).enumerate().map(key).collect();
    keys.sort_unstable();
    let number = |key: u64| (key & number_mask) as usize;
    let pair = |&key: &u64| (profits[number(key)], weights[number(key)]);
    for tied in keys.chunk_by_mut(|a, b| a ^ b <= number_mask) {
        tied.sort_by(|a, b| compare_efficiency(pair(a), pair(b)));
    }
    keys.into_iter().map(number).collect()
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::problem::random;

    #[test]
    fn the_order_is_that_of_exact_comparisons() {
        let mut rng = random(1, 0);
        // Near the large bases, floats cannot tell the efficiencies apart.
        for base in [0, 1 << 30, 1 << 52, 1 << 56] {
            let mut draw = || (0..200).map(|_| base + rng.random_range(0..9)).collect::<Vec<i64>>();
            let (profits, weights) = (draw(), draw());
            let pair = |&item: &usize| (profits[item], weights[item]);
            let mut expected: Vec<usize> = (0..200).collect();
            expected.sort_by(|a, b| compare_efficiency(pair(a), pair(b)));
            assert_eq!(by_efficiency(&profits, &weights), expected);
        }
    }
}
