//! The instance with its weights rounded down to a grid, and its exact bound at given prices.
//!
//! Items that fit a knapsack together still do when all amounts are rounded down, so a bound on the
//! grid holds for the instance.

use itertools::Itertools;

use crate::problem::Instance;
use crate::solvers::engine::{Limit, Meter};

/// The most cells of the grid, evenly spread knots of the price function, and groups of knapsacks.
const CELLS: i64 = 2_048;
const KNOTS: usize = 40;
const KNAPSACK_GROUPS: usize = 24;
/// Prices may also jump where one item fewer fits the largest knapsack, up to this many items.
const JUMPS: usize = 6;
/// The greatest profit, in the integer units of prices.
const TOP: i64 = 1 << 44;

/// What a group of items or knapsacks does best at some prices.
pub(super) struct Response {
    /// As a share of the greatest profit.
    pub profit: f64,
    /// The items at each knot, negative for those that knapsacks take. An item between two knots
    /// counts in part for each.
    pub demand: Vec<f64>,
}

/// The items of one rounded weight.
struct Cell {
    weight: usize,
    /// The knot at or below it, and how far it lies towards the next.
    knot: usize,
    fraction: f64,
    /// The profits, falling and rounded up to the units of prices.
    profits: Vec<i64>,
}

impl Cell {
    fn price(&self, prices: &[f64]) -> i64 {
        let next = prices.get(self.knot + 1).unwrap_or(&0.0);
        let price = (1.0 - self.fraction) * prices[self.knot] + self.fraction * next;
        ((price * TOP as f64) as i64).clamp(0, if self.weight == 0 { 0 } else { TOP })
    }

    fn add_to(&self, demand: &mut [f64], count: f64) {
        if self.weight > 0 {
            demand[self.knot] += (1.0 - self.fraction) * count;
        }
        if self.weight > 0 && self.fraction > 0.0 {
            demand[self.knot + 1] += self.fraction * count;
        }
    }
}

pub(super) struct Grid {
    /// By rising weight. Those of one knot are a group.
    cells: Vec<Cell>,
    /// The groups of knapsacks: each rounded capacity with its count, rising.
    knapsacks: Vec<Vec<(usize, usize)>>,
    knots: Vec<usize>,
    /// The greatest rounded capacity but for a few outliers, and the weight that a cell stands for.
    width: usize,
    unit: i64,
    top_profit: i64,
}

impl Grid {
    /// The grid of a reduced instance that has items.
    pub fn new(instance: &Instance) -> Self {
        let capacities = instance.capacities().iter().copied().sorted_unstable().collect_vec();
        let usual = 2 * capacities[(capacities.len() - 1) * 99 / 100];
        let largest = capacities[capacities.partition_point(|&capacity| capacity <= usual) - 1];
        let unit = largest / CELLS + 1;
        let width = (largest / unit) as usize;
        let top_profit = instance.profits().iter().copied().max().unwrap_or(1);
        let mut profits = vec![Vec::new(); 2 * width + 2];
        for (&profit, &weight) in instance.profits().iter().zip(instance.weights()) {
            let scaled = (profit as u128 * TOP as u128).div_ceil(top_profit as u128);
            profits[round_weight(weight, unit, width)].push(scaled as i64);
        }
        let weights = profits.iter().positions(|profits| !profits.is_empty()).collect_vec();
        let knots = knots(&weights, width);
        let cell = |&weight: &usize| {
            let knot = knots.partition_point(|&knot| knot <= weight) - 1;
            let span = knots.get(knot + 1).map_or(1, |next| next - knots[knot]);
            let mut profits = std::mem::take(&mut profits[weight]);
            profits.sort_unstable_by(|a, b| b.cmp(a));
            Cell { weight, knot, fraction: (weight - knots[knot]) as f64 / span as f64, profits }
        };
        let cells = weights.iter().map(cell).collect();
        let capacities = capacities.iter().map(|capacity| (capacity / unit) as usize);
        let sizes = capacities.dedup_with_count().map(|(count, capacity)| (capacity, count));
        let sizes = sizes.collect_vec();
        let knapsacks =
            sizes.chunks(sizes.len().div_ceil(KNAPSACK_GROUPS)).map(Vec::from).collect();
        Self { cells, knapsacks, knots, width, unit, top_profit }
    }

    pub fn group_count(&self) -> usize {
        self.knots.len() + self.knapsacks.len()
    }

    /// A profit as a share of the greatest.
    pub fn share(&self, profit: i64) -> f64 {
        profit as f64 / self.top_profit as f64
    }

