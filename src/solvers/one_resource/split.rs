//! Splits the optimum of the pooled knapsack among the real ones. If that works, it is optimal.
//!
//! All chosen items are placed at once, overfilling some knapsacks. Pairs of knapsacks are then
//! dealt out anew, rarely adding to the excess, so that it wanders until it meets unused room.
//! Now and then it starts over: with another optimal set if there is one, and by bin
//! completion, which suits large weights.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::completion::complete_bins;
use crate::problem::{Instance, Random, Solution};
use crate::solvers::engine::{Incumbent, Limit, Meter};
use crate::solvers::knapsack::{Item, select_within};
use crate::solvers::local::Packing;
use crate::solvers::local::block::{Block, Shortlist};

/// Starting over takes time in proportion to items times knapsacks, so it ends at this many.
const MAX_RESTART_SIZE: usize = 1_000_000;
/// The states that the search for another optimal set may merge.
const RESELECT_EFFORT: usize = 100_000;
/// The work for each item before the first restart, and the work of one move.
const FIRST_CREDIT: i64 = 5_000;
const MOVE: usize = 200;
/// The shares of moves that ignore where the excess is, and that may add one unit to it.
const STIRRING: f64 = 0.3;
const WORSENING: f64 = 0.02;

/// A set of items on its way into the knapsacks. It handles one resource.
pub(crate) struct Splitting<'a> {
    packing: Packing<'a>,
    starts: usize,
    /// The work left for moves before the next start. They get as much as the last start took.
    credit: i64,
}

impl<'a> Splitting<'a> {
    pub fn new(instance: &'a Instance, chosen: Vec<Item>) -> Self {
        let packing = spread(instance, Solution::empty(instance.item_count()), chosen);
        Self { packing, starts: 0, credit: FIRST_CREDIT * instance.item_count() as i64 }
    }

    /// The profit of the set.
    pub fn profit(&self) -> i64 {
        self.packing.profit
    }

    /// Makes a few moves for each knapsack, and tells how many are still overfull.
    pub fn sweep(&mut self, rng: &mut Random, meter: &mut Meter) -> Result<usize, Limit> {
        let knapsacks = self.packing.outside();
        let size = knapsacks * self.packing.instance.item_count();
        if self.credit < 0 && size <= MAX_RESTART_SIZE {
            let before = meter.spent();
            self.starts += 1;
            self.restart(rng, meter)?;
            self.credit = (meter.spent() - before) as i64;
        }
        let mut overfull = (0..knapsacks).filter(|&k| self.room(k) < 0).collect_vec();
        let roomy = (0..knapsacks).filter(|&k| self.room(k) > 0).collect_vec();
        let mut deals = [0; _];
        for _ in 0..2 * knapsacks + 8 {
            if overfull.is_empty() {
                break;
            }
            let index = rng.random_range(0..overfull.len());
            let stir = rng.random_bool(STIRRING);
            let first = if stir { rng.random_range(0..knapsacks) } else { overfull[index] };
            let partner = roomy.choose(rng).filter(|_| rng.random_ratio(1, 4));
            let second = partner.copied().unwrap_or_else(|| rng.random_range(0..knapsacks));
            self.credit -= MOVE as i64;
            meter.spend(MOVE)?;
            if first == second {
                continue;
            }
            let pick = |_, items: &[usize]| rng.random_range(0..items.len());
            let block = Block::draw(&mut self.packing, [first, second], pick);
            let gains = block.gains(&self.packing, self.packing.instance.weights(), &mut deals);
            // Between these two gains the excess of the pair is least; beyond, it rises by the
            // unit.
            let (fills, empties) = (self.room(first), -self.room(second));
            let (low, high) = (fills.min(empties), fills.max(empties));
            let heat = i64::from(rng.random_bool(WORSENING));
            let avoidable = low.max(-high).max(0) + heat;
            let was_overfull = [fills < 0, empties > 0];
            for margin in [0, avoidable / 4, avoidable].into_iter().dedup() {
                let mut shortlist = Shortlist::new(&block);
                if shortlist.keep(gains, low - margin, high + margin) {
                    block.apply(&mut self.packing, shortlist.choose(rng));
                    break;
                }
            }
            for (knapsack, listed) in [first, second].into_iter().zip(was_overfull) {
                if !listed && self.room(knapsack) < 0 {
                    overfull.push(knapsack);
                }
            }
            if self.room(overfull[index]) >= 0 {
                overfull.swap_remove(index);
            }
        }
        Ok((0..knapsacks).filter(|&knapsack| self.room(knapsack) < 0).count())
    }

