//! What an algorithm's loop has of the run: episodes, random numbers and the shared model.

use std::ops::Deref;

use super::shared::Update;
use super::{Cursor, Local, Shared, State, Tally};
use crate::problem::Random;
use crate::process::Status;
use crate::train::config::Settings;
use crate::train::task::{AnyTask, Started};
use crate::train::{Stream, TrainError};

/// Training gives up after this many episodes in a row that offer no choice.
const MAX_EMPTY: usize = 1000;

/// What the workers of a run have in common.
pub struct Team<'a> {
    pub settings: &'a Settings,
    pub task: &'a dyn AnyTask,
    pub shared: Shared<'a>,
}

impl Team<'_> {
    /// Validates the shared model, if `interval` steps have passed since the last time.
    pub fn validate(&self, interval: u64) -> Result<(), TrainError> {
        if self.shared.claim_validation(interval) {
            let state = self.shared.snapshot();
            let seed = |index| Stream::Validation.seed(self.settings.seed, 0, index);
            let seeds: Vec<_> = (0..self.settings.validation.instances as u64).map(seed).collect();
            let score = self.task.validate(&state.model, &seeds)?;
            if !score.is_finite() {
                let cause = format!("the task's validation gave {score}; it must be finite");
                return Err(TrainError::Instances(cause));
            }
            self.shared.record_validation(state, score);
        }
        Ok(())
    }
}

pub struct Worker<'a> {
    pub team: &'a Team<'a>,
    pub number: usize,
    pub should_stop: &'a (dyn Fn() -> bool + Sync),
}

impl<'a> Deref for Worker<'a> {
    type Target = Team<'a>;

    fn deref(&self) -> &Team<'a> {
        self.team
    }
}

impl<'a> Worker<'a> {
    /// A copy of the shared model, and where this worker left off.
    pub fn start(&self) -> (Local, Cursor) {
        let State { model, mut counters, .. } = self.shared.snapshot();
        (Local { model, updates: counters.updates }, counters.cursors.swap_remove(self.number))
    }

    /// Whether to make another update. It validates first, if that is due.
    pub fn goes_on(&self) -> Result<bool, TrainError> {
        if self.is_stopped() || self.shared.is_spent() {
            return Ok(false);
        }
        self.validate(self.settings.validation.every).map(|()| true)
    }

    pub fn is_stopped(&self) -> bool {
        (self.should_stop)()
    }

    pub fn random(&self, stream: Stream, index: u64) -> Random {
        stream.random(self.settings.seed, self.number, index)
    }

    /// Starts this worker's episode of that number.
    pub fn episode(&self, number: u64) -> Result<Started<'a>, TrainError> {
        self.team.task.start(Stream::Episodes.seed(self.settings.seed, self.number, number))
    }

    /// Starts the next episode that offers a choice.
    pub fn next_episode(
        &self,
        cursor: &mut Cursor,
        tally: &mut Tally,
    ) -> Result<Started<'a>, TrainError> {
        for _ in 0..MAX_EMPTY {
            let episode = self.episode(cursor.instances)?;
            cursor.instances += 1;
            if episode.status() == Status::Running {
                return Ok(episode);
            }
            tally.episodes += 1;
        }
        Err(TrainError::Instances(format!(
            "{MAX_EMPTY} episodes in a row were over before their first choice, as when no item \
             fits; raise the capacities, or check how the process starts"
        )))
    }

    /// Begins an update of the shared model.
    pub fn update(&self) -> Update<'a> {
        self.team.shared.update(self.number)
    }
}
