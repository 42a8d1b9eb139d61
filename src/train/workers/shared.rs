//! The one model and optimizer that all workers update.
//!
//! A worker never waits for another's rollout, so its gradient may be a few updates old. That is
//! the *policy lag*.

use std::sync::{Mutex, MutexGuard, PoisonError, RwLock, RwLockReadGuard};
use std::time::Instant;

use super::optimizer;
use super::parameters::Parameters;
use super::state::{Counters, Cursor, State};
use super::tally::Tally;
use crate::policy::Model;
use crate::train::config::Settings;

pub struct Shared<'a> {
    settings: &'a Settings,
    /// When this sitting began, and the seconds of the earlier ones.
    clock: (Instant, f64),
    /// The model without its weights.
    blank: Model,
    /// Workers share this lock to update. A snapshot takes it alone, and so sees no half update.
    parameters: RwLock<Parameters>,
    ledger: Mutex<Ledger>,
}

#[derive(Default)]
struct Ledger {
    counters: Counters,
    tally: Tally,
    /// The step count at the last validation that was begun.
    claimed: Option<u64>,
    best_score: Option<f64>,
    /// A new best state that is not yet on disk.
    unsaved_best: Option<State>,
}

/// A worker's copy of the model.
pub struct Local {
    pub model: Model,
    /// The shared model's update count when it was copied.
    pub updates: u64,
}

/// What a worker makes of one rollout. No checkpoint holds only a part of it.
pub struct Update<'a> {
    shared: &'a Shared<'a>,
    parameters: RwLockReadGuard<'a, Parameters>,
    worker: usize,
}

impl Update<'_> {
    /// Applies a gradient, unless it is empty, and renews the worker's copy.
    pub fn step(&self, gradient: &[f32], local: &mut Local) {
        let Settings { optimizer, budget, .. } = self.shared.settings;
        let (number, rate) = {
            let Ledger { counters, tally, .. } = &mut *self.shared.ledger();
            if !gradient.is_empty() {
                tally.policy_lag.add((counters.updates - local.updates) as f64);
                counters.updates += 1;
            }
            (counters.updates, optimizer.rate_at(counters.scheduled(budget)) as f32)
        };
        self.parameters.update(gradient, &mut local.model.weights, |gradient, weights, moments| {
            optimizer::step(optimizer.kind, rate, number, gradient, weights, moments);
        });
        local.updates = number;
    }

    /// Counts the rollout, and notes where the worker is.
    pub fn finish(self, cursor: &Cursor, rollout: &Tally) {
        let (started, earlier) = self.shared.clock;
        let Ledger { counters, tally, .. } = &mut *self.shared.ledger();
        counters.steps += rollout.steps;
        counters.episodes += rollout.episodes;
        counters.seconds = earlier + started.elapsed().as_secs_f64();
        counters.cursors[self.worker].catch_up(cursor);
        tally.merge(rollout);
    }
}

impl<'a> Shared<'a> {
    pub fn new(settings: &'a Settings, state: State, best_score: Option<f64>) -> Self {
        let State { model, moments, mut counters } = state;
        counters.cursors.resize(counters.cursors.len().max(settings.workers), Cursor::default());
        let claimed = counters.validated.map(|(steps, _)| steps);
        Self {
            settings,
            clock: (Instant::now(), counters.seconds),
            parameters: RwLock::new(Parameters::new(&model.weights, &moments)),
            blank: Model { weights: Vec::new(), ..model },
            ledger: Mutex::new(Ledger { counters, claimed, best_score, ..Ledger::default() }),
        }
    }

    pub fn is_spent(&self) -> bool {
        self.ledger().counters.spent(&self.settings.budget) >= 1.0
    }

    pub fn update(&'a self, worker: usize) -> Update<'a> {
        let parameters = self.parameters.read().unwrap_or_else(PoisonError::into_inner);
        Update { shared: self, parameters, worker }
    }

    pub fn snapshot(&self) -> State {
        #[allow(clippy::readonly_write_lock, reason = "updates go on under the read lock")]
        let parameters = self.parameters.write().unwrap_or_else(PoisonError::into_inner);
        let (weights, moments) = parameters.gather();
        let counters = self.ledger().counters.clone();
        State { model: Model { weights, ..self.blank.clone() }, moments, counters }
    }

    /// Whether the caller is to validate, as `interval` steps have passed since anyone began to.
    pub fn claim_validation(&self, interval: u64) -> bool {
        let Ledger { counters, claimed, .. } = &mut *self.ledger();
        let is_due = claimed.is_none_or(|claimed| counters.steps >= claimed + interval);
        if is_due {
            *claimed = Some(counters.steps);
        }
        is_due
    }

    pub fn record_validation(&self, mut state: State, score: f64) {
        let mut ledger = self.ledger();
        state.counters.validated = Some((state.counters.steps, score));
        ledger.counters.validated = state.counters.validated;
        if ledger.best_score.is_none_or(|best| score >= best) {
            ledger.best_score = Some(score);
            ledger.unsaved_best = Some(state);
        }
    }

    pub fn best_score(&self) -> Option<f64> {
        self.ledger().best_score
    }

    /// The best state, if it is new since the last call.
    pub fn take_best(&self) -> Option<State> {
        self.ledger().unsaved_best.take()
    }

    /// The counters, and what happened since the last call.
    pub fn take_tally(&self) -> (Counters, Tally) {
        let mut ledger = self.ledger();
        (ledger.counters.totals(), std::mem::take(&mut ledger.tally))
    }

    /// After a panic the run ends without saving, so poison does no harm.
    fn ledger(&self) -> MutexGuard<'_, Ledger> {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner)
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
        let text = "[optimizer]\nkind = 'sgd'\nlearning_rate = 1.0\nschedule = 'constant'";
        let settings = Config::from_toml(text, &["workers=4"]).unwrap().0;
        let mut model = Model::clone(&Model::shipped(FeatureSet::OneResource));
        model.weights.fill(0.0);
        let state = State { model, moments: Vec::new(), counters: Counters::default() };
        let shared = &Shared::new(&settings, state, None);
        let work = |worker: usize| {
            let (cursor, tally) = (&Cursor::default(), &Tally { steps: 1, ..Tally::default() });
            for _ in 0..50 {
                let mut local = Local { model: shared.snapshot().model, updates: 0 };
                let weights = &local.model.weights;
                assert!(weights.iter().all(|&weight| weight == weights[0]), "half an update");
                let gradient = &vec![worker as f32 + 1.0; weights.len()];
                for _ in 0..10 {
                    let update = shared.update(worker);
                    update.step(gradient, &mut local);
                    update.finish(cursor, tally);
                }
            }
        };
        std::thread::scope(|scope| {
            (0..4).for_each(|worker| drop(scope.spawn(move || work(worker))))
        });
        let state = shared.snapshot();
        assert_eq!((state.counters.updates, state.counters.steps), (2000, 2000));
        assert!(state.model.weights.iter().all(|&weight| weight == -5000.0));
    }
}
