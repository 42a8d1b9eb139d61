//! Two families in which each instance has a distribution of its own, drawn at random. A policy
//! that is trained on them has to read the distribution off the stream.

use std::f64::consts::TAU;

use itertools::{Itertools, izip};
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::several_resources::Drawn;
use crate::problem::{Random, Resource};

/// A distribution of sizes with a mean near 1.
#[derive(Clone, Copy)]
enum Shape {
    /// Within this distance of 1.
    Uniform(f64),
    /// With this standard deviation of the logarithm.
    LogNormal(f64),
    /// With this shape parameter.
    Weibull(f64),
    /// A power of two, out of so many.
    Doubling(i32),
}

impl Shape {
    fn pick(rng: &mut Random) -> Self {
        match rng.random_range(0..8) {
            0..3 => Self::Uniform(rng.random_range(0.4..1.0)),
            3 => Self::LogNormal(rng.random_range(0.25..0.9)),
            4..7 => Self::Weibull(rng.random_range(1.3..4.5)),
            _ => Self::Doubling(rng.random_range(3..6)),
        }
    }

    fn draw(self, rng: &mut Random) -> f64 {
        match self {
            Self::Uniform(width) => 1.0 + width * rng.random_range(-1.0..1.0),
            Self::LogNormal(deviation) => log_normal(deviation, rng),
            Self::Weibull(shape) => weibull(shape, rng) / 0.9,
            Self::Doubling(count) => {
                f64::from(count << rng.random_range(0..count)) / f64::from((1 << count) - 1)
            }
        }
    }
}

/// Each item's size in each resource, with a mean near 1. The resources share a part of it. In one
/// instance of five, the items are copies of a few types.
fn sizes(items: usize, resources: usize, rng: &mut Random) -> Vec<Vec<f64>> {
    let common = Shape::pick(rng);
    let shared = if resources == 1 { 1.0 } else { [0.0, 0.0, 0.4, 0.8][rng.random_range(0..4)] };
    let shapes = (0..resources)
        .map(|_| if rng.random_bool(0.7) { common } else { Shape::pick(rng) })
        .collect_vec();
    let types = rng.random_bool(0.2).then(|| rng.random_range(3..30));
    let mut item = |_| {
        let base = shared * common.draw(rng);
        shapes
            .iter()
            .map(|shape| base + if shared < 1.0 { (1.0 - shared) * shape.draw(rng) } else { 0.0 })
            .collect_vec()
    };
    let drawn = (0..types.unwrap_or(items)).map(&mut item).collect_vec();
    match types {
        Some(types) => (0..items).map(|_| drawn[rng.random_range(0..types)].clone()).collect(),
        None => drawn,
    }
}

/// For profit: the items ask for 0.8 to 4 times the room, and a profit follows the size more or
/// less closely, or not at all.
pub(super) fn assorted(
    items: usize,
    knapsacks: usize,
    resources: usize,
    rng: &mut Random,
) -> Drawn {
    let sizes = sizes(items, resources, rng);
    let rates = (0..resources).map(|_| rng.random_range(0.2..1.0)).collect_vec();
    let power = [1.0, 1.0, 1.0, 1.0, 0.7, 1.2, 0.0, 0.0][rng.random_range(0..8)];
    let noise = [0.0, 0.05, 0.1, 0.1, 0.2, 0.4, 0.7][rng.random_range(0..7)];
    let mut profit = |size: &Vec<f64>| {
        let mean = izip!(size, &rates).map(|(size, rate)| size * rate).sum::<f64>()
            / rates.iter().sum::<f64>();
        (1000.0 * mean.powf(power) * log_normal(noise, rng)).ceil() as i64
    };
    let profits = sizes.iter().map(&mut profit).collect();

    let load = rng.random_range(0.8_f64.ln()..4.0_f64.ln()).exp();
    let unevenness = [0.0, 0.0, 0.2, 0.6][rng.random_range(0..4)];
    let resource = |at: usize| {
        let unit = [6.0, 40.0, 1000.0, 1000.0][rng.random_range(0..4)];
        let weights =
            sizes.iter().map(|size| (unit * size[at]).round().max(1.0) as i64).collect_vec();
        let slack = if at > 0 && rng.random_bool(0.4) { rng.random_range(1.0..2.0) } else { 1.0 };
        let share = weights.iter().sum::<i64>() as f64 / knapsacks as f64 / load * slack;
        let capacity = |_| (share * (1.0 + unevenness * rng.random_range(-1.0..1.0))) as i64;
        Resource::new(name(at, resources), weights, (0..knapsacks).map(capacity).collect())
    };
    (profits, (0..resources).map(resource).collect())
}

/// For the fewest bins: equal knapsacks that each hold 2 to 8 mean items. Profits are 1.
pub(super) fn pieces(items: usize, knapsacks: usize, resources: usize, rng: &mut Random) -> Drawn {
    let sizes = sizes(items, resources, rng);
    let mean = if rng.random_bool(0.6) {
        rng.random_range(0.3..0.48)
    } else {
        rng.random_range(0.12..0.3)
    };
    let resource = |at: usize| {
        let whole = rng.random_range(40..=250);
        let capacity =
            *[100, 150, whole, whole, 1000, 100_000].choose(rng).expect("it is not empty");
        let unit = capacity as f64 * mean * if at > 0 { rng.random_range(0.6..1.0) } else { 1.0 };
        let weights =
            sizes.iter().map(|size| ((unit * size[at]).round() as i64).clamp(1, capacity));
        Resource::new(name(at, resources), weights.collect(), vec![capacity; knapsacks])
    };
    (vec![1; items], (0..resources).map(resource).collect())
}

fn name(resource: usize, resources: usize) -> String {
    if resources == 1 { "weight".into() } else { format!("weight {}", resource + 1) }
}

/// Of scale 1.
pub(super) fn weibull(shape: f64, rng: &mut Random) -> f64 {
    (-(1.0 - rng.random::<f64>()).ln()).powf(1.0 / shape)
}

/// Of mean 1, by Box and Muller's method.
fn log_normal(deviation: f64, rng: &mut Random) -> f64 {
    let normal =
        (-2.0 * (1.0 - rng.random::<f64>()).ln()).sqrt() * (TAU * rng.random::<f64>()).cos();
    (deviation * (normal - deviation / 2.0)).exp()
}
