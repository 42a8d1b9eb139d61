//! What an item is worth to the knapsack that a move fills next.
//!
//! Only a move's last knapsack takes the items of the greatest profit. The others count an item at
//! about its charge, since a later knapsack could earn the rest as well. So they take what fills
//! them best, and a small *premium* on each charge decides what is left for the later ones. It
//! comes from a hand-made rule, or from a [`learnt`] model.

pub(super) mod learnt;
pub(crate) mod training;

use rand::RngExt;

use self::learnt::Weights;
use super::model::SparseModel;
use super::shapes::Shapes;
use crate::problem::Random;

/// The part of an item's surplus that the last knapsack but one counts. Earlier ones count less.
const URGENCY: f64 = 0.15;
/// The discount on an item without surplus, which may as well stay out, as a multiple of what a
/// knapsack loses against the bound.
const RISK: f64 = 0.6;
/// The weight of an item's awkwardness.
const AWKWARDNESS: f64 = 0.085;
/// In the same unit: the width of the noise on each value, in a sweep and in other moves.
const SWEEP_NOISE: f64 = 0.12;
const MOVE_NOISE: f64 = 1.4;

/// What is known of the items.
#[derive(Clone, Copy)]
pub(super) struct Valuation<'a> {
    pub model: &'a SparseModel<'a>,
    pub shapes: &'a Shapes,
    /// The prices of the program over patterns, once it has settled.
    pub prices: Option<&'a [f64]>,
    pub weights: Option<&'a Weights>,
}

/// A move that is under way.
#[derive(Clone, Copy)]
pub(super) struct Situation<'a> {
    pub is_sweep: bool,
    /// The profit that a knapsack typically loses against the bound.
    pub loss: f64,
    /// The items on offer.
    pub pool: &'a [usize],
    /// How many knapsacks come after the next, and what its room and theirs are worth.
    pub later: usize,
    pub room: f64,
}

impl Valuation<'_> {
    /// The best guess at what an item's place in a knapsack is worth.
    fn charge(&self, item: usize) -> f64 {
        self.prices.unwrap_or(&self.model.charges)[item]
    }

    pub fn surplus(&self, item: usize) -> f64 {
        self.model.profits()[item] as f64 - self.charge(item)
    }

    /// The value of each item of the pool: not below zero, and at most twice its profit.
    pub fn values(&self, situation: Situation, rng: &mut Random) -> Vec<f64> {
        let learnt = self.weights.map(|weights| weights.fitted_to(self, situation));
        let value = |&item: &usize| {
            let terms = self.terms(item, situation, rng);
            let premium = match &learnt {
                Some(learnt) => learnt.premium(self, item, terms),
                None => terms.iter().sum(),
            };
            let profit = self.model.profits()[item] as f64;
            let charge = self.charge(item).min(profit);
            (charge + premium).max(0.1 * charge).min(2.0 * profit)
        };
        situation.pool.iter().map(value).collect()
    }

    /// The parts of the hand-made premium.
    fn terms(&self, item: usize, situation: Situation, rng: &mut Random) -> [f64; 4] {
        let Situation { is_sweep, loss, later, .. } = situation;
        let (surplus, risk) = (self.surplus(item).max(0.0), RISK * loss);
        [
            URGENCY * surplus / later as f64,
            -risk * risk / (risk + surplus),
            AWKWARDNESS * self.shapes.awkwardness[item],
            if is_sweep { SWEEP_NOISE } else { MOVE_NOISE } * loss * (rng.random::<f64>() - 0.5),
        ]
    }
}
