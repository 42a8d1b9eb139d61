//! A trained network with everything needed to run it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use super::architecture::Architecture;
use super::file::{self, Extra, ModelError};
use super::onnx;
use crate::env::Rules;
use crate::env::features::FeatureSet;

/// The checkpoint of a run with the best validation result.
pub(crate) const BEST_CHECKPOINT: &str = "best.safetensors";

/// A trained network, the rules it was trained under, and its training config.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub(crate) architecture: Architecture,
    pub(crate) rules: Rules,
    pub(crate) weights: Vec<f32>,
    pub(crate) config: String,
}

impl Model {
    /// Loads an exported model, a checkpoint, or the best checkpoint of a run folder.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, ModelError> {
        let path = locate(path.as_ref());
        if path.extension().is_some_and(|extension| extension == "onnx") {
            let cause = "is for other runtimes; give the run or a .safetensors export".into();
            return Err(ModelError::Content { path, cause });
        }
        Ok(file::read(&path)?.0)
    }

    /// Writes one self-describing safetensors file, which [`load`](Self::load) reads.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), ModelError> {
        file::write(path.as_ref(), &file::encode(self, &Extra::default()))
    }

    /// Writes the actor and the critic as one ONNX graph with dynamic axes.
    pub fn save_onnx(&self, path: impl AsRef<Path>) -> Result<(), ModelError> {
        file::write(path.as_ref(), &onnx::encode(self))
    }

    /// The config that trained the model, as TOML.
    pub fn training_config(&self) -> &str {
        &self.config
    }

    /// The model embedded in the library for these features.
    pub(crate) fn shipped(features: FeatureSet) -> Arc<Self> {
        fn embedded(bytes: &[u8]) -> Arc<Model> {
            Arc::new(file::decode(bytes).expect("the shipped models are valid").0)
        }
        static ONE: LazyLock<Arc<Model>> =
            LazyLock::new(|| embedded(include_bytes!("../../checkpoints/policy.safetensors")));
        static SEVERAL: LazyLock<Arc<Model>> =
            LazyLock::new(|| embedded(include_bytes!("../../checkpoints/resources.safetensors")));
        match features {
            FeatureSet::OneResource => ONE.clone(),
            FeatureSet::SeveralResources => SEVERAL.clone(),
        }
    }
}

/// The file meant by a run folder, or by `best` or `last` without the extension.
pub(crate) fn locate(path: &Path) -> PathBuf {
    let completed = path.with_added_extension("safetensors");
    if path.is_dir() {
        path.join(BEST_CHECKPOINT)
    } else if !path.exists() && completed.exists() {
        completed
    } else {
        path.into()
    }
}
