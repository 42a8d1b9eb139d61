//! DPT: the optimum of one knapsack by dynamic programming over lists (section 3).
//!
//! The Pareto list is the paper's forward list, and its trail holds the backward lists. It takes
//! O(n) times the length of the list, which is at most the capacity.
//!
//! Before it starts, we fix the items that the linear bound shows to be in every optimum or in
//! none (Dembo and Hammer's test). That changes neither the profit nor the weight found.

use serde::{Deserialize, Serialize};

use super::dense;
use super::packer::{Choice, Tracking};
use crate::solvers::Budget;
use crate::solvers::engine::Limit;
use crate::solvers::knapsack::{Item, ParetoList, dantzig};

/// A state of a list costs about as much as this many cells of the dense table.
const CELLS_PER_STATE: i64 = 32;

/// How the dynamic program for one knapsack is stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DpMethod {
    /// Lists, until they grow so long that the dense table is faster and if it fits in memory.
    #[default]
    Auto,
    /// The paper's lists of undominated packings.
    Lists,
    /// A table with a cell for every unit of capacity.
    Dense,
}

/// The ids in the best packing of `items`, which come by falling efficiency. At a limit, it is the
/// best found so far.
pub(super) fn optimum(
    mut items: Vec<Item>,
    capacity: i64,
    tracking: Tracking,
    method: DpMethod,
    budget: &Budget,
) -> Choice {
    items.retain(|item| item.weight <= capacity);
    let mut positions = Vec::new();
    let capacity = reduce(&mut items, capacity, &mut positions);
    if items.is_empty() {
        return Choice { positions, limit: None };
    }
    // Weight becomes a second, lesser objective. The bound is only met by a packing that is best
    // in both, so for the lightest packing it is set out of reach.
    let mut bound = dantzig(&mut items.clone(), capacity) + 1;
    let total_profit: i64 = items.iter().map(|item| item.profit).sum();
    let unit = capacity + 1;
    if tracking == Tracking::GreatestWeight && unit.checked_mul(2 * total_profit + 2).is_some() {
        items.iter_mut().for_each(|item| item.profit = item.profit * unit + item.weight);
        bound = bound * unit - 1;
    }
    let (chosen, limit) = solve(&items, capacity, bound, method, budget);
    positions.extend(chosen);
    Choice { positions, limit }
}

/// Keeps the items that are open, adds those in every optimum to `fixed`, and returns the capacity
/// that they leave.
fn reduce(items: &mut Vec<Item>, capacity: i64, fixed: &mut Vec<usize>) -> i64 {
    let (mut whole, mut room) = (0, capacity);
    while let Some(item) = items.get(whole).filter(|item| item.weight <= room) {
        (whole, room) = (whole + 1, room - item.weight);
    }
    let Some(&cut) = items.get(whole) else {
        fixed.extend(items.drain(..).map(|item| item.id));
        return room;
    };
    let (mut greedy_gain, mut greedy_room) = (0, room);
    for item in &items[whole..] {
        if item.weight <= greedy_room {
            (greedy_gain, greedy_room) = (greedy_gain + item.profit, greedy_room - item.weight);
        }
    }
    // Profit beyond what the weight is worth at the break item's efficiency, times its weight.
    let surplus = |profit: i64, weight: i64| {
        i128::from(profit) * i128::from(cut.weight) - i128::from(weight) * i128::from(cut.profit)
    };
    let gap = -surplus(greedy_gain, room);
    let mut left = capacity;
    items.retain(|item| {
        let surplus = surplus(item.profit, item.weight);
        if surplus > gap {
            fixed.push(item.id);
            left -= item.weight;
        }
        surplus.abs() <= gap
    });
    items.retain(|item| item.weight <= left);
    left
}

fn solve(
    items: &[Item],
    capacity: i64,
    bound: i64,
    method: DpMethod,
    budget: &Budget,
) -> (Vec<usize>, Option<Limit>) {
    let may_switch = method == DpMethod::Auto && dense::fits(items.len(), capacity, budget);
    let mut use_dense = method == DpMethod::Dense;
    if !use_dense {
        let found = on_lists(items, capacity, budget, |list| {
            let states = list.states();
            use_dense = may_switch && states.len() as i64 * CELLS_PER_STATE > capacity;
            !use_dense && states.last().is_some_and(|best| best.profit < bound)
        });
        if !use_dense {
            return found;
        }
    }
    dense::solve(items, capacity, bound, budget)
}

/// Algorithms 7 and 8. After each item, `go_on` sees the list and says whether to take the next.
fn on_lists(
    items: &[Item],
    capacity: i64,
    budget: &Budget,
    mut go_on: impl FnMut(&ParetoList) -> bool,
) -> (Vec<usize>, Option<Limit>) {
    let mut list = ParetoList::new(0, 0);
    let mut limit = None;
    for (merged, &item) in items.iter().enumerate() {
        limit = if merged % 16 == 15 && budget.expired() {
            Some(Limit::Time)
        } else {
            list.merge(item, budget, |weight, _| weight <= capacity).err()
        };
        if limit.is_some() || !go_on(&list) {
            break;
        }
    }
    let chosen = list.best_within(capacity).into_iter().flat_map(|best| list.items(best));
    (chosen.collect(), limit)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solvers::{Context, Options};

    /// The items chosen, the e-nodes of all forward lists and the original e-nodes among them. The
    /// paper does not count the empty packing.
    fn run(profits: &[i64], weights: &[i64], capacity: i64) -> (Vec<usize>, usize, usize) {
        let items: Vec<Item> = Item::all(profits, weights).collect();
        let budget = Context::start(&Options::default()).budget;
        let (mut nodes, mut original, mut previous) = (0, 0, Vec::new());
        let (chosen, _) = on_lists(&items, capacity, &budget, |list| {
            let current: Vec<_> = list.states()[1..].iter().map(|s| (s.weight, s.profit)).collect();
            nodes += current.len();
            original += current.iter().filter(|node| !previous.contains(*node)).count();
            previous = current;
            true
        });
        (chosen, nodes, original)
    }

    #[test]
    fn figure_5_has_7_original_nodes() {
        // Table 4 gives the 13 e-nodes, and Figure 7a the items.
        assert_eq!(run(&[4, 10, 6, 9, 8], &[8, 15, 4, 5, 12], 18), (vec![3, 2, 0], 13, 7));
    }

    #[test]
    fn figure_6_has_223_nodes_of_which_103_are_original() {
        let profits = [17, 14, 14, 15, 12, 16, 13, 15, 16, 18, 22, 24, 21, 13, 11];
        let weights = [11, 14, 7, 5, 10, 12, 5, 8, 5, 11, 9, 10, 8, 5, 6];
        let (chosen, nodes, original) = run(&profits, &weights, 40);
        assert_eq!((nodes, original), (223, 103));
        assert_eq!(chosen.iter().map(|&item| profits[item]).sum::<i64>(), 103);
    }
}
