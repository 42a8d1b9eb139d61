//! Trains the learnt premium by the [evolution strategy](crate::evolution). An episode is one epoch
//! of rebuilding on a generated instance, and its cost is the logarithm of the gap that it leaves.

use std::ops::Range;
use std::rc::Rc;

use itertools::{Itertools, izip};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rayon::prelude::*;

use super::learnt::Weights;
use crate::evolution::Generation;
use crate::problem::{Family, Generator, Instance, Random, Solution, random};
use crate::solvers::engine::{Incumbent, Meter, Search, Step};
use crate::solvers::lp::prices::{self, Prices};
use crate::solvers::many_resources::bounding::Bounding;
use crate::solvers::many_resources::guide::Guide;
use crate::solvers::many_resources::model::SparseModel;
use crate::solvers::many_resources::rebuilding::Rebuilding;
use crate::solvers::reduce::Reduced;
use crate::solvers::{Context, Options};

/// No suite or benchmark has this seed.
const SEED: u64 = 0x7661_6c75;
/// The antithetic pairs in a generation, and the work for each knapsack in an episode's sweep.
const PAIRS: usize = 64;
const EFFORTS: Range<f64> = 20_000.0..80_000.0;
/// The spread of the pairs and the learning rate, at the start and at the end.
const SPREAD: [f32; 2] = [0.5, 0.25];
const STEP: [f32; 2] = [0.64, 0.08];
/// Exponents vary this much less than bases, and this part of each is added to its gradient.
const EXPONENT_SCALE: f64 = 0.35;
const DECAY: f32 = 0.01;
/// The most work for the prices of one instance.
const PRICING_WORK: u64 = 150_000_000;

/// The contents of `checkpoints/valuation.json` after so many generations, on all cores. It is for
/// the example `train_valuation`, and no part of the library's interface.
pub fn train_valuation(generations: u64) -> String {
    let pool = rayon::ThreadPoolBuilder::new().build().expect("threads can be started");
    pool.install(|| weights_of(&evolve(generations)).to_json())
}

/// The changes to the hand-made weights, in the units in which they vary.
fn evolve(generations: u64) -> Vec<f32> {
    let case = |index| {
        let mut rng = random(SEED, index);
        Case::draw(&generator(&mut rng), rng)
    };
    let cases: Vec<_> = (0..generations).into_par_iter().map(case).collect();
    let mut changes = vec![0.0; Weights::hand_made().0.as_flattened().len()];
    let mut rng = random(SEED, u64::MAX);
    for number in 0..generations {
        let progress = number as f32 / generations as f32;
        let [spread, step] = [SPREAD, STEP].map(|[first, last]| first + progress * (last - first));
        let generation = Generation::draw(PAIRS, changes.len(), &mut rng);
        let episodes = (0..PAIRS)
            .map(|_| (&cases[rng.random_range(0..cases.len())], rng.random()))
            .collect_vec();
        let gain = |(pair, (case, seed)): (usize, (&Case, u64))| {
            let members = generation.members(pair, &changes, spread);
            let [first, second] = members.map(|member| case.play(Some(&weights_of(&member)), seed));
            second - first
        };
        let gains: Vec<_> = episodes.into_par_iter().enumerate().map(gain).collect();
        let gradient = generation.gradient(&gains, changes.len()).unwrap_or_default();
        for (at, (change, slope)) in izip!(&mut changes, gradient).enumerate() {
            *change -= step * (slope + if is_base(at) { 0.0 } else { DECAY * *change });
        }
    }
    changes
}

fn weights_of(changes: &[f32]) -> Weights {
    let mut weights = Weights::hand_made();
    for (at, (weight, &change)) in izip!(weights.0.as_flattened_mut(), changes).enumerate() {
        *weight += f64::from(change) * if is_base(at) { 1.0 } else { EXPONENT_SCALE };
    }
    weights
}

fn is_base(index: usize) -> bool {
    index.is_multiple_of(Weights::hand_made().0[0].len())
}

/// An instance, and what a search knows of it after its first epochs.
struct Case {
    instance: Instance,
    rates: Vec<f64>,
    prices: Option<Vec<f64>>,
    profit: i64,
    bound: i64,
}

