//! The penalties for excess in one dimension, laid out to value many swaps at once.

use std::ops::Range;

use itertools::izip;
use multiversion::multiversion;

/// A fixed charge on each overloaded bin, as a share of the mean capacity. It makes one large
/// excess cheaper than several small ones, so that fewer bins stay overloaded.
const SURCHARGE: f32 = 0.07;

/// One dimension of all slots. A slot holds a group, or stands for a bin's free room.
pub(super) struct Dimension {
    weights: Vec<f32>,
    /// The excess of the slot's bin without it, and that bin's penalty per unit.
    excesses: Vec<f32>,
    rates: Vec<f32>,
    /// The usual capacity.
    unit: f32,
}

impl Dimension {
    pub fn new(weights: Vec<f32>, unit: f32) -> Self {
        let zeros = vec![0.0; weights.len()];
        Self { weights, excesses: zeros.clone(), rates: zeros, unit }
    }

    /// Tells a bin's slots its room and how much its penalty has grown, and returns the penalty.
    pub fn update(&mut self, slots: impl Iterator<Item = usize>, room: i64, factor: f32) -> f32 {
        let (excess, rate) = (-room as f32, factor / self.unit);
        for slot in slots {
            (self.excesses[slot], self.rates[slot]) = (excess - self.weights[slot], rate);
        }
        rate * charged(excess, SURCHARGE * self.unit)
    }
}

fn charged(excess: f32, surcharge: f32) -> f32 {
    if excess > 0.0 { excess + surcharge } else { 0.0 }
}

/// Adds, for each slot of the window, the penalties of both bins after a swap with `slot`.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub(super) fn add_swaps(
    changes: &mut [f32],
    dimension: &Dimension,
    slot: usize,
    window: Range<usize>,
) {
    let Dimension { weights, excesses, rates, unit } = dimension;
    let (own_weight, own_excess, own_rate) = (weights[slot], excesses[slot], rates[slot]);
    let [weights, excesses, rates] = [weights, excesses, rates].map(|all| &all[window.clone()]);
    let surcharge = SURCHARGE * unit;
    for (change, weight, excess, rate) in izip!(changes, weights, excesses, rates) {
        *change += own_rate * charged(own_excess + weight, surcharge)
            + rate * charged(excess + own_weight, surcharge);
    }
}
