use std::error::Error;
use std::fmt::Debug;
use std::fmt::Display;
use std::path::PathBuf;

use clap::ValueEnum;
use mkp_rl::policy::*;
use mkp_rl::solvers::Solver;
use serde::Serialize;
use serde::de::DeserializeOwned;

const _: fn() = || {
    implements!(Decoding: Copy + Debug + Default + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _ = [Decoding::Greedy, Decoding::Sample, Decoding::Beam];

    implements!(Device: Copy + Debug + Default + DeserializeOwned + Display + Eq + Send + Serialize + Sync + ValueEnum);
    let _ = [Device::Cpu, Device::Ndarray, Device::Gpu];

    implements!(DeviceError: Clone + Error + Send + Sync);
    let _ = |inner: Device| DeviceError::NotBuilt(inner);
    let _ = |inner: String| DeviceError::Backend(inner);
    let _ = [DeviceError::NoAdapter];

    implements!(Model: Clone + Debug + PartialEq + Send + Sync);
    let _: fn(PathBuf) -> Result<Model, ModelError> = Model::load;
    let _: fn(&Model, PathBuf) -> Result<(), ModelError> = Model::save;
    let _: fn(&Model, PathBuf) -> Result<(), ModelError> = Model::save_onnx;
    let _: fn(&Model) -> &str = Model::training_config;

    implements!(ModelError: Error + Send + Sync);
    let _ = |path: PathBuf, cause: std::io::Error| ModelError::Read { path, cause };
    let _ = |path: PathBuf, cause: std::io::Error| ModelError::Write { path, cause };
    let _ = |path: PathBuf, cause: String| ModelError::Content { path, cause };

    implements!(Policy: Clone + Debug + Solver);
    let _: fn(Model) -> Policy = Policy::new;
    let _: fn() -> Policy = Policy::shipped;
    let _: fn(Policy, Decoding) -> Policy = Policy::with_decoding;
    let _: fn(Policy, Device) -> Result<Policy, DeviceError> = Policy::on_device;
};
