//! States of many episodes, laid out for one pass through a network.

use std::ops::Range;

use super::architecture::Architecture;
use crate::env::Env;
use crate::env::features::Describer;

/// One thing that the agent may do in a state.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice {
    /// The place of its logit among those of its state.
    pub slot: usize,
    /// In Sur's process, the item's rank, or `None` for an action past the last item. In any
    /// other, the slot again. A checkpoint lists an unfinished episode's choices by this.
    pub rank: Option<usize>,
}

/// The paper's network has one input row per state; the others have one per choice.
#[derive(Debug)]
pub(crate) struct Batch {
    pub architecture: Architecture,
    pub inputs: Vec<f32>,
    choices: Vec<Choice>,
    /// Where each state's choices start, and where the last state's end.
    starts: Vec<usize>,
    describer: Describer,
}

impl Batch {
    pub fn new(architecture: Architecture) -> Self {
        let describer = Describer::default();
        Self { architecture, inputs: Vec::new(), choices: Vec::new(), starts: vec![0], describer }
    }

    pub fn clear(&mut self) {
        self.inputs.clear();
        self.choices.clear();
        self.starts.truncate(1);
    }

    /// The number of states.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Adds the state of an episode that is not over.
    pub fn push(&mut self, env: &mut Env) {
        self.write(env);
        self.end_state();
    }

    /// Gives the state being written the choices of an episode, and returns them.
    pub fn write(&mut self, env: &mut Env) -> &[Choice] {
        debug_assert!(!env.is_done());
        match self.architecture {
            Architecture::Paper { items, knapsacks, .. } => {
                env.write_scaled_state(items, knapsacks, &mut self.inputs);
                let mut ranks = env.remaining_ranks();
                for (slot, allowed) in env.mask(items).into_iter().enumerate() {
                    let rank = ranks.next();
                    self.choices.extend(allowed.then_some(Choice { slot, rank }));
                }
            }
            Architecture::Scoring { features, candidates, .. } => {
                self.describer.describe(env, features, candidates, &mut self.inputs);
                let ranks = self.describer.candidates.iter().enumerate();
                self.choices.extend(ranks.map(|(slot, &rank)| Choice { slot, rank: Some(rank) }));
            }
            Architecture::Shallow { .. } => unreachable!("`Model::refusal` keeps such models out"),
        }
        &self.choices[self.starts[self.len()]..]
    }

    /// Gives the state being written one more choice.
    #[inline]
    pub fn write_row(&mut self, row: &[f32]) {
        let slot = self.choices.len() - self.starts[self.len()];
        self.inputs.extend_from_slice(row);
        self.choices.push(Choice { slot, rank: Some(slot) });
    }

    pub fn end_state(&mut self) {
        self.starts.push(self.choices.len());
    }

    /// Adds a state of another batch.
    #[cfg(feature = "train")]
    pub fn push_from(&mut self, other: &Self, state: usize) {
        self.inputs.extend_from_slice(other.state_inputs(state));
        self.choices.extend_from_slice(other.choices(state));
        self.starts.push(self.choices.len());
    }

    pub fn choices(&self, state: usize) -> &[Choice] {
        &self.choices[self.starts[state]..self.starts[state + 1]]
    }

    pub fn state_inputs(&self, state: usize) -> &[f32] {
        let width = self.architecture.input_width();
        match self.architecture {
            Architecture::Paper { .. } => &self.inputs[state * width..][..width],
            _ => &self.inputs[self.starts[state] * width..self.starts[state + 1] * width],
        }
    }

    /// Where a state's logits are among those of the whole batch.
    pub fn logits(&self, state: usize) -> Range<usize> {
        match self.architecture {
            Architecture::Paper { items, .. } => state * items..(state + 1) * items,
            _ => self.starts[state]..self.starts[state + 1],
        }
    }
}

/// What a network says of a batch.
#[derive(Debug, Default)]
pub(crate) struct Scores {
    /// The policy is the softmax of these over each state's choices.
    pub logits: Vec<f32>,
    /// The critic's output for each state, if it was asked for.
    pub values: Vec<f32>,
}

impl Scores {
    /// The logit of each choice of a state.
    pub fn of<'a>(
        &'a self,
        batch: &'a Batch,
        state: usize,
    ) -> impl Iterator<Item = f32> + Clone + 'a {
        let logits = &self.logits[batch.logits(state)];
        batch.choices(state).iter().map(|choice| logits[choice.slot])
    }
}

/// Replaces `probabilities` with the softmax of `logits`, and returns their log-sum-exp.
pub(crate) fn softmax(
    logits: impl Iterator<Item = f32> + Clone,
    probabilities: &mut Vec<f32>,
) -> f32 {
    let greatest = logits.clone().fold(f32::NEG_INFINITY, f32::max);
    probabilities.clear();
    probabilities.extend(logits.map(|logit| (logit - greatest).exp()));
    let total: f32 = probabilities.iter().sum();
    probabilities.iter_mut().for_each(|probability| *probability /= total);
    greatest + total.ln()
}

/// The index of the first greatest value.
pub(crate) fn highest(values: impl Iterator<Item = f32>) -> usize {
    let start = (0, f32::NEG_INFINITY);
    values.enumerate().fold(start, |best, next| if next.1 > best.1 { next } else { best }).0
}

/// The index that a uniform `draw` in 0..1 selects.
pub(crate) fn sample(probabilities: &[f32], mut draw: f32) -> usize {
    let selects = |probability: &f32| {
        draw -= probability;
        draw < 0.0
    };
    probabilities.iter().position(selects).unwrap_or(probabilities.len() - 1)
}
