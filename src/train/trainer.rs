//! A run from start to end: set up or resume, train, and test the result.

use std::path::PathBuf;
use std::sync::Arc;

use serde::Serialize;

use super::a3c::initial;
use super::a3c::shared::Shared;
use super::a3c::state::{Counters, State};
use super::a3c::worker::Workers;
use super::config::Source;
use super::instances::Instances;
use super::run::folder::Folder;
use super::supervisor::Supervisor;
use super::validation::Benchmark;
use super::{Config, FamilyResult, Metrics, TrainError};
use crate::policy::Model;
use crate::problem::Instance;
use crate::solvers::StopFlag;
use crate::{atomic_file, formats};

/// Where a run keeps the instances that it was handed in memory.
const GIVEN_INSTANCES: &str = "training-instances.jsonl";
/// The keys that a resumed run cannot change, because its weights and optimizer depend on them.
const FIXED_KEYS: [&str; 5] = ["seed", "init", "network", "environment", "optimizer.kind"];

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
    /// Whether the results are on new instances, and not on those that chose the checkpoint.
    pub unseen: bool,
    /// The best checkpoint's results; none if the run was stopped.
    pub results: Vec<FamilyResult>,
}

/// Trains a policy, and leaves the run in its folder.
///
/// With one worker and a budget in episodes or steps, a seed gives the same weights every time on
/// one machine, however often the run is stopped and resumed.
pub fn train(config: &Config, run: &Run) -> Result<Summary, TrainError> {
    let mut config = config.clone();
    config.0.device.probe()?;
    let given = run.folder.join(GIVEN_INSTANCES);
    if !run.instances.is_empty() {
        config.0.problem = vec![Source { folder: Some(given.clone()), ..Source::default() }];
    }
    let instances = Instances::new(&config.0, &run.instances)?;
    // A wrong config is refused before anything is written.
    let fresh = if run.resume { None } else { Some(begin(&mut config, &instances)?) };
    let folder = Folder::open(&run.folder, run.resume)?;
    let (last, best) = folder.load()?;
    let mut state = match (last, fresh) {
        (Some(last), _) => resume(&mut config, last, &instances)?,
        (None, Some(fresh)) => fresh,
        (None, None) => begin(&mut config, &instances)?,
    };
    state.model.config = config.to_toml();
    if !run.instances.is_empty() {
        let lines: String = run.instances.iter().map(|one| formats::to_json(one) + "\n").collect();
        atomic_file::write(&given, lines.as_bytes()).map_err(TrainError::at(&given))?;
    }
    folder.write_config(&config)?;
    folder.save(&state, best.is_none().then_some(&state))?;

    keep_freed_memory();
    let settings = &config.0;
    let benchmark = |cases| Benchmark::new(cases, settings.validation.reference_seconds, &run.stop);
    let validation = benchmark(instances.validation(settings.validation.instances)?)?;
    let best_closeness =
        best.and_then(|best| best.counters.validated).map(|(_, closeness)| closeness);
    let mut supervisor = Supervisor::new(settings, &folder, run, state.counters.clone());
    let shared = Shared::new(settings, state, best_closeness);
    let workers = Workers { settings, instances: &instances, validation: &validation, shared };
    let counters = supervisor.supervise(&workers, Workers::work)?;

    let finished = counters.spent(&settings.budget) >= 1.0;
    let (mut unseen, mut results) = (false, Vec::new());
    if finished && !run.stop.is_raised() {
        let test = benchmark(instances.test(settings.validation.instances)?)?;
        unseen = !test.is_empty();
        let best = Model::load(&run.folder)?;
        // By the time a run is resumed, its starting model may be gone or replaced.
        let start = initial::given(settings, instances.extent).ok().flatten();
        let start = start.filter(|start| start.architecture == best.architecture);
        results = if unseen { &test } else { &validation }.by_family(best, start)?;
    }
    let Counters { steps, episodes, updates, seconds, .. } = counters;
    Ok(Summary { finished, steps, episodes, updates, seconds, unseen, results })
}

/// glibc hands large freed blocks back to the kernel, so that every update would fault its tensors
/// in again: a quarter of the training time. Freeing one larger block raises that threshold.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(30 << 20)));
}

fn begin(config: &mut Config, instances: &Instances) -> Result<State, TrainError> {
    let model = initial::model(&mut config.0, instances.extent)?;
    initial::check_fit(model.architecture, &config.0, instances.extent)?;
    let moments = vec![0.0; model.weights.len() * config.0.optimizer.kind.moments()];
    Ok(State { model, moments, counters: Counters::default() })
}

fn resume(config: &mut Config, state: State, instances: &Instances) -> Result<State, TrainError> {
    let stored = Config::from_toml(&state.model.config, &[] as &[&str])?;
    if config.0.init.is_some() {
        (config.0.network, config.0.environment) = (stored.0.network.clone(), stored.0.environment);
    }
    config.0.network.hidden = config.0.network.hidden.or(stored.0.network.hidden);
    let is_fixed = |key: &String| FIXED_KEYS.iter().any(|fixed| key.starts_with(fixed));
    if let Some(key) = config.differences(&stored).into_iter().find(is_fixed) {
        return Err(TrainError::Config(format!(
            "`{key}` differs from the checkpoint's, and a resumed run cannot change it; start a new run"
        )));
    }
    if state.moments.len() != state.model.weights.len() * config.0.optimizer.kind.moments() {
        return Err(TrainError::Config(
            "the checkpoint's optimizer state does not match its config".into(),
        ));
    }
    initial::check_fit(state.model.architecture, &config.0, instances.extent)?;
    Ok(state)
}
