//! The dense dynamic program for one knapsack (Algorithm 1), in O(nC) time and bits.
//!
//! Only two rows of profits are kept. Each cell's decisions are bits in a word as wide as a profit
//! mostly is, so that a row is one loop of plain vector instructions.

use std::ops::Add;

use multiversion::multiversion;

use crate::solvers::Budget;
use crate::solvers::engine::Limit;
use crate::solvers::knapsack::Item;

/// The items whose decisions share a word.
const BLOCK: usize = u32::BITS as usize;
/// The cells computed between two looks at the clock.
const CELLS_PER_LOOK: usize = 1 << 18;

/// Whether the table fits in the budget's memory.
pub(super) fn fits(items: usize, capacity: i64, budget: &Budget) -> bool {
    let bytes_per_cell = items.div_ceil(BLOCK) * size_of::<u32>() + 2 * size_of::<i64>();
    (capacity as u128 + 1) * bytes_per_cell as u128 <= budget.memory() as u128
}

/// The ids in the lightest of the most profitable packings. No packing exceeds the profit `bound`,
/// and one that reaches it ends the search. At a limit, the items not yet seen are left out.
pub(super) fn solve(
    items: &[Item],
    capacity: i64,
    bound: i64,
    budget: &Budget,
) -> (Vec<usize>, Option<Limit>) {
    if !fits(items.len(), capacity, budget) {
        (Vec::new(), Some(Limit::Memory))
    } else if bound <= i32::MAX.into() {
        tabulate(items, capacity as usize, bound, budget, |profit| profit as i32)
    } else {
        tabulate(items, capacity as usize, bound, budget, |profit| profit)
    }
}

fn tabulate<T: Copy + Ord + Add<Output = T>>(
    items: &[Item],
    capacity: usize,
    bound: i64,
    budget: &Budget,
    narrow: impl Fn(i64) -> T,
) -> (Vec<usize>, Option<Limit>) {
    let mut best = vec![narrow(0); capacity + 1];
    let mut next = best.clone();
    let mut decisions: Vec<Vec<u32>> = Vec::new();
    let (mut rows, mut limit) = (0, None);
    let rows_per_look = CELLS_PER_LOOK.div_ceil(capacity + 1);
    while rows < items.len() && best[capacity] < narrow(bound) {
        if (rows + 1) % rows_per_look == 0 && budget.expired() {
            limit = Some(Limit::Time);
            break;
        }
        if rows % BLOCK == 0 {
            decisions.push(vec![0; capacity + 1]);
        }
        let (weight, profit) = (items[rows].weight as usize, narrow(items[rows].profit));
        let taken = &mut decisions[rows / BLOCK];
        add_row(&best, &mut next, taken, weight, profit, 1 << (rows % BLOCK));
        std::mem::swap(&mut best, &mut next);
        rows += 1;
    }
    let mut cell = best.partition_point(|&profit| profit < best[capacity]);
    let mut chosen = Vec::new();
    for (row, item) in items[..rows].iter().enumerate().rev() {
        if decisions[row / BLOCK][cell] >> (row % BLOCK) & 1 == 1 {
            chosen.push(item.id);
            cell -= item.weight as usize;
        }
    }
    (chosen, limit)
}

#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn add_row<T: Copy + Ord + Add<Output = T>>(
    best: &[T],
    next: &mut [T],
    taken: &mut [u32],
    weight: usize,
    profit: T,
    bit: u32,
) {
    next[..weight].copy_from_slice(&best[..weight]);
    let choices = best[weight..].iter().zip(best);
    let cells = next[weight..].iter_mut().zip(&mut taken[weight..]);
    for ((next, taken), (&without, &rest)) in cells.zip(choices) {
        let with = rest + profit;
        *next = with.max(without);
        *taken |= if with > without { bit } else { 0 };
    }
}
