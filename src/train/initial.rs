//! The model that a run starts from.

use std::path::Path;
use std::sync::Arc;

use rand::RngExt;

use super::config::Settings;
use super::{Stream, TrainError};
use crate::policy::Model;
use crate::policy::architecture::Architecture;

/// The value of `init` that names the embedded model.
const SHIPPED: &str = "shipped";
const SHALLOW_HIDDEN: usize = 16;

/// The models that suit a task.
pub trait Blueprint {
    /// Random weights, or the model to fine-tune. What it brings enters the settings.
    fn first_model(&self, settings: &mut Settings) -> Result<Model, TrainError>;

    /// Refuses a model that cannot train on the task under these settings.
    fn admit(&self, model: &Model, settings: &Settings) -> Result<(), TrainError>;
}

/// The shallow network, which every task but Sur's has.
pub struct Shallow<'a> {
    pub task: &'a str,
    pub width: usize,
    pub shipped: Option<Arc<Model>>,
    pub history: Arc<[Vec<f64>]>,
}

impl Blueprint for Shallow<'_> {
    fn first_model(&self, settings: &mut Settings) -> Result<Model, TrainError> {
        let model = match given(settings, self.shipped.clone())? {
            Some(model) => model,
            None => {
                let hidden = settings.network.hidden.unwrap_or(SHALLOW_HIDDEN);
                let fresh =
                    random_model(Architecture::Shallow { inputs: self.width, hidden }, settings)?;
                Model { task: Some(self.task.into()), ..fresh }
            }
        };
        if let Architecture::Shallow { hidden, .. } = model.architecture {
            settings.network.hidden = Some(hidden);
        }
        Ok(Model { history: self.history.clone(), ..model })
    }

    fn admit(&self, model: &Model, _: &Settings) -> Result<(), TrainError> {
        let Self { task, width, .. } = *self;
        let cause = match (model.task(), model.architecture.input_width()) {
            (None, _) => format!("packs with all items known, and this task is `{task}`"),
            (Some(own), _) if own != task => format!("is for the task `{own}`, not for `{task}`"),
            (_, own) if own != width => format!("takes {own} features, and the task has {width}"),
            _ => return Ok(()),
        };
        Err(TrainError::Config(format!("the model {cause}")))
    }
}

/// The model that `init` names.
pub fn given(
    settings: &Settings,
    shipped: Option<Arc<Model>>,
) -> Result<Option<Model>, TrainError> {
    let load = |path: &Path| match (path.to_str(), shipped) {
        (Some(SHIPPED), Some(model)) => Ok(Model::clone(&model)),
        (Some(SHIPPED), None) => {
            Err(TrainError::Config("`init`: no model is shipped for this task".into()))
        }
        _ => Ok(Model::load(path)?),
    };
    settings.init.as_deref().map(load).transpose()
}

pub fn random_model(architecture: Architecture, settings: &Settings) -> Result<Model, TrainError> {
    architecture.validate().map_err(|cause| TrainError::Config(format!("`network`: {cause}")))?;
    Ok(Model {
        architecture,
        rules: settings.environment,
        task: None,
        history: Arc::default(),
        weights: random_weights(architecture, settings.seed),
        config: String::new(),
    })
}

pub fn random_weights(architecture: Architecture, seed: u64) -> Vec<f32> {
    let mut rng = Stream::Weights.random(seed, 0, 0);
    let mut weights = vec![0.0; architecture.parameter_count()];
    for layer in architecture.layers() {
        let (range, spread) = match architecture {
            Architecture::Paper { .. } => (layer.matrix().start..layer.bias().end, 0.08),
            // Small heads make the first policy nearly uniform.
            _ if layer.outputs == 1 => (layer.matrix(), 0.03),
            _ => (layer.matrix(), (3.0 / layer.inputs as f32).sqrt()),
        };
        weights[range].fill_with(|| rng.random_range(-spread..spread));
    }
    weights
}
