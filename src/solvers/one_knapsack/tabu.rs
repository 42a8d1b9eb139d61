//! Tabu search among the packings with a fixed number of items, after Vasquez and Hao.
//!
//! Good packings all have about as many items as the relaxation. Each such number gives a
//! hyperplane with a relaxation of its own, and walks start from those, again and again.

use std::rc::Rc;

use rand::seq::IndexedRandom;

use super::model::DenseModel;
use super::node::Node;
use super::relaxation::Scratch;
use super::walk::Walk;
use crate::problem::Random;
use crate::solvers::engine::{Incumbent, Limit, Meter, Search, Step};

/// The work of one step.
const STEP: u64 = 500_000;
/// The numbers of items that are tried lie this near the relaxation's.
pub(super) const REACH: i32 = 8;
/// Each walk makes this many more swaps than the last, up to the longest.
const GROWTH: usize = 200;
const LONGEST_WALK: usize = 20_000;

pub(super) struct TabuSearch {
    model: Rc<DenseModel>,
    /// Those that may hold a better packing; solved at the first step.
    hyperplanes: Option<Vec<Node>>,
    walk: Option<Walk>,
    swaps_left: usize,
    length: usize,
}

impl TabuSearch {
    pub fn new(model: Rc<DenseModel>) -> Self {
        Self { model, hyperplanes: None, walk: None, swaps_left: 0, length: 0 }
    }

    /// Starts a walk, on a hyperplane that is the likelier the more its bound leaves to gain.
    fn restart(&mut self, best: i64, rng: &mut Random, meter: &mut Meter) -> Result<(), Limit> {
        let open = match &mut self.hyperplanes {
            Some(open) => open,
            none => none.insert(hyperplanes(&self.model, best, meter)?),
        };
        open.retain(|hyperplane| hyperplane.bound > best);
        let chosen = open.choose_weighted(rng, |node| ((node.bound - best) as f64).powi(4));
        self.walk = chosen.ok().map(|hyperplane| Walk::new(&self.model, hyperplane, rng));
        self.length = LONGEST_WALK.min(self.length + GROWTH);
        self.swaps_left = self.length;
        meter.spend(50 * self.model.item_count() + 20_000)
    }
}

impl Search for TabuSearch {
    fn name(&self) -> &'static str {
        "tabu search"
    }

    fn step(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Step, Limit> {
        let mut best = incumbent.profit();
        if self.swaps_left == 0 {
            self.restart(best, rng, meter)?;
        }
        let Some(walk) = &mut self.walk else { return Ok(Step::Finished) };
        let end = meter.spent() + STEP;
        while self.swaps_left > 0 && meter.spent() < end {
            if let Some(profit) = walk.profit().filter(|&profit| profit > best) {
                incumbent.offer(profit, || self.model.solution(walk.packing()));
                best = profit;
            }
            let moved = walk.swap(&self.model, best + 1);
            self.swaps_left = if moved { self.swaps_left - 1 } else { 0 };
            meter.spend(walk.work_per_swap())?;
        }
        Ok(Step::Worked)
    }
}

/// The subproblems with a fixed number of items that may hold a packing worth more than `best`.
fn hyperplanes(model: &DenseModel, best: i64, meter: &mut Meter) -> Result<Vec<Node>, Limit> {
    let (mut root, mut scratch, mut open) = (Node::root(model), Scratch::default(), Vec::new());
    if root.tighten(model, best, &mut scratch, meter)? {
        let (count, slack) = root.count();
        let values = (1 - REACH..=REACH).map(|offset| slack.value.floor() + f64::from(offset));
        for value in values.filter(|value| (0.0..=slack.upper).contains(value)) {
            let mut hyperplane = root.clone();
            hyperplane.restrict(model, count, value, value);
            if hyperplane.tighten(model, best, &mut scratch, meter)? {
                open.push(hyperplane);
            }
        }
    }
    Ok(open)
}
