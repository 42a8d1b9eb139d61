//! What room is worth: a price for each resource, from the sample and the room that is left.
//!
//! For profit the prices are the duals of the pooled linear program over the sample,
//!
//! ```text
//! maximize    Σ_j profit_j x_j
//! subject to  Σ_j size_jr x_j ≤ usable room_r × sample size / arrivals left   for each resource r
//!             0 ≤ x_j ≤ 1
//! ```
//!
//! smoothed as in [`Program`]. For the fewest bins, the resources that fill a bin first are dearest.

use itertools::izip;

use super::{FitSet, Sample};
use crate::env::duals::{Program, sum_of};
use crate::online::item::Item;
use crate::online::rooms::Rooms;

/// The knapsacks that are looked at to judge how much of all room is usable.
const SURVEYED: usize = 48;
/// A room that takes this share of the sample counts about half.
const HALF_USABLE: f32 = 0.05;
/// The temperatures that the first prices are found at, in turn.
const COOLING: [f32; 2] = [0.5, 0.15];
const COLD_STEPS: usize = 4;
/// The weight of each arrival in the trends.
const TREND: f32 = 1.0 / 24.0;

/// How the prices are found.
#[derive(Clone, Copy, Debug)]
pub struct Pricing {
    /// The width of the smoothing, in mean profits.
    pub temperature: f32,
    /// They are found again after this share of the arrivals left, or of the sample.
    pub interval: f32,
    /// The most Newton steps from the last prices.
    pub steps: usize,
}

#[derive(Clone, Debug)]
pub struct Market {
    pub sample: Sample,
    /// `None` for the fewest bins.
    pricing: Option<Pricing>,
    program: Program,
    /// The arrivals until the prices are due again.
    due_in: f32,
    pub quote: Quote,
    /// By how much the stream's latest profits and priced sizes exceed the sample's.
    pub trends: [f32; 2],
}

/// The prices, and what follows from them. Profits and costs are in mean profits.
#[derive(Clone, Debug, Default)]
pub struct Quote {
    /// For each resource: the cost of the largest capacity, how many typical items that holds,
    /// and the resource's part in a typical item's cost. A typical item is the mean of those taken.
    pub prices: Vec<f32>,
    pub items_per_share: Vec<f32>,
    pub importance: Vec<f32>,
    pub typical_cost: f32,
    /// The items that are worth their cost, and the share of the sample that the program takes.
    pub attractive: FitSet,
    pub taken: f32,
    /// The mean distance of a profit from its cost.
    pub spread: f32,
    /// The knapsacks with usable room, that room in typical items, and all room likewise.
    pub usable_knapsacks: f32,
    pub usable_room: f32,
    pub all_room: f32,
    /// The arrivals that were left.
    pub horizon: f32,
}

impl Quote {
    #[inline(always)]
    pub fn cost(&self, sizes: &[f32]) -> f32 {
        izip!(&self.prices, sizes).map(|(price, size)| price * size).sum()
    }

    /// An amount in typical items, with each resource weighed by its importance.
    pub fn in_items(&self, shares: impl Iterator<Item = f32>) -> f32 {
        izip!(shares, &self.items_per_share, &self.importance)
            .map(|(s, n, part)| s * n * part)
            .sum()
    }
}

impl Market {
    pub fn new(resources: usize, pricing: Option<Pricing>) -> Self {
        let (sample, program) = (Sample::new(resources), Program::default());
        Self { sample, pricing, program, due_in: 0.0, quote: Quote::default(), trends: [0.0; 2] }
    }

    pub fn observe(&mut self, item: &Item) {
        self.sample.observe(item.profit, &item.sizes);
        self.due_in -= 1.0;
        if !self.quote.prices.is_empty() {
            let digest = &self.sample.digest;
            let sizes = izip!(&item.sizes, &digest.mean_sizes, &self.quote.importance);
            let size: f32 = sizes.map(|(size, mean, part)| part * size / mean).sum();
            for (trend, value) in izip!(&mut self.trends, [item.profit / digest.mean_profit, size])
            {
                *trend += TREND * (value.min(4.0) - 1.0 - *trend);
            }
        }
    }

    /// Brings the quote up to date. The `horizon` counts the arrival at hand and those after it.
    pub fn update(&mut self, rooms: &Rooms, horizon: f32) {
        let is_new = self.sample.renew() || self.quote.prices.is_empty();
        if !is_new && self.due_in > 0.0 {
            return;
        }
        let (knapsacks, usable) = self.survey(rooms);
        let interval = self.pricing.map_or(0.04, |pricing| pricing.interval);
        self.due_in =
            (interval * horizon.min(self.sample.digest.len() as f32 * 2.0)).ceil().max(1.0);
        let demand = match self.pricing {
            Some(pricing) => self.price(pricing, &usable, horizon, is_new),
            None => self.price_bins(),
        };

        let (digest, quote) = (&self.sample.digest, &mut self.quote);
        quote.items_per_share =
            izip!(&demand, &digest.mean_sizes).map(|(d, mean)| 1.0 / (d * mean)).collect();
        quote.typical_cost = izip!(&quote.prices, &quote.items_per_share).map(|(p, n)| p / n).sum();
        // Where nothing is scarce, the resources that will run out first matter most.
        let scarcity =
            |resource: usize| 1.0 / (1.0 + usable[resource] * quote.items_per_share[resource]);
        let scarcest = (0..usable.len()).map(scarcity).fold(0.0, f32::max);
        let part = |resource: usize| {
            let cost = quote.prices[resource] / quote.items_per_share[resource];
            cost + 0.1 / usable.len() as f32 * (scarcity(resource) / scarcest).powi(2)
        };
        let total: f32 = (0..usable.len()).map(part).sum();
        quote.importance = (0..usable.len()).map(|resource| part(resource) / total).collect();
        quote.usable_room = quote.in_items(usable.into_iter());
        quote.all_room = quote.in_items(rooms.pooled.iter().map(|&total| total as f32));
        (quote.usable_knapsacks, quote.horizon) = (knapsacks, horizon);
    }

