//! Ruin and recreate, in epochs of growing effort.
//!
//! An epoch starts from a dive's packing, or else with a sweep that refills all knapsacks, the
//! hardest first. With hundreds of knapsacks that is where the gain is, since each chooses among
//! all items. Then it anneals, with moves that refill a few knapsacks each.

use std::rc::Rc;

use itertools::Itertools;
use rand::RngExt;
use rand::seq::{SliceRandom, index};

use super::guide::Shared;
use super::model::SparseModel;
use super::packing::Packing;
use super::pricing::Pricer;
use super::refill::{MAX_FREED, Refill, Style};
use super::shapes::Shapes;
use super::valuation::Valuation;
use super::valuation::learnt::Weights;
use crate::problem::Random;
use crate::solvers::engine::{Incumbent, Limit, Meter, Search, Step};

/// The work of one step, at least.
const STEP: u64 = 200_000;
/// A sweep of a larger instance goes in parts with places for about this many items.
const SWEEP_ITEMS: usize = 2000;

/// The course of an epoch.
struct Tuning {
    /// The work that a sweep gives each knapsack: little in the first epoch, for an early packing,
    /// and at most so much, so that epochs still end.
    first_effort: u64,
    greatest_effort: u64,
    /// An epoch anneals for twice the work of its sweep, or of a sweep with at most so many
    /// knapsacks and so much effort. Beyond these the sweep gains more than the annealing.
    annealed_knapsacks: usize,
    annealed_effort: u64,
    /// The most knapsacks in a move of the annealing, and the work for each.
    move_knapsacks: usize,
    move_effort: u64,
    /// The temperatures, relative to a knapsack's loss against the bound.
    first_temperature: f64,
    last_temperature: f64,
    /// That loss is taken to be within these parts of a knapsack's worth, as the bound may be weak.
    least_loss: f64,
    greatest_loss: f64,
}

const TUNING: Tuning = Tuning {
    first_effort: 20_000,
    greatest_effort: 15_000_000,
    annealed_knapsacks: 24,
    annealed_effort: 3_000_000,
    move_knapsacks: 4,
    move_effort: 20_000,
    first_temperature: 0.3,
    last_temperature: 0.06,
    least_loss: 0.001,
    greatest_loss: 0.02,
};

pub(super) struct Rebuilding<'a> {
    model: Rc<SparseModel<'a>>,
    guide: Shared<'a>,
    shapes: Shapes,
    weights: Option<&'a Weights>,
    pricer: Pricer<'a>,
    packing: Packing,
    refill: Option<Refill>,
    /// The parts of this epoch's sweep that are still to come, and its effort.
    sweep: Vec<Vec<usize>>,
    effort: u64,
    /// The moves of annealing made in this epoch, and how many it has.
    annealed: u64,
    length: u64,
}

impl<'a> Rebuilding<'a> {
    /// Without `weights`, a hand-made rule values the items.
    pub fn new(
        model: &Rc<SparseModel<'a>>,
        guide: &Shared<'a>,
        weights: Option<&'a Weights>,
    ) -> Self {
        Self {
            model: model.clone(),
            guide: guide.clone(),
            shapes: Shapes::new(model),
            weights,
            pricer: Pricer::new(model),
            packing: Packing::default(),
            refill: None,
            sweep: Vec::new(),
            effort: 0,
            annealed: 0,
            length: 0,
        }
    }

