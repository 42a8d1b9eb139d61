//! A trained network with everything needed to run it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use super::architecture::Architecture;
use super::file::{self, Extra, ModelError};
use super::onnx;
use crate::env::features::FeatureSet;
use crate::env::{Rules, View};

/// The checkpoint of a run with the best validation result.
pub(crate) const BEST_CHECKPOINT: &str = "best.safetensors";

/// A trained network, the rules it was trained under, and its training config.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub(crate) architecture: Architecture,
    pub(crate) rules: Rules,
    /// The task that it was trained for, unless that is Sur's.
    pub(crate) task: Option<String>,
    /// An online policy's sample of past items: for each its profit, and then its weights.
    pub(crate) history: Arc<[Vec<f64>]>,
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

    /// The model embedded in the library for instances with this many resources.
    pub fn embedded(resources: usize) -> Self {
        Self::clone(&Self::shipped(FeatureSet::for_resources(resources)))
    }

    /// Reads what [`to_bytes`](Self::to_bytes) gives.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, ModelError> {
        let (model, _) = file::decode(bytes)
            .map_err(|cause| ModelError::Content { path: "the input".into(), cause })?;
        Ok(model)
    }

    /// The content of the file that [`save`](Self::save) writes.
    pub fn to_bytes(&self) -> Vec<u8> {
        file::encode(self, &Extra::default())
    }

    /// Writes one self-describing safetensors file, which [`load`](Self::load) reads.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), ModelError> {
        file::write(path.as_ref(), &self.to_bytes())
    }

    /// Writes the actor and the critic as one ONNX graph with dynamic axes.
    pub fn save_onnx(&self, path: impl AsRef<Path>) -> Result<(), ModelError> {
        file::write(path.as_ref(), &onnx::encode(self))
    }

    /// Writes the format that the name ends in, `.safetensors` or `.onnx`, but never over a
    /// checkpoint.
    pub fn export(&self, path: impl AsRef<Path>) -> Result<(), ModelError> {
        let path = path.as_ref();
        let refuse =
            |cause: &str| Err(ModelError::Content { path: path.into(), cause: cause.into() });
        let is_checkpoint =
            || path.is_file() && file::read(path).is_ok_and(|(_, extra)| !extra.trainer.is_null());
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("onnx") => self.save_onnx(path),
            Some("safetensors") if is_checkpoint() => {
                refuse("is a checkpoint, whose run could no longer resume; choose another name")
            }
            Some("safetensors") => self.save(path),
            _ => refuse("names no format; end it in .safetensors or .onnx"),
        }
    }

    /// The rules that the model was trained under.
    pub fn rules(&self) -> Rules {
        self.rules
    }

    /// The task that the model was trained for: `online`, `online-bins`, `online-vector-bins` or
    /// the name of a user's own. `None` is packing with all items known.
    pub fn task(&self) -> Option<&str> {
        self.task.as_deref()
    }

    /// The observation that the network takes, also in its ONNX form. That of a model with a
    /// [task](Self::task) admits no instance.
    pub fn view(&self) -> View {
        match self.architecture {
            Architecture::Paper { items, knapsacks, .. } => View::scaled_state(items, knapsacks),
            Architecture::Scoring { features, candidates, .. } => {
                View::of_set(features, candidates)
            }
            Architecture::Shallow { inputs, .. } => View::foreign(inputs),
        }
    }

    /// The config that trained the model, as TOML.
    pub fn training_config(&self) -> &str {
        &self.config
    }

    /// Why the model is not for packing with all items known, if so. The text follows its name.
    pub(crate) fn other_task(&self) -> Option<String> {
        let task = self.task()?;
        let advice = if task.starts_with("online") { "; pass --online" } else { "" };
        Some(format!("was trained for the task `{task}`, not for all items known{advice}"))
    }

    /// Why the model cannot pack so many items and knapsacks, if so. The text follows its name.
    pub(crate) fn refusal(
        &self,
        items: usize,
        knapsacks: usize,
        resources: usize,
    ) -> Option<String> {
        self.other_task().or_else(|| self.architecture.refusal(items, knapsacks, resources))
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
            FeatureSet::SeveralResources | FeatureSet::PricedResources => SEVERAL.clone(),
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
