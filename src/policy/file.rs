//! The model file: safetensors, with one JSON header under the metadata key `mkp`.
//!
//! A checkpoint is a model file with the optimizer's tensors and the trainer's state added.

use std::collections::HashMap;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use safetensors::tensor::TensorView;
use safetensors::{Dtype, SafeTensors};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use sha2::{Digest, Sha256};

use super::Model;
use super::architecture::Architecture;
use crate::env::{Rules, features};

/// Version 2 adds the models of other tasks than Sur's, with `task` and `history`.
const FORMAT_VERSION: u32 = 2;
const HEADER_KEY: &str = "mkp";
const OPTIMIZER_TENSOR: &str = "optimizer";
const MAX_BYTES: u64 = 1 << 30;

/// Why a model file cannot be read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the fields")]
pub enum ModelError {
    /// The file cannot be read.
    #[error("cannot read the model {path}: {cause}")]
    Read { path: PathBuf, cause: io::Error },
    /// The file cannot be written.
    #[error("cannot write {path}: {cause}")]
    Write { path: PathBuf, cause: io::Error },
    /// The content is truncated, damaged, foreign or from a newer release.
    #[error("{path} {cause}")]
    Content { path: PathBuf, cause: String },
}

/// What a model file says of itself.
#[derive(Serialize, Deserialize)]
pub(super) struct Header {
    format_version: u32,
    feature_version: u32,
    architecture: Architecture,
    rules: Rules,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    task: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    history: Vec<Vec<f64>>,
    /// The training config, as TOML.
    config: String,
    /// The SHA-256 of the weights and then the optimizer's values, as little-endian floats.
    checksum: String,
    #[serde(default, skip_serializing_if = "Value::is_null")]
    trainer: Value,
}

impl Header {
    pub fn new(model: &Model, extra: &Extra) -> Self {
        Self {
            format_version: format_version(model.task.as_deref()),
            feature_version: model.architecture.feature_version(),
            architecture: model.architecture,
            rules: model.rules,
            task: model.task.clone(),
            history: model.history.to_vec(),
            config: model.config.clone(),
            checksum: checksum(&model.weights, &extra.optimizer),
            trainer: extra.trainer.clone(),
        }
    }

    /// The metadata key and its text.
    pub fn entry(&self) -> (String, String) {
        (HEADER_KEY.into(), serde_json::to_string(self).expect("a header is plain data"))
    }
}

/// What a checkpoint holds beside the model.
#[derive(Debug, Default)]
pub(crate) struct Extra {
    pub optimizer: Vec<f32>,
    pub trainer: Value,
}

pub(crate) fn encode(model: &Model, extra: &Extra) -> Vec<u8> {
    let layers = model.architecture.layers();
    let mut tensors: Vec<_> = (layers.iter().flat_map(|layer| layer.tensors()))
        .map(|(name, shape, range)| (name, shape, to_bytes(&model.weights[range])))
        .collect();
    if !extra.optimizer.is_empty() {
        tensors.push((
            OPTIMIZER_TENSOR.into(),
            vec![extra.optimizer.len()],
            to_bytes(&extra.optimizer),
        ));
    }
    let views = tensors.iter().map(|(name, shape, bytes)| {
        (name, TensorView::new(Dtype::F32, shape.clone(), bytes).expect("shapes match the weights"))
    });
    let metadata = HashMap::from([Header::new(model, extra).entry()]);
    safetensors::serialize(views, Some(metadata)).expect("the tensors are valid")
}

