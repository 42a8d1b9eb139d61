//! The two ways to start a run, what they take, and how a run ends.

use std::path::PathBuf;
use std::sync::Arc;

use serde::Serialize;

use super::config::{BuiltIn, Source};
use super::initial::Shallow;
use super::session::{GIVEN_INSTANCES, Session};
use super::tasks::{offline, online};
use super::{Config, FamilyResult, Metrics, OnlineResult, Task, TrainError};
use crate::problem::Instance;
use crate::solvers::StopFlag;

/// Something that happened during training.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A line was added to the metrics.
    Metrics(&'a Metrics),
    /// Something failed that does not end the run.
    Warning(&'a str),
}

/// Hears of each [`Event`].
pub type Listener = Arc<dyn Fn(Event<'_>) + Send + Sync>;

/// Where and how to run a config.
#[derive(Clone)]
#[non_exhaustive]
pub struct Run {
    /// The folder for the config, the logs and the checkpoints.
    pub folder: PathBuf,
    /// Whether to go on from the folder's last checkpoint. Otherwise a run there is an error.
    pub resume: bool,
    /// Makes the run save and return.
    pub stop: StopFlag,
    /// Hears of progress.
    pub listener: Option<Listener>,
    /// Instances to train on in place of the config's `problem`. They are split like a folder's,
    /// and kept in the run's folder, so that the run can resume without them.
    pub instances: Vec<Instance>,
}

impl Run {
    /// A new run in this folder.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self {
            folder: folder.into(),
            resume: false,
            stop: StopFlag::default(),
            listener: None,
            instances: Vec::new(),
        }
    }
}

/// How a run ended.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// Whether the budget was spent. Otherwise the run was stopped, and can be resumed.
    pub finished: bool,
    /// Environment steps.
    pub steps: u64,
    /// Finished episodes.
    pub episodes: u64,
    /// Updates of the shared model.
    pub updates: u64,
    /// Time spent training.
    pub seconds: f64,
    /// The best checkpoint's score in validation.
    pub validation: Option<f64>,
    /// Whether the results are on new instances, and not on those that chose the checkpoint.
    pub unseen: bool,
    /// The best checkpoint's results with all items known; none if the run was stopped.
    pub results: Vec<FamilyResult>,
    /// Its results on streams, after an online task.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub online: Option<OnlineResult>,
}

/// Trains a policy for the config's `task`, and leaves the run in its folder.
///
/// With one worker and a budget in episodes or steps, a seed gives the same weights every time on
/// one machine, however often the run is stopped and resumed.
pub fn train(config: &Config, run: &Run) -> Result<Summary, TrainError> {
    let mut config = config.clone();
    if !run.instances.is_empty() {
        let folder = Some(run.folder.join(GIVEN_INSTANCES));
        config.0.problem = vec![Source { folder, ..Source::default() }];
    }
    match config.0.built_in() {
        Some(BuiltIn::Offline) => offline::train(config, run),
        Some(BuiltIn::Online(objective)) => online::train(config, run, objective),
        None => Err(TrainError::Config(format!(
            "`task`: `{}` is not built in; choose offline, online or online-bins, or train it from \
             the program that defines it",
            config.0.task.unwrap_or_default()
        ))),
    }
}

/// Trains a policy for a task of your own, as [`train`] does for the built-in ones.
///
/// The task makes its own episodes, so the config has no `problem`, and the run no instances. Load
/// the result with [`Model::load`](crate::policy::Model::load), and play it with an
/// [`Agent`](crate::process::Agent).
pub fn train_task(task: &impl Task, config: &Config, run: &Run) -> Result<Summary, TrainError> {
    if !run.instances.is_empty() {
        return Err(TrainError::Config(
            "a task of your own takes no instances from the run".into(),
        ));
    }
    let (name, width) = (task.name(), task.width());
    let blueprint = Shallow { task: name, width, shipped: None, history: Arc::default() };
    Session::open(config.for_task(name)?, run, &blueprint)?.train(task)
}
