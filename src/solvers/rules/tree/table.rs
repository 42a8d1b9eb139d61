//! Bounds for pricing, from a dynamic program over one weight.

use multiversion::multiversion;

/// Covers the rounding errors in a room, which is far less than 2^20 cells.
const MARGIN: f64 = 1e-6;

/// For each tail of a list of classes and each room, the most that the tail can earn there.
///
/// The one weight is a weighted sum of the dimensions, rounded down to whole cells. So the table is
/// exact for one dimension of small capacity without rules, and otherwise a bound.
#[derive(Default)]
pub(super) struct Table {
    /// The cells per unit of each dimension.
    multipliers: Vec<f64>,
    /// Each class's weight in cells, before rounding.
    pub weights: Vec<f64>,
    width: usize,
    /// The last tail comes first.
    earnings: Vec<i64>,
}

impl Table {
    /// Fills the table for classes given as `(weights, price, copies)`, with those of no price
    /// last. Returns the work done.
    pub fn fill<'a>(
        &mut self,
        multipliers: Vec<f64>,
        capacities: &[i64],
        classes: impl DoubleEndedIterator<Item = (&'a [i64], i64, usize)> + Clone,
    ) -> usize {
        self.multipliers = multipliers;
        self.weights = classes.clone().map(|class| self.cells(class.0)).collect();
        let width = (self.cells(capacities) + 2.0 * MARGIN) as usize + 1;
        self.width = width;
        self.earnings.clear();
        self.earnings.resize(width, 0);
        let (mut before, mut work) = (Vec::new(), 0);
        for ((_, price, mut copies), &weight) in classes.rev().zip(self.weights.iter().rev()) {
            let start = self.earnings.len();
            self.earnings.extend_from_within(start - width..);
            let (done, row) = self.earnings.split_at_mut(start);
            // Lots of 1, 2, 4 and so on make up any number of copies.
            let mut lot = 1;
            while copies > 0 && price > 0 {
                let taken = lot.min(copies);
                if lot > 1 {
                    row.clone_into(&mut before);
                }
                let source = if lot > 1 { &before } else { &done[start - width..] };
                let shift = (taken * weight as usize).min(width);
                raise(&mut row[shift..], source, taken as i64 * price);
                (copies, lot, work) = (copies - taken, 2 * lot, work + width / 2);
            }
        }
        work + self.earnings.len() / 2
    }

    pub fn cells(&self, amounts: &[i64]) -> f64 {
        amounts.iter().zip(&self.multipliers).map(|(&amount, cells)| amount as f64 * cells).sum()
    }

    /// The most that the classes from `first` on can earn in so many cells.
    pub fn bound(&self, first: usize, room: f64) -> i64 {
        let cell = ((room + MARGIN) as usize).min(self.width - 1);
        self.earnings[(self.weights.len() - first) * self.width + cell]
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn raise(row: &mut [i64], source: &[i64], price: i64) {
    row.iter_mut().zip(source).for_each(|(cell, earned)| *cell = (*cell).max(earned + price));
}
