//! From a network's scores to a packing.

mod beam;
mod rollout;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::batch::Batch;
use super::forward::Scorer;
use super::{Device, DeviceError, Model};
use crate::env::Env;
use crate::env::features::FeatureSet;
use crate::problem::Instance;
use crate::solvers::{Context, Found, SolveError, Solver, rules};

const DEFAULT_SAMPLES: u64 = 128;
const DEFAULT_WIDTH: u64 = 64;

/// How the network's scores become a packing. Both searches start with the greedy rollout, so
/// they never do worse, and they end early at a packing that meets the linear bound.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Decoding {
    /// One rollout that always takes the highest score.
    #[default]
    Greedy,
    /// The best of many sampled rollouts: as many as the iteration limit says, else as fit in the
    /// time limit, else 128.
    Sample,
    /// Beam search over the most probable states. The width is the iteration limit, or 64; under
    /// a time limit it starts small, and grows to what the time allows.
    Beam,
}

/// The solver that runs a trained network.
#[derive(Clone, Debug)]
pub struct Policy {
    model: Option<Arc<Model>>,
    decoding: Decoding,
    device: Device,
}

impl Policy {
    /// One greedy rollout of this model.
    pub fn new(model: Model) -> Self {
        Self { model: Some(Arc::new(model)), ..Self::shipped() }
    }

    /// One greedy rollout of the embedded model for the instance's number of resources.
    pub fn shipped() -> Self {
        Self { model: None, decoding: Decoding::Greedy, device: Device::Cpu }
    }

    /// Sets the decoding.
    #[must_use]
    pub fn with_decoding(self, decoding: Decoding) -> Self {
        Self { decoding, ..self }
    }

    /// Runs the network on this device, if the build and the machine have it.
    pub fn on_device(self, device: Device) -> Result<Self, DeviceError> {
        device.probe()?;
        Ok(Self { device, ..self })
    }

    fn decode(
        &self,
        model: &Model,
        instance: &Instance,
        context: &Context,
    ) -> Result<Found, DeviceError> {
        let mut start = Env::new(instance, model.rules);
        let mut batch = Batch::new(model.architecture);
        // Describing the start prices it, once for all episodes of a search.
        if self.decoding != Decoding::Greedy && !start.is_done() {
            batch.push(&mut start);
        }
        let mut decoder = Decoder {
            scorer: Scorer::new(model.architecture, &model.weights[..], self.device, false)?,
            batch,
            best: start.clone(),
            context,
        };
        decoder.greedy()?;
        if !decoder.best.is_done() {
            let note = Some("stopped during the rollout, and packed the rest greedily".into());
            return Ok(Found { note, ..decoder.best.completed_greedily().into() });
        }
        let iterations = match self.decoding {
            Decoding::Greedy => None,
            Decoding::Sample => {
                Some(decoder.sample(&start, context.budget.iterations(DEFAULT_SAMPLES))?)
            }
            Decoding::Beam => {
                Some(decoder.widen(&start, context.budget.iterations(DEFAULT_WIDTH))?)
            }
        };
        Ok(Found { iterations, ..decoder.best.solution().into() })
    }
}

impl Solver for Policy {
    fn name(&self) -> &str {
        "policy"
    }

    fn takes_constraints(&self) -> bool {
        true
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        if !instance.is_plain() {
            return rules::construct(self, instance, context);
        }
        let resources = instance.resources().len();
        let shipped = || Model::shipped(FeatureSet::for_resources(resources));
        let model = self.model.clone().unwrap_or_else(shipped);
        if let Some(reason) =
            model.refusal(instance.item_count(), instance.knapsack_count(), resources)
        {
            return Err(SolveError::Unsupported { solver: self.name().into(), reason });
        }
        self.decode(&model, instance, context).map_err(|error| SolveError::Failed {
            solver: self.name().into(),
            reason: error.to_string(),
        })
    }
}

/// The state that the decodings share.
struct Decoder<'a> {
    scorer: Scorer<'a>,
    batch: Batch,
    best: Env,
    context: &'a Context,
}

impl Decoder<'_> {
    fn offer(&mut self, episode: &Env) {
        if episode.profit() > self.best.profit() {
            self.best = episode.clone();
            self.context.report(episode.profit(), None);
        }
    }

    /// Whether an episode can go on to beat the best packing.
    fn is_promising(&self, episode: &Env) -> bool {
        let bound = episode.profit() as f64 + episode.bound();
        !episode.is_done() && bound * (1.0 + 1e-12) >= self.best.profit() as f64 + 1.0
    }

    /// How many episodes like this one the memory limit allows at once.
    fn episodes_in_memory(&self, episode: &Env) -> usize {
        let rows =
            self.batch.architecture.max_choices() * (self.batch.architecture.input_width() + 24);
        (self.context.budget.memory() / (2 * episode.bytes() + 8 * rows)).max(1)
    }
}
