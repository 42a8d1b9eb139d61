//! A worker's environments, played in step so that the network sees them as one batch.

use rand::RngExt;

use super::state::{Cursor, Replay};
use super::tally::Tally;
use crate::env::{Env, Rules};
use crate::policy::Model;
use crate::policy::architecture::Architecture;
use crate::policy::batch::{Batch, sample, softmax};
use crate::policy::forward::Scorer;
use crate::train::config::Settings;
use crate::train::instances::Instances;
use crate::train::{Stream, TrainError};

/// Training gives up after this many instances in a row in which nothing fits.
const MAX_EMPTY: usize = 1000;

#[derive(Clone, Copy, Debug)]
pub struct Transition {
    /// The state's place in the rollout's batch, and the choice made in it.
    pub state: usize,
    pub choice: usize,
    pub reward: f32,
    /// The critic's estimate of the return, and the part of it that is the linear bound.
    pub value: f32,
    pub bound: f32,
}

/// The steps of one episode between two updates.
#[derive(Debug, Default)]
pub struct Segment {
    pub transitions: Vec<Transition>,
    /// The estimated return after the last step; 0 at the end of an episode.
    pub following: f32,
}

#[derive(Clone)]
struct Episode {
    env: Env,
    replay: Replay,
    total_reward: f32,
}

impl Episode {
    fn choose(&mut self, rank: Option<usize>) -> f32 {
        let reward = self.env.choose(rank).reward;
        self.replay.choices.push(rank);
        self.total_reward += reward;
        reward
    }
}

pub struct Actor<'a> {
    worker: usize,
    settings: &'a Settings,
    instances: &'a Instances,
    rules: Rules,
    episodes: Vec<Episode>,
    present: Batch,
    pub cursor: Cursor,
    /// The states of the last rollout.
    pub states: Batch,
}

impl<'a> Actor<'a> {
    /// Picks up where the cursor says, by playing its unfinished episodes again.
    pub fn new(
        worker: usize,
        settings: &'a Settings,
        instances: &'a Instances,
        model: &Model,
        cursor: Cursor,
    ) -> Result<Self, TrainError> {
        let (present, states) = (Batch::new(model.architecture), Batch::new(model.architecture));
        let mut actor = Self {
            worker,
            settings,
            instances,
            rules: model.rules,
            episodes: Vec::new(),
            present,
            cursor,
            states,
        };
        let playing = std::mem::take(&mut actor.cursor.playing);
        for replay in playing.iter().filter(|_| settings.a3c.update_interval > 0) {
            let mut episode = actor.start(replay.instance)?;
            // If the user's folder has changed, a choice may no longer exist.
            for &rank in &replay.choices {
                let rank =
                    rank.filter(|&rank| episode.env.remaining_ranks().any(|left| left == rank));
                // Describing a state renews its prices, as it did when the choice was made.
                if !episode.env.is_done() {
                    actor.present.push(&mut episode.env);
                }
                episode.choose(rank);
            }
            actor.episodes.extend((!episode.env.is_done()).then_some(episode));
        }
        Ok(actor)
    }

    /// Plays every environment for one update interval. Episodes on one instance are adjacent.
    pub fn play(
        &mut self,
        scorer: &mut Scorer,
        tally: &mut Tally,
    ) -> Result<Vec<Segment>, TrainError> {
        self.refill(tally)?;
        self.states.clear();
        let mut rng = Stream::Actions.random(self.settings.seed, self.worker, self.cursor.updates);
        let mut segments: Vec<Segment> = self.episodes.iter().map(|_| Segment::default()).collect();
        let mut probabilities = Vec::new();
        let interval = self.settings.a3c.update_interval;
        for step in 0.. {
            self.present.clear();
            let envs = self.episodes.iter_mut().map(|episode| &mut episode.env);
            envs.filter(|env| !env.is_done()).for_each(|env| self.present.push(env));
            if self.present.len() == 0 {
                break;
            }
            let scores = scorer.score(&self.present)?;
            let is_last = interval > 0 && step == interval;
            let running = self
                .episodes
                .iter_mut()
                .zip(&mut segments)
                .filter(|(episode, _)| !episode.env.is_done());
            for (index, (episode, segment)) in running.enumerate() {
                let bound = match self.present.architecture {
                    Architecture::Scoring { .. } => episode.env.reward_bound(),
                    Architecture::Paper { .. } => 0.0,
                };
                let value = bound + scores.values[index];
                if is_last {
                    segment.following = value;
                    continue;
                }
                softmax(scores.of(&self.present, index), &mut probabilities);
                let choice = sample(&probabilities, rng.random());
                let reward = episode.choose(self.present.choices(index)[choice].rank);
                segment.transitions.push(Transition {
                    state: self.states.len(),
                    choice,
                    reward,
                    value,
                    bound,
                });
                self.states.push_from(&self.present, index);
            }
            if is_last {
                break;
            }
        }
        self.retire(tally);
        Ok(segments)
    }

    fn start(&self, index: u64) -> Result<Episode, TrainError> {
        let env = Env::new(&self.instances.training(self.worker, index)?, self.rules);
        Ok(Episode {
            env,
            replay: Replay { instance: index, choices: Vec::new() },
            total_reward: 0.0,
        })
    }

    fn refill(&mut self, tally: &mut Tally) -> Result<(), TrainError> {
        let group = self.settings.a3c.group_size();
        let mut empty = 0;
        while self.episodes.len() < self.settings.a3c.environments * group {
            let episode = self.start(self.cursor.instances)?;
            self.cursor.instances += 1;
            if !episode.env.is_done() {
                empty = 0;
                self.episodes.extend(std::iter::repeat_n(episode, group));
                continue;
            }
            tally.episodes += 1;
            empty += 1;
            if empty == MAX_EMPTY {
                let cause =
                    format!("no item fits in {MAX_EMPTY} instances in a row; raise the capacities");
                return Err(TrainError::Instances(cause));
            }
        }
        Ok(())
    }

    fn retire(&mut self, tally: &mut Tally) {
        tally.steps += self.states.len() as u64;
        for episode in self.episodes.extract_if(.., |episode| episode.env.is_done()) {
            tally.episodes += 1;
            tally.episode_return.add(episode.total_reward);
            tally.episode_length.add(episode.replay.choices.len() as f64);
        }
        self.cursor.updates += 1;
        self.cursor.playing = self.episodes.iter().map(|episode| episode.replay.clone()).collect();
    }
}
