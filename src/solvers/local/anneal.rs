//! Annealing over feasible packings, with a block of items dealt out anew at each move.
//!
//! A move between two knapsacks shifts their unused room around; one between a knapsack and the
//! outside turns room into profit. Each cooling starts from the best packing and is longer than
//! the last.

use rand::RngExt;

use super::Packing;
use super::block::{Block, Deals, Shortlist};
use crate::problem::{Instance, Random, Solution};
use crate::solvers::engine::{Incumbent, Limit, Meter, Search, Step};

/// The moves of one step, at least.
const STEP: usize = 64;
/// The last temperature of a cooling, relative to the first.
const COOLING: f64 = 0.1;

pub(crate) struct Annealing<'a> {
    packing: Packing<'a>,
    /// Each item's profit above the price of its room.
    surplus: &'a [f64],
    /// The moves made in this cooling, and its length.
    moves: usize,
    length: usize,
    /// The first temperature of this cooling.
    heat: f64,
}

impl<'a> Annealing<'a> {
    pub fn new(instance: &'a Instance, surplus: &'a [f64]) -> Self {
        let packing = Packing::new(instance, &Solution::empty(instance.item_count()));
        Self { packing, surplus, moves: 0, length: 20 * instance.item_count(), heat: 0.0 }
    }
}

impl Search for Annealing<'_> {
    fn name(&self) -> &'static str {
        "annealing"
    }

    fn step(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Step, Limit> {
        let instance = self.packing.instance;
        if self.moves == 0 {
            self.packing = Packing::new(instance, &incumbent.solution());
        } else if self.moves >= self.length {
            self.packing = Packing::new(instance, &incumbent.solution());
            (self.moves, self.length) = (0, self.length + self.length / 2);
            // At a temperature t, each limit of each knapsack wastes about t of profit.
            let limits = instance.knapsack_count() * instance.resources().len();
            let gap = (incumbent.bound() - self.packing.profit) as f64 / limits as f64;
            let mean_profit = self.packing.profit as f64 / instance.item_count() as f64;
            self.heat = (2.0 * gap).min(0.2 * mean_profit);
        }
        let temperature = self.heat * COOLING.powf(self.moves as f64 / self.length as f64);
        // Copying a packing takes long on a large instance, so there it waits for the step's end.
        let moves = STEP.max(instance.item_count() / 8);
        let mut record = if moves == STEP { incumbent.profit() } else { i64::MAX };
        let mut deals = [0; _];
        let outcome = (0..moves).try_for_each(|_| {
            self.make_move(temperature, &mut deals, rng);
            if self.packing.profit > record {
                record = self.packing.profit;
                self.packing.offer_to(incumbent);
            }
            meter.spend(200 + 50 * instance.resources().len())
        });
        self.moves += moves;
        self.packing.offer_to(incumbent);
        outcome.map(|()| Step::Worked)
    }
}

impl Annealing<'_> {
    fn make_move(&mut self, temperature: f64, deals: &mut Deals, rng: &mut Random) {
        let (packing, surplus) = (&mut self.packing, self.surplus);
        let (instance, outside) = (packing.instance, packing.outside());
        let first = rng.random_range(0..outside);
        let other = rng.random_range(0..outside);
        let second = if other == first || rng.random_bool(0.5) { outside } else { other };
        let block = Block::draw(packing, [first, second], |place, items| {
            // Trades with the outside favour the worst items in and the best ones out.
            let (draws, sign) = match (second == outside, place == outside) {
                (false, _) => (1, 0.0),
                (true, false) => (2, -1.0),
                (true, true) => (3, 1.0),
            };
            let merit = |&position: &usize| sign * surplus[items[position]];
            let positions = (0..draws).map(|_| rng.random_range(0..items.len()));
            positions.max_by(|a, b| merit(a).total_cmp(&merit(b))).unwrap_or(0)
        });
        let mut shortlist = Shortlist::new(&block);
        for (index, resource) in instance.resources().iter().enumerate() {
            let (low, high) = (-packing.rooms(second)[index], packing.rooms(first)[index]);
            if !shortlist.keep(block.gains(packing, resource.weights(), deals), low, high) {
                return;
            }
        }
        if second == outside {
            let tolerated = (temperature * (1.0 - rng.random::<f64>()).ln()) as i64;
            if !shortlist.keep(block.gains(packing, instance.profits(), deals), tolerated, i64::MAX)
            {
                return;
            }
        }
        block.apply(packing, shortlist.choose(rng));
    }
}
