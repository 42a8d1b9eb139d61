//! Upper bounds for one knapsack, in linear time and exact arithmetic.

use std::ops::RangeInclusive;

use super::Item;
use crate::solvers::Budget;

/// Moves the most efficient items that fit together to the front, and the break item just after
/// them. Returns their count and the room that they leave. This is Balas and Zemel's median search.
pub(super) fn split_at_break(items: &mut [Item], capacity: i64) -> (usize, i64) {
    let (mut low, mut high, mut room) = (0, items.len(), capacity);
    while low < high {
        let middle = (high - low) / 2;
        items[low..high].select_nth_unstable_by(middle, Item::by_efficiency);
        let weight: i64 = items[low..=low + middle].iter().map(|item| item.weight).sum();
        if weight <= room {
            room -= weight;
            low += middle + 1;
        } else {
            high = low + middle;
        }
    }
    (low, room)
}

/// The most efficient item that does not fit after all better ones. It reorders the items.
pub(crate) fn break_item(items: &mut [Item], capacity: i64) -> Option<Item> {
    let (count, _) = split_at_break(items, capacity);
    items.get(count).copied()
}

/// The optimum when the break item may be cut, rounded down, and the number of whole items in it.
fn relax(items: &mut [Item], capacity: i64) -> (i128, usize) {
    let (count, room) = split_at_break(items, capacity);
    let whole: i128 = items[..count].iter().map(|item| i128::from(item.profit)).sum();
    let part = |cut: &Item| i128::from(cut.profit) * i128::from(room) / i128::from(cut.weight);
    (whole + items.get(count).map_or(0, part), count)
}

/// Dantzig's bound: the optimum when one item may be cut to fit. It reorders the items.
pub(crate) fn dantzig(items: &mut [Item], capacity: i64) -> i64 {
    relax(items, capacity).0 as i64
}

/// Dantzig's bound on the packings of at most `count` items.
pub(crate) fn at_most_bound(items: &[Item], capacity: i64, count: usize, budget: &Budget) -> i64 {
    let (linear, whole) = relax(&mut items.to_vec(), capacity);
    if whole < count {
        return linear as i64;
    }
    let largest = items.iter().map(|item| item.profit).max().unwrap_or(0);
    linear.min(least_with_fee(items, capacity, count, 0..=largest, budget)) as i64
}

/// A bound that is tight where profits are weights plus a constant (Martello and Toth 1997).
///
/// A packing has at most as many items as fit before the break, or more.
pub(super) fn cardinality_bound(items: &[Item], capacity: i64, budget: &Budget) -> i64 {
    let (linear, whole) = relax(&mut items.to_vec(), capacity);
    let largest = items.iter().map(|item| item.profit.max(item.weight)).max().unwrap_or(0);
    let at_most = linear.min(least_with_fee(items, capacity, whole, 0..=largest, budget));
    let mut weights: Vec<_> = items.iter().map(|item| item.weight).collect();
    weights.sort_unstable();
    if whole == items.len() || weights[..=whole].iter().sum::<i64>() > capacity {
        return at_most as i64;
    }
    let more = linear.min(least_with_fee(items, capacity, whole + 1, -largest..=0, budget));
    at_most.max(more) as i64
}

/// The least bound when each item pays one of the `fees` and `count` fees are paid back, found by
/// bisection. A positive fee bounds the packings of at most `count` items, a negative one those of
/// at least so many.
fn least_with_fee(
    items: &[Item],
    capacity: i64,
    count: usize,
    fees: RangeInclusive<i64>,
    budget: &Budget,
) -> i128 {
    let ((mut low, mut high), mut least) = (fees.into_inner(), i128::MAX);
    let mut charged = Vec::with_capacity(items.len());
    while low <= high && !budget.expired() {
        let fee = low.midpoint(high);
        let gainful = items.iter().filter(|item| item.profit > fee);
        charged.clear();
        charged.extend(gainful.map(|&item| Item { profit: item.profit - fee, ..item }));
        let (value, taken) = relax(&mut charged, capacity);
        least = least.min(value + i128::from(fee) * count as i128);
        if taken >= count { low = fee + 1 } else { high = fee - 1 }
    }
    least
}
