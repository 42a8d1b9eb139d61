//! The actor-critic loss (equation 11, with an entropy bonus) and its gradient.
//!
//! The loss's slopes at the network's outputs have a closed form, and Burn carries them back to the
//! weights. On five states, a loss made of tensor operations costs as much as the network.

use super::advantage::Sample;
use super::tally::Tally;
use crate::policy::DeviceError;
use crate::policy::batch::{Batch, Scores, softmax};
use crate::policy::network::Network;
use crate::train::config::A3c;

/// Replaces `gradient` with that of the mean loss, and returns the loss. State `i` of the batch
/// belongs to sample `i`.
pub fn gradient(
    network: &Network,
    batch: &Batch,
    samples: &[Sample],
    settings: &A3c,
    gradient: &mut Vec<f32>,
    tally: &mut Tally,
) -> Result<f32, DeviceError> {
    let outputs = network.forward(batch);
    let scores = outputs.read()?;
    let (value_weight, entropy_weight) =
        (settings.value_weight as f32, settings.entropy_weight as f32);
    let share = 1.0 / samples.len() as f32;
    let mut slopes = Scores { logits: vec![0.0; scores.logits.len()], values: Vec::new() };
    let (mut policy_loss, mut value_loss, mut mean_entropy) = (0.0, 0.0, 0.0);
    let (mut policy, mut logs) = (Vec::new(), Vec::new());

    for (state, &Sample { choice, advantage, target, .. }) in samples.iter().enumerate() {
        let log_total = softmax(scores.of(batch, state), &mut policy);
        logs.clear();
        logs.extend(scores.of(batch, state).map(|logit| logit - log_total));
        let entropy: f32 =
            policy.iter().zip(&logs).map(|(probability, log)| -probability * log).sum();
        let error = scores.values[state] - target;
        policy_loss -= share * advantage * logs[choice];
        value_loss += share * error * error;
        mean_entropy += share * entropy;

        let logit_slopes = &mut slopes.logits[batch.logits(state)];
        for (index, option) in batch.choices(state).iter().enumerate() {
            let of_policy = advantage * (policy[index] - f32::from(index == choice));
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
