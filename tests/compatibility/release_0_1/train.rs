use std::error::Error;
use std::fmt::Debug;
use std::path::PathBuf;
use std::sync::Arc;

use mkp_rl::policy::DeviceError;
use mkp_rl::policy::ModelError;
use mkp_rl::solvers::SolveError;
use mkp_rl::solvers::StopFlag;
use mkp_rl::train::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

const _: fn() = || {
    implements!(Config: Clone + Debug + PartialEq + Send + Sync);
    let _: fn(&str, &[String]) -> Result<Config, TrainError> = Config::from_toml;
    let _: fn(&Config) -> String = Config::to_toml;

    implements!(Event: Copy + Debug + Send + Sync);
    let _ = |inner: &'static Metrics| Event::Metrics(inner);
    let _ = |inner: &'static str| Event::Warning(inner);

    implements!(FamilyResult: Clone + Debug + Send + Serialize + Sync);
    fields!(FamilyResult {
        name: String,
        instances: usize,
        proven: usize,
        policy: f64,
        greedy: f64
    });

    implements!(Metrics: Clone + Debug + DeserializeOwned + Send + Serialize + Sync);
    fields!(Metrics {
        steps: u64, episodes: u64, updates: u64, seconds: f64, progress: f64,
        episode_return: Option<f64>, episode_length: Option<f64>,
        policy_loss: Option<f64>, value_loss: Option<f64>, entropy: Option<f64>,
        explained_variance: Option<f64>, gradient_norm: Option<f64>,
        policy_lag: Option<f64>, learning_rate: f64, steps_per_second: Option<f64>,
        validation_closeness: Option<f64>
    });

    implements!(Run: Clone + Send + Sync);
    fields!(Run { folder: PathBuf, resume: bool, stop: StopFlag, listener: Option<Listener> });
    let _: fn(PathBuf) -> Run = Run::new;

    implements!(Summary: Clone + Debug + Send + Serialize + Sync);
    fields!(Summary {
        finished: bool, steps: u64, episodes: u64, updates: u64, seconds: f64,
        unseen: bool, results: Vec<FamilyResult>
    });

    implements!(TrainError: Error + From<DeviceError> + From<ModelError> + From<SolveError> + Send + Sync);
    let _ = |inner: String| TrainError::Config(inner);
    let _ = |inner: String| TrainError::Instances(inner);
    let _ = |inner: PathBuf| TrainError::Exists(inner);
    let _ = |inner: PathBuf| TrainError::Locked(inner);
    let _ = |path: PathBuf, cause: std::io::Error| TrainError::Io { path, cause };
    let _ = |inner: ModelError| TrainError::Model(inner);
    let _ = |inner: DeviceError| TrainError::Device(inner);
    let _ = |inner: SolveError| TrainError::Validation(inner);
    let _ = |what: &'static str, updates: u64| TrainError::Diverged { what, updates };
    let _ = |worker: usize, message: String| TrainError::WorkerPanicked { worker, message };

    let _ = |alias: Listener| -> Arc<dyn Fn(Event<'_>) + Send + Sync> { alias };
    let _: fn(&Config, &Run) -> Result<Summary, TrainError> = train;
};
