//! One worker's loop: Algorithm 2 of Sur et al.

use super::actor::Actor;
use super::shared::{Shared, Update};
use super::state::State;
use super::tally::Tally;
use super::{advantage, loss, optimizer};
use crate::policy::batch::Batch;
use crate::policy::forward::Scorer;
use crate::policy::network::Network;
use crate::train::TrainError;
use crate::train::config::Settings;
use crate::train::instances::Instances;
use crate::train::validation::Benchmark;

/// The workers of a run, as what they have in common.
pub struct Workers<'a> {
    pub settings: &'a Settings,
    pub instances: &'a Instances,
    pub validation: &'a Benchmark,
    pub shared: Shared<'a>,
}

impl Workers<'_> {
    /// Trains until the budget is spent or `should_stop` says so.
    pub fn work(
        &self,
        worker: usize,
        should_stop: &(dyn Fn() -> bool + Sync),
    ) -> Result<(), TrainError> {
        let Self { settings, shared, .. } = self;
        let device = settings.device.open()?.autodiff();
        let State { model: mut local, mut counters, .. } = shared.snapshot();
        let (mut based_on, cursor) = (counters.updates, counters.cursors.swap_remove(worker));
        let mut actor = Actor::new(worker, settings, self.instances, &local, cursor)?;
        let mut batch = Batch::new(local.architecture);
        let mut gradient = Vec::new();

        while !should_stop() && !shared.is_spent() {
            self.validate(settings.validation.every)?;

            // Play with the local copy of the model.
            let mut tally = Tally::default();
            let mut scorer =
                Scorer::new(local.architecture, &local.weights, settings.device, true)?;
            let segments = actor.play(&mut scorer, &mut tally)?;

            // Work out what each choice was worth, and the gradient of the loss.
            let samples = advantage::samples(&segments, &settings.a3c, &mut tally);
            gradient.clear();
            if !samples.is_empty() {
                batch.clear();
                samples.iter().for_each(|sample| batch.push_from(&actor.states, sample.state));
                let network = Network::new(local.architecture, &local.weights, &device);
                let loss = loss::gradient(
                    &network,
                    &batch,
                    &samples,
                    &settings.a3c,
                    &mut gradient,
                    &mut tally,
                )?;
                let norm = optimizer::clip(&mut gradient, settings.a3c.max_gradient_norm as f32);
                tally.gradient_norm.add(norm);
                if !(loss.is_finite() && norm.is_finite()) {
                    let what = if loss.is_finite() { "gradient" } else { "loss" };
                    return Err(TrainError::Diverged { what, updates: based_on });
                }
            } else if !tally.target.mean().is_some_and(f64::is_finite) {
                return Err(TrainError::Diverged { what: "critic's value", updates: based_on });
            }

            // Apply it to the shared model, whatever the others have done meanwhile, and copy that.
            let update = Update {
                worker,
                gradient: &gradient,
                based_on,
                cursor: &actor.cursor,
                tally: &tally,
            };
            based_on = shared.apply(&update, &mut local.weights);
        }
        Ok(())
    }

    /// Validates the shared model, if `interval` steps have passed since the last time.
    pub fn validate(&self, interval: u64) -> Result<(), TrainError> {
        if self.shared.claim_validation(interval) {
            let state = self.shared.snapshot();
            let closeness = self.validation.closeness(&state.model)?;
            self.shared.record_validation(state, closeness);
        }
        Ok(())
    }
}
