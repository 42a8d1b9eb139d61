//! Greedy and sampled rollouts.

use rand::RngExt;

use super::Decoder;
use crate::env::Env;
use crate::policy::DeviceError;
use crate::policy::batch::{Batch, Scores, highest, sample, softmax};
use crate::problem::random;

/// Samples go through the network this many at a time.
const BATCH: usize = 32;
/// Training makes a policy sure of itself; a search does better with more doubt.
const TEMPERATURE: f32 = 1.5;

impl Decoder<'_> {
    /// Plays the best episode to its end by the highest scores.
    pub(super) fn greedy(&mut self) -> Result<(), DeviceError> {
        let mut steps = 0_u64;
        // The clock is read now and then, so that a small instance is always completed.
        while !self.best.is_done() && (steps % 64 != 63 || !self.context.budget.expired()) {
            self.batch.clear();
            self.batch.push(&mut self.best);
            let choices = self.batch.choices(0);
            let index = match choices.len() {
                1 => 0,
                _ => highest(logits(self.scorer.score(&self.batch)?, &self.batch, 0)),
            };
            self.best.choose(choices[index].rank);
            steps += 1;
        }
        self.context.report(self.best.profit(), None);
        Ok(())
    }

    /// Makes up to `count` rollouts, the greedy one included, and returns how many it made.
    pub(super) fn sample(&mut self, start: &Env, count: u64) -> Result<u64, DeviceError> {
        let mut rng = random(self.context.seed, 0);
        let mut probabilities = Vec::new();
        let mut made = 1;
        while made < count && self.is_promising(start) {
            let size = (count - made).min(BATCH.min(self.episodes_in_memory(start)) as u64);
            let mut episodes = vec![start.clone(); size as usize];
            while !episodes.is_empty() {
                if self.context.budget.expired() {
                    return Ok(made);
                }
                self.batch.clear();
                episodes.iter_mut().for_each(|episode| self.batch.push(episode));
                let scores = self.scorer.score(&self.batch)?;
                for (state, episode) in episodes.iter_mut().enumerate() {
                    doubt(scores, &self.batch, state, &mut probabilities);
                    episode.choose(
                        self.batch.choices(state)[sample(&probabilities, rng.random())].rank,
                    );
                }
                episodes
                    .iter()
                    .filter(|episode| episode.is_done())
                    .for_each(|episode| self.offer(episode));
                episodes.retain(|episode| self.is_promising(episode));
            }
            made += size;
        }
        Ok(made)
    }
}

/// The logits of a state's choices. An action past the last item is ruled out: it would change
/// nothing, and be chosen again for ever.
fn logits<'a>(
    scores: &'a Scores,
    batch: &'a Batch,
    state: usize,
) -> impl Iterator<Item = f32> + Clone + 'a {
    let scored = scores.of(batch, state).zip(batch.choices(state));
    scored.map(|(logit, choice)| if choice.rank.is_some() { logit } else { f32::NEG_INFINITY })
}

/// Sets the probabilities that a search gives to a state's choices.
pub(super) fn doubt(scores: &Scores, batch: &Batch, state: usize, probabilities: &mut Vec<f32>) {
    softmax(logits(scores, batch, state).map(|logit| logit / TEMPERATURE), probabilities);
}
