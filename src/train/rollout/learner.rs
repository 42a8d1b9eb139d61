//! From samples to a clipped gradient, on the run's device.

use super::advantage::Sample;
use super::loss::Loss;
use crate::policy::Model;
use crate::policy::batch::Batch;
use crate::policy::network::Network;
use crate::train::TrainError;
use crate::train::config::A3c;
use crate::train::workers::{Local, Tally, Worker, optimizer};

pub struct Learner {
    loss: Loss,
    max_norm: f32,
    device: burn::tensor::Device,
    batch: Batch,
    gradient: Vec<f32>,
}

impl Learner {
    /// With a `clip`, the loss is PPO's.
    pub fn new(
        worker: &Worker,
        settings: &A3c,
        model: &Model,
        clip: Option<f32>,
    ) -> Result<Self, TrainError> {
        let (value_weight, entropy_weight) =
            (settings.value_weight as f32, settings.entropy_weight as f32);
        Ok(Self {
            loss: Loss { value_weight, entropy_weight, clip },
            max_norm: settings.max_gradient_norm as f32,
            device: worker.settings.device.open()?.autodiff(),
            batch: Batch::new(model.architecture),
            gradient: Vec::new(),
        })
    }

    /// The gradient of the mean loss on samples of these `states`; empty if there are none.
    pub fn gradient(
        &mut self,
        local: &Local,
        states: &Batch,
        samples: &[Sample],
        tally: &mut Tally,
    ) -> Result<&[f32], TrainError> {
        let diverged = |what| Err(TrainError::Diverged { what, updates: local.updates });
        if samples.is_empty() {
            let is_sane = tally.target.mean().is_some_and(f64::is_finite);
            return if is_sane { Ok(&[]) } else { diverged("critic's value") };
        }
        self.batch.clear();
        samples.iter().for_each(|sample| self.batch.push_from(states, sample.state));
        let network = Network::new(local.model.architecture, &local.model.weights, &self.device);
        let loss = self.loss.gradient(&network, &self.batch, samples, &mut self.gradient, tally)?;
        let norm = optimizer::clip(&mut self.gradient, self.max_norm);
        tally.gradient_norm.add(norm);
        match (loss.is_finite(), norm.is_finite()) {
            (false, _) => diverged("loss"),
            (_, false) => diverged("gradient"),
            _ => Ok(&self.gradient),
        }
    }
}
