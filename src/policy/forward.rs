//! The forward pass for acting: without Burn on the CPU, and through Burn on other devices.

use std::borrow::Cow;

use super::architecture::{Architecture, Layer};
use super::batch::{Batch, Scores};
use super::dense::{dense, relu};
use super::{Device, DeviceError};

/// Scores batches with one set of weights.
pub(crate) struct Scorer<'a> {
    engine: Engine<'a>,
    /// Whether to run the critic too.
    with_values: bool,
    scores: Scores,
}

enum Engine<'a> {
    Native(Native<'a>),
    #[cfg(feature = "train")]
    Burn(super::network::Network),
}

impl<'a> Scorer<'a> {
    pub fn new(
        architecture: Architecture,
        weights: impl Into<Cow<'a, [f32]>>,
        device: Device,
        with_values: bool,
    ) -> Result<Self, DeviceError> {
        let weights = weights.into();
        let engine = match device {
            Device::Cpu => Engine::Native(Native {
                layers: architecture.layers(),
                weights,
                buffers: Default::default(),
            }),
            #[cfg(feature = "train")]
            _ => {
                Engine::Burn(super::network::Network::new(architecture, &weights, &device.open()?))
            }
            #[cfg(not(feature = "train"))]
            _ => return Err(DeviceError::NotBuilt(device)),
        };
        Ok(Self { engine, with_values, scores: Scores::default() })
    }

    pub fn score(&mut self, batch: &Batch) -> Result<&Scores, DeviceError> {
        match &mut self.engine {
            Engine::Native(native) => {
                self.scores.logits.clear();
                self.scores.values.clear();
                for state in 0..batch.len() {
                    let input = batch.state_inputs(state);
                    match batch.architecture {
                        Architecture::Paper { .. } => {
                            native.paper(input, self.with_values, &mut self.scores)
                        }
                        Architecture::Scoring { .. } => {
                            native.scoring(input, self.with_values, &mut self.scores)
                        }
                        Architecture::Shallow { .. } => {
                            native.shallow(input, self.with_values, &mut self.scores)
                        }
                    }
                }
            }
            #[cfg(feature = "train")]
            Engine::Burn(network) => self.scores = network.forward(batch).read()?,
        }
        Ok(&self.scores)
    }
}

struct Native<'a> {
    layers: Vec<Layer>,
    weights: Cow<'a, [f32]>,
    buffers: [Vec<f32>; 4],
}

impl Native<'_> {
    fn paper(&mut self, state: &[f32], with_value: bool, scores: &mut Scores) {
        let [convolution, hidden, actor, critic] = &self.layers[..] else {
            unreachable!("the paper's layers")
        };
        self.buffers.iter_mut().for_each(Vec::clear);
        let [convolved, units, ..] = &mut self.buffers;
        dense(convolution, &self.weights, state, convolved);
        dense(hidden, &self.weights, convolved, units);
        relu(units);
        let start = scores.logits.len();
        dense(actor, &self.weights, units, &mut scores.logits);
        // The softmax of log-sigmoids is the paper's sigmoids over their sum.
        for logit in &mut scores.logits[start..] {
            *logit = logit.min(0.0) - (1.0 + (-logit.abs()).exp()).ln();
        }
        if with_value {
            dense(critic, &self.weights, units, &mut scores.values);
        }
    }

    fn scoring(&mut self, rows: &[f32], with_value: bool, scores: &mut Scores) {
        let [embed, context, hidden, actor, appraise, critic] = &self.layers[..] else {
            unreachable!("the scoring layers")
        };
        self.buffers.iter_mut().for_each(Vec::clear);
        let [embedded, mean, shared, units] = &mut self.buffers;
        let width = embed.outputs;
        dense(embed, &self.weights, rows, embedded);
        relu(embedded);
        average(embedded, width, mean);
        dense(context, &self.weights, mean, shared);
        dense(hidden, &self.weights, embedded, units);
        for row in units.chunks_exact_mut(width) {
            row.iter_mut().zip(shared.iter()).for_each(|(unit, shared)| *unit += shared);
        }
        relu(units);
        dense(actor, &self.weights, units, &mut scores.logits);
        if with_value {
            units.clear();
            dense(appraise, &self.weights, mean, units);
            relu(units);
            dense(critic, &self.weights, units, &mut scores.values);
        }
    }

    fn shallow(&mut self, rows: &[f32], with_value: bool, scores: &mut Scores) {
        let [direct, hidden, actor, appraise, critic] = &self.layers[..] else {
            unreachable!("the shallow layers")
        };
        self.buffers.iter_mut().for_each(Vec::clear);
        let [linear, units, mean, appraisal] = &mut self.buffers;
        dense(direct, &self.weights, rows, linear);
        dense(hidden, &self.weights, rows, units);
        relu(units);
        let start = scores.logits.len();
        dense(actor, &self.weights, units, &mut scores.logits);
        scores.logits[start..].iter_mut().zip(&*linear).for_each(|(logit, term)| *logit += term);
        if with_value {
            average(units, hidden.outputs, mean);
            dense(appraise, &self.weights, mean, appraisal);
            relu(appraisal);
            dense(critic, &self.weights, appraisal, &mut scores.values);
        }
    }
}

/// Fills the empty `mean` with that of rows of this width.
fn average(rows: &[f32], width: usize, mean: &mut Vec<f32>) {
    mean.resize(width, 0.0);
    let share = width as f32 / rows.len() as f32;
    for row in rows.chunks_exact(width) {
        mean.iter_mut().zip(row).for_each(|(mean, value)| *mean += share * value);
    }
}
