//! A worker's episodes, played in step so that the network sees them as one batch.

use rand::RngExt;

use crate::policy::Model;
use crate::policy::batch::{Batch, sample, softmax};
use crate::policy::forward::Scorer;
use crate::process::{ProcessError, Status, describe};
use crate::train::config::A3c;
use crate::train::task::Started;
use crate::train::workers::{Cursor, Replay, Tally, Worker};
use crate::train::{Stream, TrainError};

/// The most numbers that one update may hold: 1 GiB for each copy that the backend keeps.
pub const MAX_UPDATE_FLOATS: usize = 1 << 28;

#[derive(Clone, Copy, Debug, Default)]
pub struct Transition {
    /// The state's place in the rollout's batch, and the choice made in it.
    pub state: usize,
    pub choice: usize,
    pub log_probability: f32,
    pub reward: f32,
    /// The critic's estimate of the return, and the part of it that is the process's own.
    pub value: f32,
    pub estimate: f32,
}

/// The steps of one episode between two updates.
#[derive(Debug, Default)]
pub struct Segment {
    pub transitions: Vec<Transition>,
    /// The estimated return after the last step; 0 where the episode has ended.
    pub following: f32,
}

struct Episode<'a> {
    process: Started<'a>,
    total_reward: f32,
    steps: u64,
}

impl Episode<'_> {
    fn choose(&mut self, choice: usize) -> Result<f32, ProcessError> {
        let reward = ProcessError::finite("reward", self.process.choose(choice))?;
        self.total_reward += reward;
        self.steps += 1;
        Ok(reward)
    }

    fn is_running(&self) -> bool {
        self.process.status() == Status::Running
    }
}

pub struct Actor<'a> {
    worker: &'a Worker<'a>,
    settings: &'a A3c,
    /// These match the cursor's `playing` one to one.
    episodes: Vec<Episode<'a>>,
    present: Batch,
    pub cursor: Cursor,
    /// The states of the last rollout.
    pub states: Batch,
}

impl<'a> Actor<'a> {
    /// Picks up where the cursor says, by playing its unfinished episodes again.
    pub fn new(
        worker: &'a Worker<'a>,
        settings: &'a A3c,
        model: &Model,
        mut cursor: Cursor,
    ) -> Result<Self, TrainError> {
        let (present, states) = (Batch::new(model.architecture), Batch::new(model.architecture));
        let playing = std::mem::take(&mut cursor.playing);
        let mut actor = Self { worker, settings, episodes: Vec::new(), present, cursor, states };
        for replay in playing.into_iter().filter(|_| settings.update_interval > 0) {
            if let Some(episode) = actor.replay(&replay)? {
                actor.episodes.push(episode);
                actor.cursor.playing.push(replay);
            }
        }
        Ok(actor)
    }

    /// The episode after these choices, unless it has none left or lacks one of them, as it may
    /// if the user's instances have changed.
    fn replay(&mut self, replay: &Replay) -> Result<Option<Episode<'a>>, TrainError> {
        let process = self.worker.episode(replay.instance)?;
        let mut episode = Episode { process, total_reward: 0.0, steps: 0 };
        for &rank in &replay.choices {
            if !episode.is_running() {
                break;
            }
            self.present.clear();
            describe(&mut self.present, |rows| episode.process.describe(rows))?;
            match self.present.choices(0).iter().position(|choice| choice.rank == rank) {
                Some(choice) => episode.choose(choice)?,
                None => return Ok(None),
            };
        }
        Ok(episode.is_running().then_some(episode))
    }

    /// Plays every episode for one update interval. Episodes on one instance are adjacent.
    pub fn play(&mut self, model: &Model, tally: &mut Tally) -> Result<Vec<Segment>, TrainError> {
        self.refill(tally)?;
        self.states.clear();
        let device = self.worker.settings.device;
        let mut scorer = Scorer::new(model.architecture, &model.weights[..], device, true)?;
        let mut rng = self.worker.random(Stream::Actions, self.cursor.updates);
        let mut segments: Vec<Segment> = self.episodes.iter().map(|_| Segment::default()).collect();
        let mut active: Vec<usize> = (0..self.episodes.len()).collect();
        let mut probabilities = Vec::new();
        let max_rows = MAX_UPDATE_FLOATS / model.architecture.floats_per_row();
        let mut step = 0;
        while !active.is_empty() {
            self.present.clear();
            for &index in &active {
                describe(&mut self.present, |rows| self.episodes[index].process.describe(rows))?;
            }
            let scores = scorer.score(&self.present)?;
            let is_last = step > 0 && step == self.settings.update_interval;
            for (state, index) in std::mem::take(&mut active).into_iter().enumerate() {
                let (episode, segment) = (&mut self.episodes[index], &mut segments[index]);
                let estimate = ProcessError::finite("estimate", episode.process.estimate())?;
                let value = estimate + scores.values[state];
                if is_last || !episode.is_running() {
                    segment.following = value;
                    continue;
                }
                softmax(scores.of(&self.present, state), &mut probabilities);
                let choice = sample(&probabilities, rng.random());
                segment.transitions.push(Transition {
                    state: self.states.len(),
                    choice,
                    log_probability: probabilities[choice].max(f32::MIN_POSITIVE).ln(),
                    reward: episode.choose(choice)?,
                    value,
                    estimate,
                });
                self.cursor.playing[index].record(self.present.choices(state)[choice].rank);
                self.states.push_from(&self.present, state);
                active.extend((episode.process.status() != Status::Ended).then_some(index));
            }
            if self.states.inputs.len() > max_rows * model.architecture.input_width() {
                return Err(TrainError::Config(format!(
                    "after {step} steps of its episodes, one update takes over 1 GiB; lower \
                     `environments`, or set `advantage` to \"gae\" and `update_interval` to fewer \
                     steps"
                )));
            }
            step += 1;
        }
        self.retire(tally);
        Ok(segments)
    }

    fn refill(&mut self, tally: &mut Tally) -> Result<(), TrainError> {
        let group = self.settings.group_size();
        while self.episodes.len() < self.settings.environments * group {
            let first = self.worker.next_episode(&mut self.cursor, tally)?;
            let others: Vec<_> = (1..group).map(|_| first.fork()).collect();
            for process in others.into_iter().chain([first]) {
                self.episodes.push(Episode { process, total_reward: 0.0, steps: 0 });
                let instance = self.cursor.instances - 1;
                self.cursor.playing.push(Replay { instance, choices: Vec::new() });
            }
        }
        Ok(())
    }

    fn retire(&mut self, tally: &mut Tally) {
        tally.steps += self.states.len() as u64;
        let mut running = self.episodes.iter().map(Episode::is_running);
        self.cursor.playing.retain(|_| running.next() == Some(true));
        for episode in self.episodes.extract_if(.., |episode| !episode.is_running()) {
            tally.add_episode(episode.total_reward.into(), episode.steps);
        }
        self.cursor.updates += 1;
    }
}
