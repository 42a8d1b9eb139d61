//! The prices of the resources in all open knapsacks together, which follow the episode.
//!
//! Profits count in *typical profits* and amounts in *typical amounts*: the means over the items
//! that the relaxation takes.

use std::iter::zip;
use std::sync::Arc;

use super::duals::{Program, sum_of};
use super::items::Items;
use super::knapsacks::Knapsacks;
use super::relaxation::Relaxation;

/// Prices are estimated from about this many items.
const SAMPLE: usize = 2048;
const NEWTON_STEPS: usize = 16;
/// The temperature is this share of the mean absolute surplus, within these limits.
const SMOOTHING: f32 = 0.125;
const TEMPERATURES: (f32, f32) = (0.002, 0.05);
/// Limits, in the sample's means, that keep odd instances well scaled.
const DEAREST_GUESS: f32 = 4.0;
const LEAST_TYPICAL: f32 = 0.05;
/// The last knapsack's *core* holds this many items, and one more for each scarce resource.
const CORE: usize = 16;
const LARGEST_CORE: usize = 48;

#[derive(Debug)]
pub(super) struct ResourcePrices {
    /// The price of a typical amount of each resource.
    pub of_resource: Vec<f32>,
    /// One over the typical profit, and over each typical amount.
    pub per_profit: f32,
    pub per_amount: Vec<f32>,
    /// Surpluses smaller than this leave an item in doubt.
    pub temperature: f32,
    /// How many items the relaxation takes.
    pub taken: f32,
    /// The usable ranks by falling surplus.
    pub order: Vec<u32>,
    /// How many of `order` have a surplus above zero or near it. With several knapsacks open they
    /// are shuffled, so that any run of them is a fair sample.
    pub promising: usize,
    /// How many of `order` go into the last knapsack unasked, as its core is still far off.
    pub fixed: usize,
    /// The number and the total size of the open knapsacks that these prices are for.
    pub open: usize,
    pub open_size: i64,
}

/// What an episode keeps of its prices. Its clones share them.
#[derive(Clone, Debug)]
pub(super) struct Pricing {
    pub prices: Arc<ResourcePrices>,
    /// The target of the last step.
    pub target: usize,
    /// How many of the fixed items are packed or do not fit.
    pub passed: usize,
}

impl Pricing {
    /// The next fixed item that can still be packed.
    pub fn fixed(&mut self, is_free: impl Fn(usize) -> bool) -> Option<usize> {
        let left = &self.prices.order[self.passed..self.prices.fixed];
        let place = left.iter().position(|&rank| is_free(rank as usize))?;
        self.passed += place;
        Some(left[place] as usize)
    }
}

impl ResourcePrices {
    /// Prices the open room, starting from the `last` prices or else from those of the sizes.
    pub fn new(
        items: &Items,
        knapsacks: &Knapsacks,
        relaxation: &Relaxation,
        last: Option<&Self>,
    ) -> Self {
        let rooms = |r: usize| knapsacks.open.iter().map(move |open| knapsacks.room(open.index)[r]);
        let largest: Vec<i64> = (0..items.resources).map(|r| rooms(r).max().unwrap_or(0)).collect();
        let usable: Vec<usize> =
            relaxation.ranks().filter(|&rank| items.fits(rank, &largest)).collect();
        let sample = || usable.iter().copied().step_by(usable.len().div_ceil(SAMPLE).max(1));
        let count = sample().len();
        let sampled = count as f32 / usable.len() as f32;

        // The program counts in the sample's means, as the typical values are not yet known.
        let per_mean = |total: i64| count as f32 / total.max(1) as f32;
        let per_profit = per_mean(sample().map(|rank| items.profits[rank]).sum());
        let mut per_amount = Vec::with_capacity(items.resources);
        let mut program = Program::default();
        program.reset(sample().map(|rank| items.profits[rank] as f32 * per_profit));
        for r in 0..items.resources {
            let amounts = || sample().map(|rank| items.amounts(rank)[r]);
            let scale = per_mean(amounts().sum());
            let guess = match last {
                Some(last) => last.of_resource[r] * last.per_amount[r] / last.per_profit,
                None => (relaxation.price(items) * items.measure.price(r)) as f32,
            };
            program.add_resource(
                amounts().map(|amount| amount as f32 * scale),
                rooms(r).sum::<i64>() as f32 * sampled * scale,
                (guess * per_profit / scale).min(DEAREST_GUESS),
            );
            per_amount.push(scale);
        }
        let temperature = cool(&mut program, count, last.is_some());

        let taken = sum_of([&program.taken]).max(1e-3);
        let typical = |values: &[f32]| {
            let total: f32 = values[..count].iter().zip(&program.taken).map(|(a, b)| a * b).sum();
            (total / taken).max(LEAST_TYPICAL)
        };
        let profit = typical(&program.profits);
        let amounts: Vec<f32> = (0..items.resources).map(|r| typical(program.column(r))).collect();
        let mut prices = Self {
            of_resource: zip(&program.prices, &amounts).map(|(a, b)| a * b / profit).collect(),
            per_profit: per_profit / profit,
            per_amount: zip(per_amount, amounts).map(|(scale, amount)| scale / amount).collect(),
            temperature: temperature / profit,
            taken: taken / sampled,
            order: Vec::new(),
            promising: 0,
            fixed: 0,
            open: knapsacks.open.len(),
            open_size: knapsacks.open_size,
        };
        prices.arrange(items, &usable);
        prices
    }

    /// The price of one amount per resource.
    pub fn cost(&self, amounts: &[i64]) -> f32 {
        let parts = amounts.iter().zip(&self.per_amount).zip(&self.of_resource);
        parts.map(|((&amount, scale), price)| amount as f32 * scale * price).sum()
    }

    /// The number of resources that have a price.
    pub fn scarce(&self) -> usize {
        self.of_resource.iter().filter(|&&price| price > 0.0).count()
    }

    fn arrange(&mut self, items: &Items, usable: &[usize]) {
        let surplus = |rank: usize| {
            items.profits[rank] as f32 * self.per_profit - self.cost(items.amounts(rank))
        };
        let mut keyed: Vec<_> = usable.iter().map(|&rank| (surplus(rank), rank as u32)).collect();
        keyed.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        let least = -1.5 * self.temperature;
        self.promising = keyed.partition_point(|&(surplus, _)| surplus > least);
        self.order = keyed.into_iter().map(|(_, rank)| rank).collect();
        if self.open > 1 {
            self.order[..self.promising].sort_unstable_by_key(|&rank| shuffled(rank));
        } else {
            let (taken, core) = (self.taken as usize, (CORE + self.scarce()).min(LARGEST_CORE));
            self.fixed = taken.saturating_sub(core).min(taken / 8);
        }
    }
}

/// Solves a program of `count` items at a temperature that suits their surpluses, and returns it.
fn cool(program: &mut Program, count: usize, has_good_guess: bool) -> f32 {
    let (coldest, hottest) = TEMPERATURES;
    program.solve(hottest, 1.0, if has_good_guess { 0 } else { NEWTON_STEPS });
    let spread: f32 = program.reduced[..count].iter().map(|surplus| surplus.abs()).sum();
    let temperature = (SMOOTHING * spread / count as f32).clamp(coldest, hottest);
    program.solve(temperature, 1.0, NEWTON_STEPS);
    temperature
}

/// Fibonacci hashing: a number's place in a fixed order that looks random.
pub(super) fn shuffled(number: u32) -> u32 {
    number.wrapping_mul(0x9E37_79B9)
}