impl Case {
    fn draw(generator: &Generator, mut rng: Random) -> Self {
        let mut meter = meter();
        let drawn = generator.draw(&mut rng).expect("the settings are valid");
        let instance = Reduced::new(&drawn).instance;
        let Prices { rates, bound, .. } = prices::pooled(&instance, &mut meter);
        let incumbent = start(&instance, 0, bound);
        let model = Rc::new(SparseModel::new(&instance, &rates));
        let guide = Guide::shared();
        for effort in [20_000, 60_000] {
            Rebuilding::new(&model, &guide, None).epoch(effort, &incumbent, &mut rng, &mut meter);
        }
        // Of the instances whose program settles soon, half get its prices.
        let settles = generator.items <= 160 || generator.family == Family::Machines;
        if settles
            && rng.random_bool(0.5)
            && let Some(mut bounding) = Bounding::new(&model, &guide, usize::MAX)
        {
            let until = meter.spent() + PRICING_WORK;
            while meter.spent() < until
                && guide.borrow().prices.is_none()
                && bounding.step(&incumbent, &mut rng, &mut meter) == Ok(Step::Worked)
            {}
        }
        let prices = guide.borrow().prices.clone();
        let (profit, bound) = (incumbent.profit(), incumbent.bound());
        Self { instance: instance.clone(), rates, prices, profit, bound }
    }

    /// The cost of an episode.
    fn play(&self, weights: Option<&Weights>, seed: u64) -> f64 {
        let (model, guide) =
            (Rc::new(SparseModel::new(&self.instance, &self.rates)), Guide::shared());
        guide.borrow_mut().prices.clone_from(&self.prices);
        let (incumbent, mut rng) =
            (start(&self.instance, self.profit, self.bound), random(seed, 0));
        let effort = log_uniform(EFFORTS, &mut rng) as u64;
        let mut rebuilding = Rebuilding::new(&model, &guide, weights);
        let profit = rebuilding.epoch(effort, &incumbent, &mut rng, &mut meter());
        (1.0005 - profit as f64 / self.bound as f64).ln()
    }
}

fn generator(rng: &mut Random) -> Generator {
    // Each with its share, its knapsacks, and its items for each knapsack.
    let families = [
        (Family::Vectors, 0.52, 5.0..42.0, 5.0..14.0),
        (Family::Vectors, 0.1, 60.0..300.0, 5.0..8.0),
        (Family::Machines, 0.32, 5.0..42.0, 9.0..17.0),
        (Family::Parcels, 0.06, 5.0..18.0, 8.0..22.0),
    ];
    let (family, _, knapsacks, items_per_knapsack) =
        families.choose_weighted(rng, |family| family.1).expect("the shares are positive").clone();
    let knapsacks = log_uniform(knapsacks, rng).floor();
    let items = knapsacks * log_uniform(items_per_knapsack, rng);
    let generator = Generator::new(family, items as usize, knapsacks as usize);
    match family {
        Family::Vectors => {
            generator.with_resources([2, 2, 2, 3, 3, 4, 5, 5, 7][rng.random_range(0..9)])
        }
        _ => generator,
    }
}

/// An incumbent with this profit and bound, but empty knapsacks.
fn start(instance: &Instance, profit: i64, bound: i64) -> Incumbent<'static> {
    let incumbent = Incumbent::new(Solution::empty(instance.item_count()), profit, |_, _| {});
    incumbent.tighten(bound);
    incumbent
}

fn meter() -> Meter {
    Meter::new(Context::start(&Options::default()).budget)
}

fn log_uniform(range: Range<f64>, rng: &mut Random) -> f64 {
    rng.random_range(range.start.ln()..range.end.ln()).exp()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn training_starts_at_the_hand_made_rule_and_the_shipped_model_beats_it() {
        let generator = Generator::new(Family::Vectors, 100, 10).with_resources(2);
        let cases = (0..30).map(|index| Case::draw(&generator, random(0, index))).collect_vec();
        let cost = |weights| cases.iter().map(|case| case.play(weights, 0)).sum::<f64>();
        let start = Weights::from_json(&train_valuation(0)).unwrap();
        let by_hand = cost(None);
        assert_eq!(cost(Some(&start)), by_hand);
        assert!(cost(Some(Weights::shipped())) < by_hand);
    }
}
