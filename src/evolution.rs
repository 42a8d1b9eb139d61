//! The evolution strategy's estimate of a gradient, after Salimans et al. (2017).
//!
//! The two members of an antithetic pair lie on opposite sides of the weights, and play the same
//! instances. What luck an instance brings then cancels in the pair's *gain*: the first member's
//! return less the second's. Unlike that paper we move every weight by plus or minus the spread,
//! which takes one random bit, and weigh a pair by its gain rather than by its rank.

use rand::Rng;

use crate::problem::Random;

/// No pair counts for more than this many times the typical gain.
const MAX_GAIN: f64 = 3.0;

/// The directions of some antithetic pairs.
pub(crate) struct Generation {
    /// For each pair, one bit for each weight that varies.
    signs: Vec<Vec<u32>>,
    varied: usize,
}

impl Generation {
    /// Pairs that differ in the first `varied` weights.
    pub fn draw(pairs: usize, varied: usize, rng: &mut Random) -> Self {
        let direction = |_| (0..varied.div_ceil(32)).map(|_| rng.next_u32()).collect();
        Self { signs: (0..pairs).map(direction).collect(), varied }
    }

    /// The weights of a pair's two members.
    pub fn members(&self, pair: usize, weights: &[f32], spread: f32) -> [Vec<f32>; 2] {
        [spread, -spread].map(|length| {
            let mut member = weights.to_vec();
            self.add(pair, length, &mut member);
            member
        })
    }

    /// The direction in which the return falls, whatever its unit. `None` if every pair tied.
    pub fn gradient(&self, gains: &[f64], weights: usize) -> Option<Vec<f32>> {
        let count = gains.len() as f64;
        let typical = (gains.iter().map(|gain| gain * gain).sum::<f64>() / count).sqrt();
        (typical > 0.0).then(|| {
            let mut gradient = vec![0.0; weights];
            for (pair, gain) in gains.iter().enumerate() {
                let length = -(gain / typical).clamp(-MAX_GAIN, MAX_GAIN) / count;
                self.add(pair, length as f32, &mut gradient);
            }
            gradient
        })
    }

    fn add(&self, pair: usize, length: f32, weights: &mut [f32]) {
        for (weights, signs) in weights[..self.varied].chunks_mut(32).zip(&self.signs[pair]) {
            for (bit, weight) in weights.iter_mut().enumerate() {
                *weight += if signs & (1 << bit) == 0 { length } else { -length };
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::random;

    /// The return is the first weight less twice the second. The third does not vary.
    #[test]
    fn the_gradient_points_down_a_plane() {
        let generation = Generation::draw(2000, 2, &mut random(0, 0));
        let gain = |pair| {
            let [first, second] =
                generation.members(pair, &[0.0; 3], 0.1).map(|w| w[0] - 2.0 * w[1]);
            f64::from(first - second)
        };
        let gradient = generation.gradient(&(0..2000).map(gain).collect::<Vec<_>>(), 3).unwrap();
        assert!(gradient[0] < 0.0 && (gradient[1] / gradient[0] + 2.0).abs() < 0.2, "{gradient:?}");
        assert_eq!(gradient[2], 0.0);
        assert!(generation.gradient(&[0.0; 2000], 3).is_none());
    }
}