    /// The dual bound on the profit of this item and those `left` after it, in the user's units.
    pub fn value(&self, rooms: &Rooms, item: &Item, left: f32) -> f32 {
        let (digest, quote) = (&self.sample.digest, &self.quote);
        let room: f32 =
            izip!(&quote.prices, &rooms.pooled).map(|(price, &room)| price * room as f32).sum();
        let usable = quote.usable_room / quote.all_room.max(1e-6);
        let surplus = self.program.reduced.iter().map(|gain| gain.max(0.0)).sum::<f32>()
            / digest.len() as f32;
        let own = (item.profit / digest.mean_profit - quote.cost(&item.sizes)).max(0.0);
        (usable * room + left * surplus + own) * digest.mean_profit
    }

    /// The knapsacks and the room that items like the sample's can still use. For profit it looks
    /// at evenly spread knapsacks, and for bins at the latest, as the older ones are mostly full.
    fn survey(&self, rooms: &Rooms) -> (f32, Vec<f32>) {
        let (digest, slots) = (&self.sample.digest, rooms.slot_count());
        let stride = if self.pricing.is_some() { slots.div_ceil(SURVEYED).max(1) } else { 1 };
        let (mut seen, mut knapsacks, mut usable) = (0, 0.0, vec![0.0; rooms.resources()]);
        for slot in rooms.open_among((0..slots).rev().step_by(stride).take(SURVEYED)) {
            let fits = digest.fitting(rooms.shares(slot).iter().copied());
            let share =
                fits.iter().map(|word| word.count_ones()).sum::<u32>() as f32 / digest.len() as f32;
            // A small sample lacks the small items that may yet come.
            let share = share + 0.5 / digest.len() as f32;
            let weight = (1.0 + HALF_USABLE) * share / (share + HALF_USABLE);
            izip!(&mut usable, rooms.shares(slot)).for_each(|(sum, room)| *sum += weight * room);
            (seen, knapsacks) = (seen + 1, knapsacks + weight);
        }
        let scale = if stride > 1 { rooms.open as f32 / seen.max(1) as f32 } else { 1.0 };
        usable.iter_mut().for_each(|sum| *sum *= scale);
        (knapsacks * scale, usable)
    }

    /// Solves the program, and gives the mean size of the items that it takes over that of all.
    fn price(&mut self, pricing: Pricing, usable: &[f32], horizon: f32, is_new: bool) -> Vec<f32> {
        let (digest, quote, program) = (&self.sample.digest, &mut self.quote, &mut self.program);
        let (count, resources) = (digest.len(), usable.len());
        let is_cold = program.prices.is_empty() || (is_new && count < 5);
        if is_new {
            let guesses = if is_cold {
                vec![0.5 / resources as f32; resources]
            } else {
                program.prices.clone()
            };
            program.reset(digest.profits.iter().copied());
            for (column, guess) in izip!(&digest.columns, guesses) {
                program.add_resource(column.iter().copied(), 0.0, guess);
            }
        }
        for (room, usable, mean) in izip!(&mut program.rooms, usable, &digest.mean_sizes) {
            *room = count as f32 * (usable / mean / horizon).clamp(0.002, 2.0);
        }
        for &temperature in COOLING.iter().filter(|_| is_cold) {
            program.solve(temperature, 1.0, COLD_STEPS);
        }
        program.solve(pricing.temperature, 1.0, if is_new { COLD_STEPS } else { pricing.steps });

        quote.prices =
            izip!(&program.prices, &digest.mean_sizes).map(|(price, mean)| price / mean).collect();
        quote.attractive = digest.positive(&program.reduced);
        let taken = sum_of([&program.taken]);
        quote.taken = taken / count as f32;
        quote.spread = mean_distance(&program.reduced[..count]);
        // Two mean items are mixed in, for a sample of which little is taken.
        let demand =
            |resource| (sum_of([program.column(resource), &program.taken]) + 2.0) / (taken + 2.0);
        (0..resources).map(demand).collect()
    }

    fn price_bins(&mut self) -> Vec<f32> {
        let (means, quote) = (&self.sample.digest.mean_sizes, &mut self.quote);
        let largest = means.iter().copied().fold(0.0, f32::max);
        let total: f32 = means.iter().map(|mean| (mean / largest).powi(4)).sum();
        quote.prices = means.iter().map(|mean| (mean / largest).powi(4) / total / mean).collect();
        (quote.attractive, quote.taken, quote.spread) =
            ([u32::MAX, u32::MAX, u32::MAX, 0, 0, 0, 0, 0], 1.0, 1.0);
        vec![1.0; means.len()]
    }
}

/// The mean absolute value, summed in lanes.
fn mean_distance(values: &[f32]) -> f32 {
    let mut sums = [0.0; 8];
    for block in values.chunks(8) {
        izip!(&mut sums, block).for_each(|(sum, value)| *sum += value.abs());
    }
    sums.iter().sum::<f32>() / values.len() as f32
}
