//! The model that a run starts from.

use std::path::Path;

use rand::RngExt;

use crate::env::features::FeatureSet;
use crate::policy::Model;
use crate::policy::architecture::Architecture;
use crate::train::config::{Network, NetworkKind, Settings};
use crate::train::instances::Extent;
use crate::train::{Stream, TrainError};

/// The value of `init` that names the embedded model.
const SHIPPED: &str = "shipped";
/// The most numbers that one update may hold: 1 GiB for each copy that the backend keeps.
const MAX_UPDATE_FLOATS: f64 = (1 << 28) as f64;

/// Random weights, or the model to fine-tune, whose network and rules then enter the settings.
pub fn model(settings: &mut Settings, extent: Extent) -> Result<Model, TrainError> {
    if let Some(model) = given(settings, extent)? {
        settings.environment = model.rules;
        settings.network = match model.architecture {
            Architecture::Paper { hidden, .. } => {
                Network { kind: NetworkKind::Paper, hidden: Some(hidden), ..Network::default() }
            }
            Architecture::Scoring { hidden, candidates, .. } => {
                Network { kind: NetworkKind::Scoring, hidden: Some(hidden), candidates }
            }
        };
        return Ok(model);
    }
    let Network { kind, hidden, candidates } = &mut settings.network;
    let architecture = match kind {
        NetworkKind::Paper => Architecture::Paper {
            items: extent.items,
            knapsacks: extent.knapsacks,
            hidden: *hidden.get_or_insert(512),
        },
        NetworkKind::Scoring => Architecture::Scoring {
            features: FeatureSet::for_resources(extent.resources),
            candidates: *candidates,
            hidden: *hidden.get_or_insert(32),
        },
    };
    architecture.validate().map_err(|cause| TrainError::Config(format!("`network`: {cause}")))?;
    let weights = random_weights(architecture, settings.seed);
    Ok(Model { architecture, rules: settings.environment, weights, config: String::new() })
}

/// The model that `init` names.
pub fn given(settings: &Settings, extent: Extent) -> Result<Option<Model>, TrainError> {
    let load = |path: &Path| match path.to_str() {
        Some(SHIPPED) => {
            Ok(Model::clone(&Model::shipped(FeatureSet::for_resources(extent.resources))))
        }
        _ => Model::load(path),
    };
    Ok(settings.init.as_deref().map(load).transpose()?)
}

pub fn random_weights(architecture: Architecture, seed: u64) -> Vec<f32> {
    let mut rng = Stream::Weights.random(seed, 0, 0);
    let mut weights = vec![0.0; architecture.parameter_count()];
    for layer in architecture.layers() {
        let (range, spread) = match architecture {
            Architecture::Paper { .. } => (layer.matrix().start..layer.bias().end, 0.08),
            // Small heads make the first policy nearly uniform.
            Architecture::Scoring { .. } if layer.outputs == 1 => (layer.matrix(), 0.03),
            Architecture::Scoring { .. } => (layer.matrix(), (3.0 / layer.inputs as f32).sqrt()),
        };
        weights[range].fill_with(|| rng.random_range(-spread..spread));
    }
    weights
}

/// Refuses instances that the network cannot take, and updates too large for memory.
pub fn check_fit(
    architecture: Architecture,
    settings: &Settings,
    extent: Extent,
) -> Result<(), TrainError> {
    if let Some(reason) = architecture.refusal(extent.items, extent.knapsacks, extent.resources) {
        return Err(TrainError::Config(format!("the model {reason}")));
    }
    let a3c = &settings.a3c;
    let steps = if a3c.update_interval == 0 { extent.items } else { a3c.update_interval };
    let rows = if let Architecture::Scoring { candidates, .. } = architecture {
        candidates.min(extent.items)
    } else {
        1
    };
    let row: usize = architecture.layers().iter().map(|layer| layer.inputs).sum();
    let episode =
        steps as f64 * (rows * row) as f64 + 24.0 * (extent.items + extent.knapsacks) as f64;
    let update = (a3c.environments * a3c.group_size()) as f64 * episode;
    let validation =
        settings.validation.instances as f64 * 4.0 * (extent.items + extent.knapsacks) as f64;
    let items = extent.items;
    if update > MAX_UPDATE_FLOATS {
        Err(TrainError::Config(format!(
            "with {items} items, one update could take over 1 GiB; lower `a3c.environments`, or \
             set `a3c.advantage` to \"gae\" and `a3c.update_interval` to a few steps"
        )))
    } else if validation > MAX_UPDATE_FLOATS {
        Err(TrainError::Config(format!(
            "with {items} items, the validation set would take over 1 GiB; lower `validation.instances`"
        )))
    } else {
        Ok(())
    }
}
