//! A packing, knapsack by knapsack.

use itertools::Itertools;

use crate::problem::{Instance, Solution};
use crate::solvers::engine::{Incumbent, Meter};

#[derive(Default)]
pub(super) struct Packing {
    pub contents: Vec<Vec<usize>>,
    pub outside: Vec<usize>,
    pub profit: i64,
}

impl Packing {
    pub fn new(instance: &Instance, solution: &Solution) -> Self {
        let mut contents = vec![Vec::new(); instance.knapsack_count()];
        solution.packed().for_each(|(item, knapsack)| contents[knapsack].push(item));
        let outside = solution.assignment().iter().positions(Option::is_none).collect();
        Self { contents, outside, profit: solution.profit(instance) }
    }

    pub fn offer_to(&self, incumbent: &Incumbent, meter: &mut Meter) {
        incumbent.offer(self.profit, || {
            let count = self.contents.iter().map(Vec::len).sum::<usize>() + self.outside.len();
            let mut assignment = vec![None; count];
            for (knapsack, items) in self.contents.iter().enumerate() {
                items.iter().for_each(|&item| assignment[item] = Some(knapsack));
            }
            meter.add(4 * count);
            Solution::new(assignment)
        });
    }
}