    /// Runs one epoch with this effort, and returns the best profit of its own packings.
    pub fn epoch(
        &mut self,
        effort: u64,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> i64 {
        self.start_epoch(effort, incumbent, rng, meter);
        let mut best = 0;
        while !self.is_between_epochs() && self.advance(incumbent, rng, meter).is_ok() {
            best = best.max(self.packing.profit);
        }
        best
    }

    fn is_between_epochs(&self) -> bool {
        self.refill.is_none() && self.annealed >= self.length
    }

    fn start_epoch(
        &mut self,
        effort: u64,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) {
        let instance = self.model.instance;
        let knapsacks = instance.knapsack_count();
        self.effort = effort.clamp(TUNING.first_effort, TUNING.greatest_effort);
        let work = self.effort.min(TUNING.annealed_effort)
            * 2
            * knapsacks.min(TUNING.annealed_knapsacks) as u64;
        (self.annealed, self.length) = (0, work / (2 * TUNING.move_effort));
        if let Some(start) = self.guide.borrow_mut().start.take() {
            self.packing = start;
            return;
        }
        self.packing = Packing::new(instance, &incumbent.solution());
        // A start that ran out of time leaves room for more items than it frees.
        let places = |(knapsack, items): (usize, &Vec<usize>)| {
            let room = self.model.worth(&self.model.rooms(knapsack, items));
            items.len().clamp(1, MAX_FREED)
                + ((room / self.model.mean_charge) as usize).min(SWEEP_ITEMS)
        };
        let places: usize = self.packing.contents.iter().enumerate().map(places).sum();
        let mut order = (0..knapsacks).collect_vec();
        order.shuffle(rng);
        let parts = order.chunks(knapsacks.div_ceil(places.div_ceil(SWEEP_ITEMS)));
        let hardest_first =
            |a: &usize, b: &usize| self.shapes.ease[*a].total_cmp(&self.shapes.ease[*b]);
        self.sweep =
            parts.map(|part| part.iter().copied().sorted_by(hardest_first).collect()).collect();
        meter.add(30 * instance.item_count() + 100 * knapsacks);
    }

    /// The knapsacks of the next move, and its style.
    fn next_move(&mut self, incumbent: &Incumbent, rng: &mut Random) -> (Vec<usize>, Style) {
        let knapsacks = self.packing.contents.len();
        let loss = (incumbent.bound() - incumbent.profit()) as f64 / knapsacks as f64;
        let loss = loss
            .max(TUNING.least_loss * self.shapes.worth)
            .min(TUNING.greatest_loss * self.shapes.worth);
        if let Some(part) = self.sweep.pop() {
            // Annealing makes up for a poor sweep of a few knapsacks, so that is a fresh start.
            let least_gain = if knapsacks <= TUNING.annealed_knapsacks { i64::MIN } else { 0 };
            return (part, Style { loss, is_sweep: true, effort: self.effort, least_gain });
        }
        let cooling = (TUNING.last_temperature / TUNING.first_temperature)
            .powf(self.annealed as f64 / self.length as f64);
        let temperature = TUNING.first_temperature * loss * cooling;
        let least_gain = (temperature * (1.0 - rng.random::<f64>()).ln()) as i64;
        self.annealed += 1;
        let count = rng.random_range(2..=TUNING.move_knapsacks).min(knapsacks);
        let chosen = index::sample(rng, knapsacks, count).into_vec();
        (chosen, Style { loss, is_sweep: false, effort: TUNING.move_effort, least_gain })
    }

    /// Fills one knapsack, after starting a move if none is under way.
    fn advance(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let next = self.refill.is_none().then(|| self.next_move(incumbent, rng));
        let (guide, shapes, weights) = (self.guide.borrow(), &self.shapes, self.weights);
        let valuation =
            Valuation { model: &self.model, shapes, prices: guide.prices.as_deref(), weights };
        if let Some((chosen, style)) = next {
            self.refill =
                Some(Refill::new(&mut self.packing, &chosen, style, valuation, rng, meter));
        }
        if let Some(refill) = &mut self.refill {
            refill.fill_next(&mut self.pricer, valuation, rng, meter)?;
        }
        if let Some(refill) = self.refill.take_if(|refill| refill.is_done()) {
            refill.conclude(&mut self.packing);
            self.packing.offer_to(incumbent, meter);
        }
        Ok(())
    }
}

impl Search for Rebuilding<'_> {
    fn name(&self) -> &'static str {
        "rebuilding"
    }

    fn step(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Step, Limit> {
        let until = meter.spent() + STEP;
        while meter.spent() < until {
            if self.is_between_epochs() {
                self.start_epoch(3 * self.effort, incumbent, rng, meter);
            }
            self.advance(incumbent, rng, meter)?;
        }
        Ok(Step::Worked)
    }
}
