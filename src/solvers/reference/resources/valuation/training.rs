//! Trains the learnt premium by an evolution strategy, with mirrored samples as in Salimans et al.
//! (2017). An episode is one epoch of rebuilding on a generated instance, and its cost is the
//! logarithm of the gap that it leaves.

use std::array;
use std::f64::consts::TAU;
use std::ops::Range;
use std::rc::Rc;

use itertools::{Itertools, izip};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rayon::prelude::*;

use super::learnt::Weights;
use crate::problem::{Family, Generator, Instance, Random, Solution, random};
use crate::solvers::reference::incumbent::Incumbent;
use crate::solvers::reference::lagrangian::{self, Prices};
use crate::solvers::reference::meter::Meter;
use crate::solvers::reference::reduce::Reduced;
use crate::solvers::reference::resources::bounding::Bounding;
use crate::solvers::reference::resources::guide::Guide;
use crate::solvers::reference::resources::model::Model;
use crate::solvers::reference::resources::rebuilding::Rebuilding;
use crate::solvers::reference::search::{Search, Step};
use crate::solvers::{Context, Options};

/// No suite or benchmark has this seed.
const SEED: u64 = 0x7661_6c75;
/// The mirrored pairs in a generation, and the work for each knapsack in an episode's sweep.
const PAIRS: usize = 64;
const EFFORTS: Range<f64> = 20_000.0..80_000.0;
/// The spread of the samples and the length of a step, at the start and at the end.
const SPREAD: (f64, f64) = (0.5, 0.25);
const STEP: (f64, f64) = (0.08, 0.01);
/// Exponents vary this much less than bases, and fall towards zero by this part of a step.
const EXPONENT_SCALE: f64 = 0.35;
const DECAY: f64 = 0.08;
/// The most that a pair's costs count as differing.
const CLIP: f64 = 0.4;
/// The most work for the prices of one instance.
const PRICING_WORK: u64 = 150_000_000;

/// The contents of `checkpoints/valuation.json` after so many generations, on all cores. It is for
/// the example `train_valuation`, and no part of the library's interface.
pub fn train_valuation(generations: u64) -> String {
    let case = |index| {
        let mut rng = random(SEED, index);
        Case::draw(&generator(&mut rng), rng)
    };
    let cases: Vec<_> = (0..generations).into_par_iter().map(case).collect();
    let (mut weights, mut rng) = (Weights::hand_made(), random(SEED, u64::MAX));
    let scales = weights.0.map(|_| array::from_fn(|at| if at == 0 { 1.0 } else { EXPONENT_SCALE }));
    for generation in 0..generations {
        let progress = generation as f64 / generations as f64;
        let [spread, step] = [SPREAD, STEP].map(|(first, last)| first + progress * (last - first));
        let sample = |_| {
            let direction = Weights(scales.map(|row| row.map(|scale| scale * normal(&mut rng))));
            (direction, &cases[rng.random_range(0..cases.len())], rng.random())
        };
        let samples = (0..PAIRS).map(sample).collect_vec();
        let gain = |(direction, case, seed): &(Weights, &Case, u64)| {
            let cost = |length| case.play(Some(&moved(&weights, direction, length)), *seed);
            (cost(-spread) - cost(spread)).clamp(-CLIP, CLIP)
        };
        let gains: Vec<_> = samples.par_iter().map(gain).collect();
        let norm = gains.iter().map(|gain| gain * gain).sum::<f64>().sqrt().max(1e-9);
        for ((direction, ..), gain) in izip!(&samples, gains) {
            weights = moved(&weights, direction, step * gain / norm);
        }
        let exponents = weights.0.iter_mut().flat_map(|row| &mut row[1..]);
        exponents.for_each(|exponent| *exponent *= 1.0 - DECAY * step);
    }
    let rows = weights.0.map(|row| format!("  [{:6.3}]", row.iter().format(", ")));
    format!("[\n{}\n]", rows.join(",\n"))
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
        let Prices { rates, bound, .. } = lagrangian::pooled(&instance, &mut meter);
        let incumbent = start(&instance, 0, bound);
        let model = Rc::new(Model::new(&instance, &rates));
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
        let (model, guide) = (Rc::new(Model::new(&self.instance, &self.rates)), Guide::shared());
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
    let incumbent = Incumbent::new(Solution::empty(instance.item_count()), profit, &|_, _| {});
    incumbent.tighten(bound);
    incumbent
}

fn meter() -> Meter {
    Meter::new(Context::start(&Options::default()).budget)
}

fn moved(weights: &Weights, direction: &Weights, length: f64) -> Weights {
    let mut moved = weights.clone();
    izip!(moved.0.as_flattened_mut(), direction.0.as_flattened())
        .for_each(|(w, d)| *w += length * d);
    moved
}

fn log_uniform(range: Range<f64>, rng: &mut Random) -> f64 {
    rng.random_range(range.start.ln()..range.end.ln()).exp()
}

/// By Box and Muller's method.
fn normal(rng: &mut Random) -> f64 {
    (-2.0 * (1.0 - rng.random::<f64>()).ln()).sqrt() * (TAU * rng.random::<f64>()).cos()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn training_starts_at_the_hand_made_rule_and_the_shipped_model_beats_it() {
        let generator = Generator::new(Family::Vectors, 100, 10).with_resources(2);
        let cases = (0..30).map(|index| Case::draw(&generator, random(0, index))).collect_vec();
        let cost = |weights| cases.iter().map(|case| case.play(weights, 0)).sum::<f64>();
        let start: Weights = serde_json::from_str(&train_valuation(0)).unwrap();
        let by_hand = cost(None);
        assert_eq!(cost(Some(&start)), by_hand);
        assert!(cost(Some(Weights::shipped())) < by_hand);
    }
}
