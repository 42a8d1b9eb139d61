//! Large neighbourhood search: a few knapsacks and some unpacked items, solved exactly.

use itertools::Itertools;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::Packing;
use crate::problem::{Instance, Random, Resource, Solution, random};
use crate::solvers::engine::{Incumbent, Limit, Meter, Search, Step};
use crate::solvers::lp::prices;
use crate::solvers::patterns::Tree;
use crate::solvers::reduce::Reduced;

/// The most items that one knapsack gives up; the others stay where they are.
const ITEMS_PER_KNAPSACK: usize = 6;
/// The work after which a neighbourhood is left without a proof.
const PART_WORK: u64 = 5_000_000;

pub(crate) struct Neighbourhoods<'a> {
    packing: Packing<'a>,
    /// Each item's profit above the price of its room.
    surplus: &'a [f64],
    /// How many knapsacks are solved together. It grows while that is quick and fruitless.
    size: f64,
}

impl<'a> Neighbourhoods<'a> {
    pub fn new(instance: &'a Instance, surplus: &'a [f64]) -> Self {
        let packing = Packing::new(instance, &Solution::empty(instance.item_count()));
        Self { packing, surplus, size: 4.0 }
    }
}

impl Search for Neighbourhoods<'_> {
    fn name(&self) -> &'static str {
        "neighbourhoods"
    }

    fn step(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Step, Limit> {
        let instance = self.packing.instance;
        if incumbent.profit() > self.packing.profit {
            self.packing = Packing::new(instance, &incumbent.solution());
            meter.spend(20 * instance.item_count())?;
        }
        let until = meter.spent() + 100 * instance.item_count() as u64;
        let mut outcome = Ok(());
        while outcome.is_ok() && meter.spent() <= until {
            outcome = self.resolve(rng, meter);
        }
        self.packing.offer_to(incumbent);
        outcome.map(|()| Step::Worked)
    }
}

impl Neighbourhoods<'_> {
    fn resolve(&mut self, rng: &mut Random, meter: &mut Meter) -> Result<(), Limit> {
        let before = self.packing.profit;
        let knapsacks = self.choose_knapsacks(rng);
        let (items, places) = self.release_items(&knapsacks, rng);
        let instance = self.packing.instance;
        let resources = instance.resources().iter().enumerate().map(|(index, resource)| {
            let weights = items.iter().map(|&item| resource.weights()[item]).collect();
            let rooms = knapsacks.iter().map(|&k| self.packing.rooms(k)[index]).collect();
            Resource::new("", weights, rooms)
        });
        let profits = items.iter().map(|&item| instance.profits()[item]).collect();
        let part = Instance::with_resources(profits, resources.collect())
            .expect("a part of a valid instance is valid");

        let (solution, proven) = improve(&part, Solution::new(places), rng, meter);
        for (&item, place) in items.iter().zip(solution.assignment()) {
            self.packing.put(item, place.map_or(self.packing.outside(), |index| knapsacks[index]));
        }
        let change = if !proven {
            -0.3
        } else if self.packing.profit > before {
            0.0
        } else {
            0.1
        };
        self.size = (self.size + change).clamp(2.0, 40.0);
        meter.spend(200 * items.len() + 2_000)
    }

    /// Random knapsacks, half of them with a bias to those that have room left.
    fn choose_knapsacks(&self, rng: &mut Random) -> Vec<usize> {
        let count = self.packing.outside();
        let mut chosen = Vec::new();
        while chosen.len() < count.min(self.size as usize) {
            let draws = if chosen.len() % 2 == 0 { 3 } else { 1 };
            let drawn = (0..draws).map(|_| rng.random_range(0..count));
            let fresh = drawn.filter(|knapsack| !chosen.contains(knapsack));
            chosen.extend(fresh.max_by_key(|&knapsack| self.packing.rooms(knapsack)[0]));
        }
        chosen
    }

    /// Takes items out of the knapsacks and the outside, and says in which knapsack each was.
    fn release_items(
        &mut self,
        knapsacks: &[usize],
        rng: &mut Random,
    ) -> (Vec<usize>, Vec<Option<usize>>) {
        let mut released = Vec::new();
        for (index, &knapsack) in knapsacks.iter().enumerate() {
            for _ in 0..ITEMS_PER_KNAPSACK.min(self.packing.contents[knapsack].len()) {
                let position = rng.random_range(0..self.packing.contents[knapsack].len());
                released.push((self.packing.take(knapsack, position), Some(index)));
            }
        }
        let outside = self.packing.outside();
        for _ in 0..(10 + 2 * knapsacks.len()).min(self.packing.contents[outside].len()) {
            let items = &self.packing.contents[outside];
            let merit = |&position: &usize| self.surplus[items[position]];
            let positions = (0..rng.random_range(1..16)).map(|_| rng.random_range(0..items.len()));
            let position = positions.max_by(|a, b| merit(a).total_cmp(&merit(b))).unwrap_or(0);
            released.push((self.packing.take(outside, position), None));
        }
        released.shuffle(rng);
        released.into_iter().multiunzip()
    }
}

/// The best packing that a short search finds, no worse than `start`, and whether it is optimal.
fn improve(
    part: &Instance,
    start: Solution,
    rng: &mut Random,
    meter: &mut Meter,
) -> (Solution, bool) {
    let reduced = Reduced::new(part);
    let instance = &reduced.instance;
    // A packing as good as the old one is welcome, as it leads to other neighbourhoods.
    let floor = reduced.reduced_profit(start.profit(part)) - 1;
    let incumbent = Incumbent::new(Solution::empty(instance.item_count()), floor, |_, _| {});
    let prices = prices::pooled(instance, meter);
    incumbent.tighten(prices.bound);
    let rng = random(rng.random(), 0);
    if let Some(mut tree) = Tree::new(instance, &prices, &incumbent, meter.budget.memory() / 8, rng)
    {
        let until = meter.spent() + PART_WORK;
        while !incumbent.proven.is_raised() && meter.spent() < until && tree.dive(meter).is_ok() {}
    }
    let improved = incumbent.profit() > floor;
    let solution =
        if improved { reduced.original_solution(part, &incumbent.solution()) } else { start };
    (solution, incumbent.proven.is_raised())
}
