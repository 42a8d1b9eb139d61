//! The one model and optimizer that all workers update.
//!
//! A worker holds the lock while it copies the weights or applies a gradient, and never waits for
//! another's rollout. Its gradient may therefore be a few updates old; that is the *policy lag*.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::optimizer;
use super::state::{Counters, Cursor, State};
use super::tally::Tally;
use crate::policy::Model;
use crate::train::config::Settings;

pub struct Shared<'a> {
    settings: &'a Settings,
    /// When this sitting began, and the seconds of the earlier ones.
    clock: (Instant, f64),
    inner: Mutex<Inner>,
}

struct Inner {
    state: State,
    tally: Tally,
    /// The step count at the last validation that was begun.
    claimed: Option<u64>,
    best_closeness: Option<f64>,
    /// A new best state that is not yet on disk.
    unsaved_best: Option<State>,
}

/// What a worker brings back from a rollout.
pub struct Update<'a> {
    pub worker: usize,
    /// Empty if the rollout had nothing to learn from.
    pub gradient: &'a [f32],
    /// The update count of the weights that it was computed for.
    pub based_on: u64,
    pub cursor: &'a Cursor,
    pub tally: &'a Tally,
}

impl<'a> Shared<'a> {
    pub fn new(settings: &'a Settings, mut state: State, best_closeness: Option<f64>) -> Self {
        let counters = &mut state.counters;
        counters.cursors.resize(counters.cursors.len().max(settings.workers), Cursor::default());
        let clock = (Instant::now(), counters.seconds);
        let claimed = counters.validated.map(|(steps, _)| steps);
        let inner =
            Inner { state, tally: Tally::default(), claimed, best_closeness, unsaved_best: None };
        Self { settings, clock, inner: Mutex::new(inner) }
    }

    /// Copies the weights and returns their update count, or `None` if the budget is spent.
    pub fn synchronise(&self, weights: &mut Vec<f32>) -> Option<u64> {
        let state = &self.lock().state;
        weights.clone_from(&state.model.weights);
        (state.counters.spent(&self.settings.budget) < 1.0).then_some(state.counters.updates)
    }

    pub fn apply(&self, update: &Update) {
        let Settings { optimizer, budget, .. } = self.settings;
        let Inner { state: State { model, moments, counters }, tally, .. } = &mut *self.lock();
        if !update.gradient.is_empty() {
            tally.policy_lag.add((counters.updates - update.based_on) as f64);
            counters.updates += 1;
            let rate = optimizer.rate_at(counters.scheduled(budget)) as f32;
            optimizer::step(
                optimizer.kind,
                rate,
                counters.updates,
                update.gradient,
                &mut model.weights,
                moments,
            );
        }
        counters.steps += update.tally.steps;
        counters.episodes += update.tally.episodes;
        counters.seconds = self.clock.1 + self.clock.0.elapsed().as_secs_f64();
        counters.cursors[update.worker].clone_from(update.cursor);
        tally.merge(update.tally);
    }

    /// The state to validate, if `interval` steps have passed since anyone last began to.
    pub fn claim_validation(&self, interval: u64) -> Option<State> {
        let mut inner = self.lock();
        let steps = inner.state.counters.steps;
        if inner.claimed.is_some_and(|claimed| steps < claimed + interval) {
            return None;
        }
        inner.claimed = Some(steps);
        Some(inner.state.clone())
    }

    pub fn record_validation(&self, mut state: State, closeness: f64) {
        let mut inner = self.lock();
        state.counters.validated = Some((state.counters.steps, closeness));
        inner.state.counters.validated = state.counters.validated;
        if inner.best_closeness.is_none_or(|best| closeness >= best) {
            inner.best_closeness = Some(closeness);
            inner.unsaved_best = Some(state);
        }
    }

    /// The present state, and the best one if it is new since the last call.
    pub fn take_checkpoints(&self) -> (State, Option<State>) {
        let mut inner = self.lock();
        (inner.state.clone(), inner.unsaved_best.take())
    }

    /// The counters, and what happened since the last call.
    pub fn take_tally(&self) -> (Counters, Tally) {
        let mut inner = self.lock();
        (inner.state.counters.clone(), std::mem::take(&mut inner.tally))
    }

    /// The model, and where a worker is to go on from.
    pub fn starting_point(&self, worker: usize) -> (Model, Cursor) {
        let state = &self.lock().state;
        (state.model.clone(), state.counters.cursors[worker].clone())
    }

    /// After a panic the run ends without saving, so a poisoned state does no harm.
    fn lock(&self) -> MutexGuard<'_, Inner> {
        self.inner.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::env::features::FeatureSet;
    use crate::train::Config;

    /// With plain gradient descent at rate 1, a weight ends at minus the sum of its gradients.
    #[test]
    fn concurrent_workers_lose_no_gradient() {
        let text =
            "workers = 4\n[optimizer]\nkind = 'sgd'\nlearning_rate = 1.0\nschedule = 'constant'";
        let settings = Config::from_toml(text, &["budget.steps=1000000"]).unwrap().0;
        let mut model = Model::clone(&Model::shipped(FeatureSet::OneResource));
        model.weights.fill(0.0);
        let shared = Shared::new(
            &settings,
            State { model, moments: Vec::new(), counters: Counters::default() },
            None,
        );
        std::thread::scope(|scope| {
            for worker in 0..4 {
                let shared = &shared;
                scope.spawn(move || {
                    let (mut weights, tally) = (Vec::new(), Tally { steps: 1, ..Tally::default() });
                    for _ in 0..200 {
                        let based_on = shared.synchronise(&mut weights).unwrap();
                        assert!(weights.iter().all(|&weight| weight == weights[0]), "a torn copy");
                        let gradient = &vec![worker as f32 + 1.0; weights.len()];
                        shared.apply(&Update {
                            worker,
                            gradient,
                            based_on,
                            cursor: &Cursor::default(),
                            tally: &tally,
                        });
                    }
                });
            }
        });
        let (state, _) = shared.take_checkpoints();
        assert_eq!((state.counters.updates, state.counters.steps), (800, 800));
        assert!(state.model.weights.iter().all(|&weight| weight == -2000.0));
    }
}
