//! A point in the space of duals.

use super::master::Column;

/// Duals, the prices that they give, and the price of each kind's dearest known pattern.
#[derive(Clone)]
pub(super) struct Point {
    pub duals: Vec<f64>,
    pub prices: Vec<f64>,
    pub dearest: Vec<f64>,
}

impl Point {
    /// Takes account of a pattern.
    pub fn admit(&mut self, Column { kind, items }: &Column) {
        let price: f64 = items.iter().map(|&item| self.prices[item]).sum();
        self.dearest[*kind] = self.dearest[*kind].max(price);
    }

    /// The price of these knapsacks, listed by kind, if each takes its dearest pattern.
    pub fn worth(&self, knapsacks: &[Vec<usize>]) -> f64 {
        self.dearest.iter().zip(knapsacks).map(|(each, equal)| each * equal.len() as f64).sum()
    }
}
