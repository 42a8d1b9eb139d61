//! A very large neighbourhood for many knapsacks and one resource, searched by matching.
//!
//! Every knapsack gives up a bundle of at most two items, which leaves a hole. These bundles, and
//! others of unpacked items, are then dealt to the holes, one to each. A bundle fits all holes from
//! some size up, so a greedy pass finds the best deal, in O(m log m) whatever the numbers. Each
//! chosen bundle takes the tightest hole, which gathers the unused room for the next round.
//!
//! Room that is spent on a poor item is hard to win back. So bundles first pay nearly the price of
//! their room, and that charge falls to nothing over a cycle of rounds.

use std::cell::RefCell;
use std::collections::BinaryHeap;
use std::rc::Rc;

use itertools::Itertools;
use rand::RngExt;

use crate::problem::{Instance, Random, Solution};
use crate::solvers::engine::{Incumbent, Limit, Meter, Search, Step};
use crate::solvers::local::Packing;

/// From this many knapsacks on, there are enough holes for each bundle.
const MANY_KNAPSACKS: usize = 200;
/// The sizes of bundles, as often as they are drawn from a knapsack and from the outside.
const PACKED_SIZES: [usize; 8] = [0, 1, 1, 1, 1, 2, 2, 2];
const UNPACKED_SIZES: [usize; 3] = [1, 1, 2];
/// The rounds of the first cycle. Each further one has twice as many.
const FIRST_CYCLE: usize = 6;
/// The work for each bundle of a round.
const BUNDLE_WORK: usize = 100;

/// Items that move together.
#[derive(Clone, Copy, Default)]
struct Bundle {
    items: [u32; 2],
    count: u32,
    weight: i64,
    /// Its profit less the charge for its room.
    worth: f64,
}

pub(crate) struct Matching<'a> {
    packing: Packing<'a>,
    /// Each item's profit above the price of its room. Another search may revise it.
    surplus: Rc<RefCell<Vec<f64>>>,
    /// The rounds made in this cycle, and its length.
    round: usize,
    cycle: usize,
}

impl<'a> Matching<'a> {
    pub fn suits(instance: &Instance) -> bool {
        instance.resources().len() == 1 && instance.knapsack_count() >= MANY_KNAPSACKS
    }

    pub fn new(instance: &'a Instance, surplus: Rc<RefCell<Vec<f64>>>) -> Self {
        let packing = Packing::new(instance, &Solution::empty(instance.item_count()));
        Self { packing, surplus, round: 0, cycle: FIRST_CYCLE }
    }

    /// Takes a bundle out of each knapsack, and as many from the outside. They pay the part
    /// `charge` of the price of their room.
    fn draw_bundles(&mut self, charge: f64, rng: &mut Random) -> Vec<Bundle> {
        let outside = self.packing.outside();
        let surplus = self.surplus.borrow();
        let mut bundles = Vec::with_capacity(2 * outside);
        for place in (0..outside).chain(std::iter::repeat_n(outside, outside)) {
            let sizes = if place == outside { &UNPACKED_SIZES[..] } else { &PACKED_SIZES };
            let size = sizes[rng.random_range(0..sizes.len())];
            let mut bundle = Bundle::default();
            for _ in 0..size.min(self.packing.contents[place].len()) {
                let items = &self.packing.contents[place];
                let draws = if place == outside { rng.random_range(1..5) } else { 1 };
                let merit = |&position: &usize| surplus[items[position]];
                let positions = (0..draws).map(|_| rng.random_range(0..items.len()));
                let position = positions.max_by(|a, b| merit(a).total_cmp(&merit(b))).unwrap_or(0);
                let item = self.packing.take(place, position);
                let profit = self.packing.instance.profits()[item] as f64;
                bundle.items[bundle.count as usize] = item as u32;
                bundle.count += 1;
                bundle.weight += self.packing.instance.weights()[item];
                bundle.worth += (1.0 - charge) * profit + charge * surplus[item];
            }
            bundles.extend((bundle.count > 0).then_some(bundle));
        }
        bundles
    }

    /// Puts the best bundles into the knapsacks, and the rest outside.
    fn deal(&mut self, mut bundles: Vec<Bundle>) {
        let outside = self.packing.outside();
        let mut holes = (0..outside).map(|k| (self.packing.rooms(k)[0], k)).collect_vec();
        holes.sort_unstable_by_key(|hole| hole.0);
        bundles.sort_unstable_by_key(|bundle| bundle.weight);
        let chosen = choose(&bundles, holes.iter().map(|hole| hole.0));
        // The holes that take the current bundle, the tightest last.
        let mut fitting = Vec::new();
        for (bundle, chosen) in bundles.iter().zip(chosen).rev() {
            while let Some((_, knapsack)) = holes.pop_if(|hole| hole.0 >= bundle.weight) {
                fitting.push(knapsack);
            }
            let place = if chosen { fitting.pop().expect("a hole is left") } else { outside };
            for &item in &bundle.items[..bundle.count as usize] {
                self.packing.put(item as usize, place);
            }
        }
    }
}

impl Search for Matching<'_> {
    fn name(&self) -> &'static str {
        "matching"
    }

    fn step(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Step, Limit> {
        if self.round == self.cycle {
            (self.round, self.cycle) = (0, 2 * self.cycle);
        }
        if self.round == 0 && incumbent.profit() > self.packing.profit {
            self.packing = Packing::new(self.packing.instance, &incumbent.solution());
        }
        self.round += 1;
        let progress = self.round as f64 / self.cycle as f64;
        let bundles = self.draw_bundles(1.0 - progress.powi(3), rng);
        let work = BUNDLE_WORK * bundles.len();
        self.deal(bundles);
        self.packing.offer_to(incumbent);
        meter.spend(work).map(|()| Step::Worked)
    }
}

/// Which bundles are in the deal of the greatest worth. Bundles and holes come by rising size, and
/// each hole takes the best that is left of those that fit it.
fn choose(bundles: &[Bundle], holes: impl Iterator<Item = i64>) -> Vec<bool> {
    let mut chosen = vec![false; bundles.len()];
    let mut waiting = bundles.iter().enumerate().filter(|(_, b)| b.worth > 0.0).peekable();
    let mut fitting = BinaryHeap::new();
    for room in holes {
        // The bits of positive floats sort as they do.
        let entrants = waiting.peeking_take_while(|(_, bundle)| bundle.weight <= room);
        fitting.extend(entrants.map(|(index, bundle)| (bundle.worth.to_bits(), index)));
        if let Some((_, index)) = fitting.pop() {
            chosen[index] = true;
        }
    }
    chosen
}
