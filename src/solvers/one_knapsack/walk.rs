//! One walk of the tabu search: swaps of items in the core of a relaxation.
//!
//! The core holds the items whose reduced costs are nearest zero. Reaching a target profit is one
//! more row, in the place of the number of items. Each swap is the one that overloads the rows
//! least and leads to a new packing. Swaps are compared in 16 bits, and packings judged exactly.

use itertools::Itertools;
use multiversion::multiversion;
use rand::RngExt;

use super::model::DenseModel;
use super::node::Node;
use super::relaxation::TOLERANCE;
use crate::problem::Random;

/// The most items of the core outside the knapsack: one row of them is a few vector registers.
const LANES: usize = 64;
/// The size of the core's largest entry.
const LARGEST: f64 = 16_000.0;
/// The bits that record the packings visited, by their Zobrist keys.
const KEYS: usize = 1 << 21;

struct CoreItem {
    item: usize,
    key: usize,
    sizes: Vec<u16>,
}

pub(super) struct Walk {
    /// The packed items beyond the core, and the core's on either side.
    settled: Vec<usize>,
    inside: Vec<CoreItem>,
    outside: Vec<CoreItem>,
    /// The sizes of `outside`, by row.
    table: Vec<[u16; LANES]>,
    /// The size of one unit of each row, and each row's room in sizes.
    rates: Vec<f64>,
    spare: Vec<i32>,
    room: Vec<i64>,
    profit: i64,
    key: usize,
    visited: Vec<u64>,
}

impl Walk {
    pub fn new(model: &DenseModel, hyperplane: &Node, rng: &mut Random) -> Self {
        let mut packed = round(model, hyperplane, rng);
        let (mut room, mut profit) = (model.capacities.clone(), 0);
        for item in packed.iter().positions(|&packed| packed) {
            profit += model.profits[item];
            room.iter_mut().zip(model.weights(item)).for_each(|(room, weight)| *room -= weight);
        }
        let core = choose_core(model, hyperplane, rng);
        let top = core.iter().map(|&item| model.profits[item]).max().unwrap_or(0);
        let mut rates = row_prices(model, hyperplane);
        let sizes = |item: usize, rates: &[f64]| {
            let resources = model.weights(item)[..model.rows - 1].iter().copied();
            let amounts = resources.chain([top - model.profits[item]]);
            amounts.zip(rates).map(|(amount, rate)| amount as f64 * rate).collect_vec()
        };
        let largest = core.iter().flat_map(|&item| sizes(item, &rates)).fold(1e-12, f64::max);
        rates.iter_mut().for_each(|rate| *rate *= LARGEST / largest);

        let core = core.into_iter().map(|item| CoreItem {
            item,
            key: rng.random_range(0..KEYS),
            sizes: sizes(item, &rates).into_iter().map(|size| size.round() as u16).collect(),
        });
        let (inside, mut outside): (Vec<_>, Vec<_>) = core.partition(|entry| packed[entry.item]);
        outside.truncate(LANES);
        inside.iter().for_each(|entry| packed[entry.item] = false);
        let size = |row: usize, lane: usize| outside.get(lane).map_or(u16::MAX, |o| o.sizes[row]);
        Self {
            table: (0..model.rows).map(|row| std::array::from_fn(|lane| size(row, lane))).collect(),
            settled: packed.iter().positions(|&packed| packed).collect(),
            spare: vec![0; model.rows],
            key: 0,
            visited: vec![0; KEYS / 64],
            inside,
            outside,
            rates,
            room,
            profit,
        }
    }

    /// The profit of the packing, if it fits.
    pub fn profit(&self) -> Option<i64> {
        self.room.iter().all(|&room| room >= 0).then_some(self.profit)
    }

    pub fn packing(&self) -> impl Iterator<Item = usize> {
        self.settled.iter().copied().chain(self.inside.iter().map(|entry| entry.item))
    }

    pub fn work_per_swap(&self) -> usize {
        150 + self.inside.len() * (self.table.len() + 4) * 5 / 2
    }

    /// Makes the best swap towards a packing worth `target`, if one is left.
    pub fn swap(&mut self, model: &DenseModel, target: i64) -> bool {
        self.visited[self.key / 64] |= 1 << (self.key % 64);
        let rooms = self.room[..model.rows - 1].iter().copied().chain([self.profit - target]);
        for ((spare, room), rate) in self.spare.iter_mut().zip(rooms).zip(&self.rates) {
            *spare = (room as f64 * rate).clamp(-1e6, 1e6) as i32;
        }
        let Some((place, lane)) = best_swap(self) else { return false };
        let (leaving, entering) = (&mut self.inside[place], &mut self.outside[lane]);
        self.key ^= leaving.key ^ entering.key;
        self.profit += model.profits[entering.item] - model.profits[leaving.item];
        for row in 0..model.rows {
            self.room[row] += model.weights(leaving.item)[row] - model.weights(entering.item)[row];
            self.table[row][lane] = leaving.sizes[row];
        }
        std::mem::swap(leaving, entering);
        true
    }
}

