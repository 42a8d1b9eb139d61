//! Dual prices of a knapsack's linear relaxation, smoothed by an entropy term.
//!
//! The exact relaxation takes nearly every item whole or not at all, and its duals jump. The
//! smoothed one takes an item with the logistic function of its reduced profit, which says how
//! likely a good packing is to hold it. We find its prices by damped Newton steps, each solved by
//! coordinate descent, so a step takes time in proportion to items times resources.
//!
//! All arithmetic is in a fixed order and calls no library function, so the prices are the same on
//! every platform.

use multiversion::multiversion;

/// Columns are padded to a multiple of this many items.
pub(crate) const LANES: usize = 8;
/// The passes over all resources that make one Newton step.
const SWEEPS: usize = 4;
/// A step moves the undecided items' log-odds by at most this, and ends the search below that.
const LONGEST_STEP: f32 = 1.5;
const SHORTEST_STEP: f32 = 0.1;
/// Keeps a step finite where every item is decided.
const LEAST_VARIANCE: f32 = 1e-3;

/// One knapsack with several resources, in units that are near 1.
#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    /// Each item's profit.
    pub profits: Vec<f32>,
    /// For each resource in turn, each item's amount.
    columns: Vec<f32>,
    pub rooms: Vec<f32>,
    /// A guess on entry to [`solve`](Self::solve), and its result.
    pub prices: Vec<f32>,
    /// Each item's profit less the price of its amounts.
    pub reduced: Vec<f32>,
    /// How much of each item is taken.
    pub taken: Vec<f32>,
    variances: Vec<f32>,
    shifts: Vec<f32>,
    /// For each resource: its overuse, its curvature and the step of its price.
    steps: Vec<[f32; 3]>,
}

impl Program {
    /// Starts anew with these items and no resource.
    pub fn reset(&mut self, profits: impl Iterator<Item = f32>) {
        self.profits.clear();
        self.profits.extend(profits);
        self.profits.resize(self.profits.len().max(1).next_multiple_of(LANES), f32::NEG_INFINITY);
        self.columns.clear();
        self.rooms.clear();
        self.prices.clear();
    }

    pub fn add_resource(&mut self, amounts: impl Iterator<Item = f32>, room: f32, price: f32) {
        self.rooms.push(room);
        self.prices.push(price);
        self.columns.extend(amounts);
        self.columns.resize(self.rooms.len() * self.profits.len(), 0.0);
    }

    /// Each item's amount of one resource.
    #[inline(always)]
    pub fn column(&self, resource: usize) -> &[f32] {
        &self.columns[resource * self.profits.len()..][..self.profits.len()]
    }

    /// Takes up to `steps` Newton steps. An item of no reduced profit is taken with these `odds`.
    pub fn solve(&mut self, temperature: f32, odds: f32, steps: usize) {
        solve(self, temperature, odds, steps);
    }

    #[inline(always)]
    fn evaluate(&mut self, temperature: f32, odds: f32) {
        self.reduced.clone_from(&self.profits);
        for (column, price) in self.columns.chunks_exact(self.profits.len()).zip(&self.prices) {
            add_scaled(&mut self.reduced, -price, column);
        }
        let coldness = 1.0 / temperature;
        self.taken.clear();
        self.taken.extend(self.reduced.iter().map(|reduced| logistic(reduced * coldness, odds)));
    }

    /// Moves the prices, and returns by how much that moved the log-odds.
    #[inline(always)]
    fn step(&mut self, temperature: f32) -> f32 {
        let Self { variances, shifts, steps, prices, taken, .. } = self;
        let columns = || self.columns.chunks_exact(taken.len());
        variances.clear();
        variances.extend(taken.iter().map(|taken| taken * (1.0 - taken) + LEAST_VARIANCE));
        shifts.clear();
        shifts.resize(taken.len(), 0.0);
        steps.clear();
        for (column, room) in columns().zip(&self.rooms) {
            let overuse = sum_of([column, taken]) - room;
            steps.push([overuse, sum_of([column, column, variances]) + 1e-6, 0.0]);
        }
        for _ in 0..SWEEPS {
            for ((column, price), [overuse, curvature, step]) in
                columns().zip(&*prices).zip(&mut *steps)
            {
                let wanted = (*overuse - sum_of([column, variances, shifts])) / *curvature;
                let change = wanted.max(-price / temperature - *step);
                *step += change;
                add_scaled(shifts, change, column);
            }
        }
        let length = (sum_of([shifts, shifts, variances]) / sum_of([variances])).sqrt();
        let pace = temperature * (LONGEST_STEP / length.max(LONGEST_STEP));
        for (price, [.., step]) in prices.iter_mut().zip(steps) {
            *price = (*price + pace * *step).max(0.0);
        }
        length
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn solve(program: &mut Program, temperature: f32, odds: f32, steps: usize) {
    program.evaluate(temperature, odds);
    for _ in 0..steps {
        let length = program.step(temperature);
        program.evaluate(temperature, odds);
        if length < SHORTEST_STEP {
            break;
        }
    }
}

/// About e to the `power`, which is held within ±16.
#[inline(always)]
pub(crate) fn exp(power: f32) -> f32 {
    (0..6).fold(1.0 + power.clamp(-16.0, 16.0) / 64.0, |base, _| base * base)
}

/// The probability whose odds are `odds` times e to the `power`.
#[inline(always)]
pub(crate) fn logistic(power: f32, odds: f32) -> f32 {
    let odds = odds * exp(power);
    odds / (1.0 + odds)
}

/// The sum over all items of the product of these factors.
#[inline(always)]
pub(crate) fn sum_of<const N: usize>(factors: [&[f32]; N]) -> f32 {
    let count = factors[0].len() / LANES;
    let factors = factors.map(|factor| &factor.as_chunks::<LANES>().0[..count]);
    let mut sums = [0.0; LANES];
    for block in 0..count {
        let mut products = [1.0; LANES];
        for factor in factors {
            products.iter_mut().zip(&factor[block]).for_each(|(product, term)| *product *= term);
        }
        sums.iter_mut().zip(products).for_each(|(sum, product)| *sum += product);
    }
    sums.iter().sum()
}

#[inline(always)]
fn add_scaled(sums: &mut [f32], factor: f32, terms: &[f32]) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Profits rise from 0 to 1 and every item takes one unit, so room for a quarter of them costs
    /// 0.75. The second resource is ample.
    #[test]
    fn a_scarce_resource_costs_the_marginal_profit_and_an_ample_one_nothing() {
        let mut program = Program::default();
        program.reset((0..100).map(|item| (item as f32 + 0.5) / 100.0));
        program.add_resource([1.0; 100].into_iter(), 25.0, 0.2);
        program.add_resource((0..100).map(|item| (item % 3) as f32), 60.0, 0.4);
        program.solve(0.03, 1.0, 50);
        assert!((program.prices[0] - 0.75).abs() < 0.01, "{:?}", program.prices);
        assert_eq!(program.prices[1], 0.0);
        assert!((sum_of([&program.taken]) - 25.0).abs() < 0.1);
    }
}