    /// The prices at the knots if each unit of weight costs `rate`.
    pub fn linear_prices(&self, rate: f64) -> Vec<f64> {
        let price = |&knot: &usize| (rate * self.share(knot as i64 * self.unit)).min(1.0);
        self.knots.iter().map(price).collect()
    }

    /// Each item's profit above its price.
    pub fn surplus(&self, instance: &Instance, prices: &[f64]) -> Vec<f64> {
        let mut by_weight = vec![0.0; 2 * self.width + 2];
        for cell in &self.cells {
            by_weight[cell.weight] =
                cell.price(prices) as f64 / TOP as f64 * self.top_profit as f64;
        }
        let items = instance.profits().iter().zip(instance.weights());
        let price = |weight| by_weight[round_weight(weight, self.unit, self.width)];
        items.map(|(&profit, &weight)| profit as f64 - price(weight)).collect()
    }

    /// The bound at these prices, the same as an unrounded share, and each group's response.
    pub fn respond(
        &self,
        prices: &[f64],
        meter: &mut Meter,
    ) -> Result<(i64, f64, Vec<Response>), Limit> {
        let empty = || Response { profit: 0.0, demand: vec![0.0; self.knots.len()] };
        let mut responses = std::iter::repeat_with(empty).take(self.group_count()).collect_vec();
        let (item_groups, knapsack_groups) = responses.split_at_mut(self.knots.len());
        let mut value = 0_i128;
        for cell in &self.cells {
            let price = cell.price(prices);
            let chosen = &cell.profits[..cell.profits.partition_point(|&profit| profit > price)];
            let profit: i128 = chosen.iter().copied().map(i128::from).sum();
            value += profit - i128::from(price) * chosen.len() as i128;
            item_groups[cell.knot].profit += profit as f64 / TOP as f64;
            cell.add_to(&mut item_groups[cell.knot].demand, chosen.len() as f64);
            meter.spend(chosen.len() + 50)?;
        }
        let fills = self.dearest_fills(prices, meter)?;
        for (group, response) in self.knapsacks.iter().zip(knapsack_groups) {
            for &(mut room, count) in group {
                if room > self.width {
                    value += self.fill_outlier(room * count, prices, response);
                    continue;
                }
                value += i128::from(fills[room].0) * count as i128;
                while let (_, Some(cell)) = fills[room] {
                    cell.add_to(&mut response.demand, -(count as f64));
                    room -= cell.weight;
                }
            }
        }
        let bound = value.saturating_mul(self.top_profit.into()) / i128::from(TOP);
        Ok((bound.try_into().unwrap_or(i64::MAX), value as f64 / TOP as f64, responses))
    }

    /// The price of a room beyond the grid, filled with the item that is dearest for its weight.
    fn fill_outlier(&self, room: usize, prices: &[f64], response: &mut Response) -> i128 {
        let fill = |cell: &Cell| cell.price(prices) as i128 * room as i128 / cell.weight as i128;
        let fills = self.cells.iter().filter(|cell| cell.weight > 0).map(|cell| (fill(cell), cell));
        let Some((price, cell)) = fills.max_by_key(|fill| fill.0) else { return 0 };
        cell.add_to(&mut response.demand, -(room as f64) / cell.weight as f64);
        price
    }

    /// For each room, the price of its dearest fill and one item of that. Items may repeat.
    fn dearest_fills(
        &self,
        prices: &[f64],
        meter: &mut Meter,
    ) -> Result<Vec<(i64, Option<&Cell>)>, Limit> {
        let mut fills = vec![(0, None); self.width + 1];
        for cell in self.cells.iter().take_while(|cell| cell.weight <= self.width) {
            let price = cell.price(prices);
            if price <= fills[cell.weight].0 {
                continue;
            }
            for room in cell.weight..fills.len() {
                let with = fills[room - cell.weight].0 + price;
                if with > fills[room].0 {
                    fills[room] = (with, Some(cell));
                }
            }
            meter.spend(fills.len() - cell.weight)?;
        }
        Ok(fills)
    }
}

/// Weights that only outliers can hold are rounded down further.
fn round_weight(weight: i64, unit: i64, width: usize) -> usize {
    ((weight / unit) as usize).min(2 * width + 1)
}

/// Those of the rising `weights` at which the price function may bend.
fn knots(weights: &[usize], width: usize) -> Vec<usize> {
    let last = weights.len() - 1;
    let even = (0..=KNOTS).map(|knot| knot * last / KNOTS);
    let jumps = (1..=JUMPS).map(|count| weights.partition_point(|&weight| weight <= width / count));
    let around = jumps.flat_map(|above| [above.saturating_sub(1), above.min(last)]);
    even.chain(around).sorted_unstable().dedup().map(|position| weights[position]).collect()
}
