//! How much better than expected each choice turned out.

use super::actor::{Segment, Transition};
use crate::train::config::{A3c, Advantage};
use crate::train::workers::{Mean, Tally};

/// Differences below this share of the return are rounding.
const NOISE: f64 = 1e-6;
/// Added to a group's spread, as a share of its return, so that trifles are not blown up.
const SPREAD_FLOOR: f64 = 1e-4;

/// One choice to learn from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    pub state: usize,
    pub choice: usize,
    /// Under the policy that made the choice.
    pub log_probability: f32,
    pub advantage: f32,
    /// What the critic's output should have been.
    pub target: f32,
}

/// The samples of a rollout. A group of episodes that all earned the same has none.
pub fn samples(segments: &[Segment], settings: &A3c, tally: &mut Tally) -> Vec<Sample> {
    let mut samples = Vec::new();
    for group in segments.chunks(settings.group_size()) {
        let estimates: Vec<_> =
            group.iter().map(|segment| estimate(segment, settings, tally)).collect();
        match settings.advantage {
            Advantage::Gae => samples.extend(estimates.into_iter().flatten()),
            Advantage::Group => {
                for (episode, advantage) in estimates.into_iter().zip(compare(group)) {
                    samples
                        .extend(episode.into_iter().map(|sample| Sample { advantage, ..sample }));
                }
            }
        }
    }
    samples
}

/// Gives the advantages a mean of 0 and a spread of 1.
pub fn standardize(samples: &mut [Sample]) {
    let mut all = Mean::default();
    samples.iter().for_each(|sample| all.add(sample.advantage));
    if let Some((mean, variance)) = all.mean().zip(all.variance()).filter(|_| samples.len() > 1) {
        for sample in samples {
            sample.advantage =
                ((f64::from(sample.advantage) - mean) / (variance.sqrt() + NOISE)) as f32;
        }
    }
}

/// Generalised advantage estimation. λ = 0 is the paper's one-step error (its equation 9), and
/// λ = 1 the n-step return of its authors' program.
fn estimate(segment: &Segment, settings: &A3c, tally: &mut Tally) -> Vec<Sample> {
    let (discount, lambda) = (settings.discount as f32, settings.gae_lambda as f32);
    let (mut following, mut advantage) = (segment.following, 0.0);
    let mut samples = Vec::with_capacity(segment.transitions.len());
    for step in segment.transitions.iter().rev() {
        advantage = step.reward + discount * following - step.value + discount * lambda * advantage;
        following = step.value;
        let target = step.value + advantage - step.estimate;
        tally.target.add(target);
        tally.residual.add(advantage);
        let Transition { state, choice, log_probability, .. } = *step;
        samples.push(Sample { state, choice, log_probability, advantage, target });
    }
    samples.reverse();
    samples
}

/// Each episode's return less the group's mean, over their spread; nothing if they are all equal.
///
/// Returns differ far more between instances than between good and bad play on one, and a critic
/// cannot predict that difference precisely enough. Episodes on the same instance share it.
fn compare(group: &[Segment]) -> Vec<f32> {
    let total = |segment: &Segment| {
        let rewards = segment.transitions.iter().map(|step| f64::from(step.reward));
        rewards.sum::<f64>() + f64::from(segment.following)
    };
    let returns: Vec<f64> = group.iter().map(total).collect();
    let mean = returns.iter().sum::<f64>() / returns.len() as f64;
    let spread = (returns.iter().map(|value| (value - mean).powi(2)).sum::<f64>()
        / returns.len() as f64)
        .sqrt();
    if spread <= NOISE * mean.abs() {
        return Vec::new();
    }
    returns
        .iter()
        .map(|value| ((value - mean) / (spread + SPREAD_FLOOR * mean.abs())) as f32)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A segment of `(reward, value)` steps.
    fn segment(steps: &[(f32, f32)], following: f32) -> Segment {
        let transition = |&(reward, value)| Transition { reward, value, ..Transition::default() };
        Segment { transitions: steps.iter().map(transition).collect(), following }
    }

    fn advantages(segments: &[Segment], settings: &A3c) -> Vec<f32> {
        let samples = samples(segments, settings, &mut Tally::default());
        samples.iter().map(|sample| (sample.advantage * 100.0).round() / 100.0).collect()
    }

    #[test]
    fn lambda_goes_from_the_one_step_error_to_the_n_step_return() {
        let segments = [segment(&[(1.0, 3.0), (2.0, 2.0)], 4.0)];
        let settings = |gae_lambda| A3c {
            advantage: Advantage::Gae,
            discount: 0.5,
            gae_lambda,
            ..A3c::default()
        };
        assert_eq!(advantages(&segments, &settings(0.0)), [1.0 + 1.0 - 3.0, 2.0 + 2.0 - 2.0]);
        assert_eq!(advantages(&segments, &settings(1.0)), [1.0 + 1.0 + 1.0 - 3.0, 2.0]);
    }

    #[test]
    fn a_group_teaches_only_where_its_episodes_differ() {
        let episodes: [&[_]; 4] =
            [&[(5.0, 0.0)], &[(5.0, 0.0)], &[(1.0, 0.0), (2.0, 0.0)], &[(7.0, 0.0)]];
        let settings = A3c { rollouts: 2, ..A3c::default() };
        assert_eq!(
            advantages(&episodes.map(|steps| segment(steps, 0.0)), &settings),
            [-1.0, -1.0, 1.0]
        );
    }
}
