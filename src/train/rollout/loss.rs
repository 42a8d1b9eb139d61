//! The actor-critic loss (Sur's equation 11, with an entropy bonus), PPO's, and their gradient.
//!
//! The loss's slopes at the network's outputs have a closed form, and Burn carries them back to the
//! weights. On five states, a loss made of tensor operations costs as much as the network.

use super::advantage::Sample;
use crate::policy::DeviceError;
use crate::policy::batch::{Batch, Scores, softmax};
use crate::policy::network::Network;
use crate::train::workers::Tally;

pub struct Loss {
    pub value_weight: f32,
    pub entropy_weight: f32,
    /// PPO's limit on how far the ratio of a choice's probabilities earns anything.
    pub clip: Option<f32>,
}

impl Loss {
    /// Replaces `gradient` with that of the mean loss, and returns the loss. State `i` of the
    /// batch belongs to sample `i`.
    pub fn gradient(
        &self,
        network: &Network,
        batch: &Batch,
        samples: &[Sample],
        gradient: &mut Vec<f32>,
        tally: &mut Tally,
    ) -> Result<f32, DeviceError> {
        let outputs = network.forward(batch);
        let scores = outputs.read()?;
        let Self { value_weight, entropy_weight, .. } = *self;
        let share = 1.0 / samples.len() as f32;
        let mut slopes = Scores { logits: vec![0.0; scores.logits.len()], values: Vec::new() };
        let (mut policy_loss, mut value_loss, mut mean_entropy) = (0.0, 0.0, 0.0);
        let (mut policy, mut logs) = (Vec::new(), Vec::new());

        for (state, sample) in samples.iter().enumerate() {
            let log_total = softmax(scores.of(batch, state), &mut policy);
            logs.clear();
            logs.extend(scores.of(batch, state).map(|logit| logit - log_total));
            let entropy: f32 =
                policy.iter().zip(&logs).map(|(probability, log)| -probability * log).sum();
            let error = scores.values[state] - sample.target;
            let (gain, pull) = self.objective(sample, logs[sample.choice], tally);
            policy_loss -= share * gain;
            value_loss += share * error * error;
            mean_entropy += share * entropy;

            let logit_slopes = &mut slopes.logits[batch.logits(state)];
            for (index, option) in batch.choices(state).iter().enumerate() {
                let of_policy = pull * (policy[index] - f32::from(index == sample.choice));
                let of_entropy = -policy[index] * (logs[index] + entropy);
                logit_slopes[option.slot] = share * (of_policy - entropy_weight * of_entropy);
            }
            slopes.values.push(share * value_weight * 2.0 * error);
        }

        network.backward(outputs, slopes, gradient)?;
        tally.policy_loss.add(policy_loss);
        tally.value_loss.add(value_loss);
        tally.entropy.add(mean_entropy);
        Ok(policy_loss + value_weight * value_loss - entropy_weight * mean_entropy)
    }

    /// What the actor maximizes on a sample, and its slope in the choice's log-probability.
    fn objective(&self, sample: &Sample, log_probability: f32, tally: &mut Tally) -> (f32, f32) {
        let advantage = sample.advantage;
        let Some(clip) = self.clip else { return (advantage * log_probability, advantage) };
        let log_ratio = (log_probability - sample.log_probability).min(MAX_LOG_RATIO);
        let ratio = log_ratio.exp();
        tally.approximate_kl.add(ratio - 1.0 - log_ratio);
        tally.clipped_share.add(f32::from((ratio - 1.0).abs() > clip));
        let (free, clipped) = (advantage * ratio, advantage * ratio.clamp(1.0 - clip, 1.0 + clip));
        if clipped < free { (clipped, 0.0) } else { (free, free) }
    }
}

/// Keeps the ratio finite for a choice that was made against all odds.
const MAX_LOG_RATIO: f32 = 20.0;
