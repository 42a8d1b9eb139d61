//! The optimizers. They work on flat slices, so that workers can update the shared model shard by
//! shard, and their state goes into a checkpoint as it is.

use std::f64::consts::PI;

use multiversion::multiversion;

use crate::train::config::{Optimizer, OptimizerKind, Schedule};

const ADAM_DECAYS: (f32, f32) = (0.9, 0.999);
const RMSPROP_DECAY: f32 = 0.99;
const EPSILON: f32 = 1e-8;

impl OptimizerKind {
    /// How many numbers it keeps for each weight.
    pub fn moments(self) -> usize {
        match self {
            Self::Adam => 2,
            Self::RmsProp => 1,
            Self::Sgd => 0,
        }
    }
}

impl Optimizer {
    /// The learning rate when this fraction of the budget is spent.
    pub fn rate_at(&self, progress: f64) -> f64 {
        let factor = match self.schedule {
            Schedule::Constant => 1.0,
            Schedule::Linear => 1.0 - progress,
            Schedule::Cosine => 0.5 + 0.5 * (PI * progress).cos(),
        };
        self.learning_rate * factor
    }
}

/// Makes update number `update`, counted from 1.
#[multiversion(targets("x86_64+avx2"))]
pub fn step(
    kind: OptimizerKind,
    rate: f32,
    update: u64,
    gradient: &[f32],
    weights: &mut [f32],
    moments: &mut [f32],
) {
    let pairs = weights.iter_mut().zip(gradient);
    match kind {
        OptimizerKind::Sgd => {
            for (weight, slope) in pairs {
                *weight -= rate * slope;
            }
        }
        OptimizerKind::RmsProp => {
            for ((weight, &slope), square) in pairs.zip(moments) {
                *square = blend(*square, slope * slope, RMSPROP_DECAY);
                *weight -= rate * slope / (square.sqrt() + EPSILON);
            }
        }
        OptimizerKind::Adam => {
            let unbias = |decay: f32| 1.0 / (1.0 - decay.powf(update as f32));
            let (rate, scale) = (rate * unbias(ADAM_DECAYS.0), unbias(ADAM_DECAYS.1));
            let (means, squares) = moments.split_at_mut(gradient.len());
            for (((weight, &slope), mean), square) in pairs.zip(means).zip(squares) {
                *mean = blend(*mean, slope, ADAM_DECAYS.0);
                *square = blend(*square, slope * slope, ADAM_DECAYS.1);
                *weight -= rate * *mean / ((*square * scale).sqrt() + EPSILON);
            }
        }
    }
}

/// A running average. That of an idle unit is cut to zero before it turns subnormal, and slow.
#[inline(always)]
fn blend(average: f32, value: f32, decay: f32) -> f32 {
    let blended = decay * average + (1.0 - decay) * value;
    if blended.abs() < 1e-30 { 0.0 } else { blended }
}

/// Scales the gradient down to `limit`, unless that is 0, and returns the norm it had.
#[multiversion(targets("x86_64+avx2"))]
pub fn clip(gradient: &mut [f32], limit: f32) -> f32 {
    let (blocks, rest) = gradient.as_chunks::<32>();
    let mut sums = [0.0; 32];
    for block in blocks {
        for lane in 0..32 {
            sums[lane] += block[lane] * block[lane];
        }
    }
    let norm =
        (sums.iter().sum::<f32>() + rest.iter().map(|slope| slope * slope).sum::<f32>()).sqrt();
    if limit > 0.0 && norm > limit {
        gradient.iter_mut().for_each(|slope| *slope *= limit / norm);
    }
    norm
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The weight 1 after the gradients 2 and -1, at the rate 0.1.
    fn after_two_steps(kind: OptimizerKind) -> f32 {
        let (mut weights, mut moments) = ([1.0], vec![0.0; kind.moments()]);
        step(kind, 0.1, 1, &[2.0], &mut weights, &mut moments);
        step(kind, 0.1, 2, &[-1.0], &mut weights, &mut moments);
        weights[0]
    }

    #[test]
    fn steps_match_the_formulas_worked_out_by_hand() {
        assert!((after_two_steps(OptimizerKind::Sgd) - 0.9).abs() < 1e-6);
        // Squares 0.04 and 0.0496: 1 - 0.2 / 0.2 + 0.1 / 0.22271.
        assert!((after_two_steps(OptimizerKind::RmsProp) - 0.44901).abs() < 1e-4);
        // Then the mean is 0.08 / 0.19 and the square 0.004996 / 0.001999.
        assert!((after_two_steps(OptimizerKind::Adam) - 0.87337).abs() < 1e-4);
    }

    #[test]
    fn clipping_keeps_the_direction() {
        let mut gradient = [3.0, 4.0];
        assert_eq!(clip(&mut gradient, 0.0), 5.0);
        assert_eq!(clip(&mut gradient, 2.5), 5.0);
        assert_eq!(gradient, [1.5, 2.0]);
    }

    #[test]
    fn schedules_fall_from_the_rate_to_zero() {
        let rates = |schedule| {
            let optimizer = Optimizer { learning_rate: 1.0, schedule, ..Optimizer::default() };
            [0.0, 0.25, 1.0].map(|progress| (optimizer.rate_at(progress) * 1e3).round())
        };
        assert_eq!(rates(Schedule::Constant), [1000.0; 3]);
        assert_eq!(rates(Schedule::Linear), [1000.0, 750.0, 0.0]);
        assert_eq!(rates(Schedule::Cosine), [1000.0, 854.0, 0.0]);
    }
}