/// Reads a file's bytes. The error continues a sentence that starts with the file's name.
pub(crate) fn decode(bytes: &[u8]) -> Result<(Model, Extra), String> {
    let unreadable = |error| format!("is truncated, or not a safetensors model file ({error})");
    let (_, metadata) = SafeTensors::read_metadata(bytes).map_err(unreadable)?;
    let text = (metadata.metadata().as_ref().and_then(|entries| entries.get(HEADER_KEY)))
        .ok_or("is a safetensors file, but not a model of this program")?;
    let header = parse_header(text)?;
    let file = SafeTensors::deserialize(bytes).map_err(unreadable)?;
    let mut weights = Vec::new();
    for (name, shape, _) in header.architecture.layers().iter().flat_map(|layer| layer.tensors()) {
        let tensor = (file.tensor(&name).ok())
            .filter(|tensor| tensor.dtype() == Dtype::F32 && tensor.shape() == shape)
            .ok_or_else(|| {
                format!("is damaged: it has no float tensor `{name}` of shape {shape:?}")
            })?;
        weights.extend(from_bytes(tensor.data()));
    }
    let optimizer: Vec<f32> = file
        .tensor(OPTIMIZER_TENSOR)
        .map(|tensor| from_bytes(tensor.data()).collect())
        .unwrap_or_default();
    if checksum(&weights, &optimizer) != header.checksum {
        return Err("is damaged: its weights do not match their checksum".into());
    }
    if !weights.iter().all(|weight| weight.is_finite()) {
        return Err("is damaged: some weights are not finite".into());
    }
    let Header { architecture, rules, task, history, config, trainer, .. } = header;
    let model = Model { architecture, rules, task, history: Arc::from(history), weights, config };
    Ok((model, Extra { optimizer, trainer }))
}

fn parse_header(text: &str) -> Result<Header, String> {
    let damaged = |error| format!("has a damaged header: {error}");
    let newer = |field, version: u64, known| {
        format!(
            "comes from a newer release: its {field} is {version}, and this one reads up to \
             {known}; upgrade mkp-rl"
        )
    };
    let fields: Value = serde_json::from_str(text).map_err(damaged)?;
    for (field, known) in
        [("format_version", FORMAT_VERSION), ("feature_version", features::NEWEST_VERSION)]
    {
        if let Some(version) = fields[field].as_u64().filter(|&version| version > known.into()) {
            return Err(newer(field, version, known));
        }
    }
    let header: Header = serde_json::from_value(fields).map_err(damaged)?;
    header.architecture.validate().map_err(|cause| format!("has a damaged header: {cause}"))?;
    let is_item = |item: &Vec<f64>| {
        item.len() == header.history[0].len().max(2) && item.iter().all(|&amount| amount >= 0.0)
    };
    if header.task.is_some() != matches!(header.architecture, Architecture::Shallow { .. })
        || !header.history.iter().all(is_item)
    {
        return Err("has a damaged header: its task, network and history do not agree".into());
    }
    for (field, version, known) in [
        ("format_version", header.format_version, format_version(header.task.as_deref())),
        ("feature_version", header.feature_version, header.architecture.feature_version()),
    ] {
        if version > known {
            return Err(newer(field, version.into(), known));
        }
    }
    Ok(header)
}

/// The lowest version that holds a model of this task.
fn format_version(task: Option<&str>) -> u32 {
    if task.is_some() { FORMAT_VERSION } else { 1 }
}

pub(crate) fn read(path: &Path) -> Result<(Model, Extra), ModelError> {
    let failed = |cause| ModelError::Read { path: path.into(), cause };
    let file = std::fs::File::open(path).map_err(failed)?;
    if file.metadata().map_err(failed)?.len() > MAX_BYTES {
        return Err(failed(io::Error::other("it is over the limit of 1 GiB")));
    }
    let mut bytes = Vec::new();
    file.take(MAX_BYTES).read_to_end(&mut bytes).map_err(failed)?;
    decode(&bytes).map_err(|cause| ModelError::Content { path: path.into(), cause })
}

pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<(), ModelError> {
    crate::atomic_file::write(path, bytes)
        .map_err(|cause| ModelError::Write { path: path.into(), cause })
}

fn checksum(weights: &[f32], optimizer: &[f32]) -> String {
    let digest = Sha256::new().chain_update(to_bytes(weights)).chain_update(to_bytes(optimizer));
    crate::digest::hex(&digest.finalize())
}

pub(super) fn to_bytes(values: &[f32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

fn from_bytes(bytes: &[u8]) -> impl Iterator<Item = f32> + '_ {
    bytes.as_chunks().0.iter().map(|&chunk| f32::from_le_bytes(chunk))
}