    /// Offers the packing that is left when each overfull knapsack gives up its cheapest remedy.
    pub fn offer_to(&self, incumbent: &Incumbent) {
        let instance = self.packing.instance;
        let (profits, weights) = (instance.profits(), instance.weights());
        let mut assignment = self.packing.assignment();
        for (knapsack, items) in self.packing.contents[..self.packing.outside()].iter().enumerate()
        {
            let mut excess = -self.room(knapsack);
            while excess > 0 {
                let loss = |&&item: &&usize| ((excess - weights[item]).max(0), profits[item]);
                let left = items.iter().filter(|&&item| assignment[item].is_some());
                let &item = left.min_by_key(loss).expect("it holds something");
                assignment[item] = None;
                excess -= weights[item];
            }
        }
        let solution = Solution::new(assignment);
        incumbent.offer(solution.profit(instance), || solution);
    }

    fn restart(&mut self, rng: &mut Random, meter: &mut Meter) -> Result<(), Limit> {
        let instance = self.packing.instance;
        let (profits, weights) = (instance.profits(), instance.weights());
        let mut items = Item::all(profits, weights).collect_vec();
        let noise = rng.random_range(0.1..2.0);
        let mut jitter =
            |item: &Item| (item.weight as f64 * (1.0 + noise * rng.random::<f64>())) as u64;
        items.sort_by_cached_key(&mut jitter);
        let capacity = instance.capacities().iter().sum();
        let other = select_within(items.iter().copied(), capacity, RESELECT_EFFORT, &meter.budget);
        meter.spend(100 * items.len() + 5 * other.effort)?;
        let mut chosen = other.items;
        if other.profit < self.profit() {
            let packed = self.packing.contents[..self.packing.outside()].iter().flatten();
            chosen =
                packed.map(|&id| Item { id, profit: profits[id], weight: weights[id] }).collect();
        }
        // Heavy items go first and into small knapsacks, which keeps most ways open for the last.
        chosen.sort_by_cached_key(|item| Reverse(jitter(item)));
        // Short and long searches get the same work in all, as in Luby's restarts.
        let nodes = (2 * instance.knapsack_count()) << self.starts.trailing_zeros();
        let solution = complete_bins(instance, &chosen, nodes, meter)?;
        chosen.retain(|item| solution.assignment()[item.id].is_none());
        self.packing = spread(instance, solution, chosen);
        Ok(())
    }

    fn room(&self, knapsack: usize) -> i64 {
        self.packing.rooms(knapsack)[0]
    }
}

/// Adds items to a packing, heaviest first, each to the knapsack with the most room.
fn spread<'a>(instance: &'a Instance, start: Solution, mut items: Vec<Item>) -> Packing<'a> {
    let mut rooms = instance.capacities().iter().copied().zip(0..).collect_vec();
    start.packed().for_each(|(item, knapsack)| rooms[knapsack].0 -= instance.weights()[item]);
    let (mut rooms, mut assignment) = (BinaryHeap::from(rooms), start.assignment().to_vec());
    items.sort_unstable_by_key(|item| Reverse(item.weight));
    for item in items {
        if let Some(mut largest) = rooms.peek_mut() {
            largest.0 -= item.weight;
            assignment[item.id] = Some(largest.1);
        }
    }
    Packing::new(instance, &Solution::new(assignment))
}