/// The place inside and the lane outside of the swap that leaves the least overload.
#[multiversion(targets("x86_64+avx2"))]
fn best_swap(walk: &Walk) -> Option<(usize, usize)> {
    let (mut least, mut best) = (i32::MAX, None);
    for (place, leaving) in walk.inside.iter().enumerate() {
        // The overload that is there before any item enters, and what each would add.
        let (mut common, mut added) = (0, [0_u16; LANES]);
        for ((&sizes, &spare), &freed) in walk.table.iter().zip(&walk.spare).zip(&leaving.sizes) {
            let room = spare + i32::from(freed);
            common -= room.min(0);
            // By value and by index, so that the sums stay in registers.
            let (before, room) = (added, room.clamp(0, 2 * LARGEST as i32) as u16);
            for lane in 0..LANES {
                added[lane] = before[lane].saturating_add(sizes[lane].saturating_sub(room));
            }
        }
        if common + i32::from(added.into_iter().fold(u16::MAX, u16::min)) >= least {
            continue;
        }
        let limit = (least - common).min(u16::MAX.into()) as u16;
        let mut better = (0..LANES).fold(0, |bits, l| bits | u64::from(added[l] < limit) << l);
        let by_lane = added;
        while let lane = better.trailing_zeros() as usize
            && let Some(entering) = walk.outside.get(lane)
        {
            better &= better - 1;
            let overload = common + i32::from(by_lane[lane]);
            let key = walk.key ^ leaving.key ^ entering.key;
            if overload < least && walk.visited[key / 64] >> (key % 64) & 1 == 0 {
                (least, best) = (overload, Some((place, lane)));
            }
        }
    }
    best
}

/// Which items are packed, when the relaxation is rounded at random to the same number of them.
fn round(model: &DenseModel, hyperplane: &Node, rng: &mut Random) -> Vec<bool> {
    let mut packed = vec![false; model.item_count()];
    hyperplane.packing().for_each(|item| packed[item] = true);
    let parts = hyperplane.free().map(|(_, variable)| variable);
    let parts =
        parts.filter(|v| v.is_fractional() && (0.0..v.upper - TOLERANCE).contains(&v.value));
    let parts =
        parts.map(|v| (v.value.fract(), v.column as usize + v.value as usize)).collect_vec();
    let missing = parts.iter().map(|(part, _)| part).sum::<f64>().round() as usize;
    let drawn = parts.into_iter().map(|(part, item)| (part + rng.random::<f64>(), item));
    drawn.k_largest_by(missing, |a, b| a.0.total_cmp(&b.0)).for_each(|(_, i)| packed[i] = true);
    packed
}

/// Some dozens of items whose reduced costs are small, drawn so that walks differ.
fn choose_core(model: &DenseModel, hyperplane: &Node, rng: &mut Random) -> Vec<usize> {
    /// Of equal items, no more than this many on either side of the knapsack's wall.
    const COPIES: usize = 3;
    let size = model.rows + rng.random_range(30..60);
    let items = hyperplane.free().flat_map(|(_, variable)| {
        let (first, packed) = (variable.column as usize, variable.value as usize);
        let near = packed.saturating_sub(COPIES)..(packed + COPIES).min(variable.upper as usize);
        near.map(move |copy| (variable.reduced_cost.abs(), first + copy))
    });
    let blurred = items.map(|(cost, item)| (cost * rng.random_range(1.0..5.0), item));
    blurred.k_smallest_by(size, |a, b| a.0.total_cmp(&b.0)).map(|(_, item)| item).collect()
}

/// What a unit of overload costs in each resource, and last a unit of missing profit. The duals are
/// drawn towards their mean, as a row that is slack in the relaxation still binds a packing.
fn row_prices(model: &DenseModel, hyperplane: &Node) -> Vec<f64> {
    let duals = hyperplane.relaxation.duals[..model.rows - 1].iter().map(|dual| dual.max(0.0));
    let mean = duals.clone().sum::<f64>() / (model.rows - 1) as f64;
    let mean = mean.max(1e-3 * model.total_profit / (model.item_count() * model.rows) as f64);
    let prices = duals.zip(&model.scales).map(|(dual, scale)| (0.3 * dual + 0.7 * mean) * scale);
    prices.chain([1.0]).collect()
}
