//! The actor-critic loss (equation 11, with an entropy bonus) and its gradient, by Burn.

use burn::tensor::Tensor;
use burn::tensor::activation::log_softmax;

use super::advantage::Lesson;
use super::tally::Tally;
use crate::policy::DeviceError;
use crate::policy::batch::Batch;
use crate::policy::network::{Network, floats, indices, read};
use crate::train::config::A3c;

/// Added to the logits of padding. It is finite so that zero times its logarithm is zero.
const EXCLUDED: f32 = -1e9;

/// Replaces `gradient` with that of the mean loss, and returns the loss. State `i` of the batch
/// belongs to lesson `i`.
pub fn gradient(
    network: &Network,
    batch: &Batch,
    lessons: &[Lesson],
    settings: &A3c,
    gradient: &mut Vec<f32>,
    tally: &mut Tally,
) -> Result<f32, DeviceError> {
    let (device, count) = (&network.device, lessons.len());
    let (logits, values) = network.forward(batch);
    let (log_policy, width) = log_policy(logits, batch, network);

    let mut advantages = vec![0.0; count * width];
    for (state, lesson) in lessons.iter().enumerate() {
        advantages[state * width + lesson.choice] = -lesson.advantage;
    }
    let policy_loss = (log_policy.clone() * floats(advantages, [count, width], device)).sum();
    let errors =
        values - floats(lessons.iter().map(|lesson| lesson.target).collect(), [count], device);
    let value_loss = errors.square().sum();
    let negative_entropy = (log_policy.clone().exp() * log_policy).sum();

    let terms = Tensor::cat(vec![policy_loss, value_loss, negative_entropy], 0);
    let weights = [1.0, settings.value_weight, settings.entropy_weight]
        .map(|weight| weight as f32 / count as f32);
    let loss = (terms.clone() * floats(weights.to_vec(), [3], device)).sum();
    network.gradient(loss.backward(), gradient)?;

    let mut sums = Vec::new();
    read(terms, &mut sums)?;
    tally.policy_loss.add(sums[0] / count as f32);
    tally.value_loss.add(sums[1] / count as f32);
    tally.entropy.add(-sums[2] / count as f32);
    Ok(sums.iter().zip(weights).map(|(sum, weight)| sum * weight).sum())
}

/// The log-probability of every choice, one state to a row, and the length of a row.
fn log_policy(logits: Tensor<1>, batch: &Batch, network: &Network) -> (Tensor<2>, usize) {
    let states = batch.len();
    let width = (0..states).map(|state| batch.choices(state).len()).max().unwrap_or(1);
    let cells = || {
        (0..states).flat_map(move |state| {
            let (start, choices) = (batch.logits(state).start, batch.choices(state));
            (0..width).map(move |column| choices.get(column).map(|choice| start + choice.slot))
        })
    };
    let table = if logits.dims() == [states * width] && cells().all(|cell| cell.is_some()) {
        logits
    } else {
        let padding = cells().map(|cell| if cell.is_some() { 0.0 } else { EXCLUDED }).collect();
        logits.select(0, indices(cells().map(|cell| cell.unwrap_or(0)), &network.device))
            + floats(padding, [states * width], &network.device)
    };
    (log_softmax(table.reshape([states, width]), 1), width)
}
