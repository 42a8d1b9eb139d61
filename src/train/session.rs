//! One sitting of a run, whatever its task: set up or resume, then train.

use super::initial::Blueprint;
use super::run::folder::Folder;
use super::task::AnyTask;
use super::workers::{Counters, Shared, State, Supervisor, Team};
use super::{Config, Run, Summary, TrainError, algorithms};
use crate::policy::Model;
use crate::{atomic_file, formats};

/// Where a run keeps the instances that it was handed in memory.
pub const GIVEN_INSTANCES: &str = "training-instances.jsonl";
/// The keys that a resumed run cannot change, because its weights and optimizer depend on them.
const FIXED_KEYS: [&str; 8] =
    ["task", "algorithm", "seed", "init", "network", "environment", "online", "optimizer.kind"];

pub struct Session<'a> {
    /// The config, with what the model brings written in.
    pub config: Config,
    run: &'a Run,
    folder: Folder,
    state: State,
    best_score: Option<f64>,
}

impl<'a> Session<'a> {
    /// Takes the run's folder, and leaves a checkpoint in it.
    pub fn open(
        mut config: Config,
        run: &'a Run,
        blueprint: &dyn Blueprint,
    ) -> Result<Self, TrainError> {
        config.0.device.probe()?;
        // A wrong config is refused before anything is written.
        let fresh = if run.resume { None } else { Some(begin(&mut config, blueprint)?) };
        let folder = Folder::open(&run.folder, run.resume)?;
        let (last, best) = folder.load()?;
        let mut state = match (last, fresh) {
            (Some(last), _) => resume(&mut config, last, blueprint)?,
            (None, Some(fresh)) => fresh,
            (None, None) => begin(&mut config, blueprint)?,
        };
        state.model.config = config.to_toml();
        if !run.instances.is_empty() {
            let path = run.folder.join(GIVEN_INSTANCES);
            let lines = run.instances.iter().map(|one| formats::to_json(one) + "\n");
            atomic_file::write(&path, lines.collect::<String>().as_bytes())
                .map_err(TrainError::at(&path))?;
        }
        folder.write_config(&config)?;
        folder.save(&state, best.is_none().then_some(&state))?;
        let best_score = best.and_then(|best| best.counters.validated).map(|(_, score)| score);
        Ok(Self { config, run, folder, state, best_score })
    }

    /// The model as this sitting found it.
    pub fn model(&self) -> &Model {
        &self.state.model
    }

    /// Trains until the budget is spent or the run is stopped. The summary has no results yet.
    pub fn train(&self, task: &dyn AnyTask) -> Result<Summary, TrainError> {
        keep_freed_memory();
        let settings = &self.config.0;
        let shared = Shared::new(settings, self.state.clone(), self.best_score);
        let team = Team { settings, task, shared };
        let mut supervisor =
            Supervisor::new(settings, &self.folder, self.run, self.state.counters.totals());
        let counters = supervisor.supervise(&team, &algorithms::work)?;
        let Counters { steps, episodes, updates, seconds, .. } = counters;
        Ok(Summary {
            finished: counters.spent(&settings.budget) >= 1.0,
            steps,
            episodes,
            updates,
            seconds,
            validation: team.shared.best_score(),
            unseen: false,
            results: Vec::new(),
            online: None,
        })
    }

    /// The best checkpoint, if the run is over and is to be tested.
    pub fn best(&self, summary: &Summary) -> Result<Option<Model>, TrainError> {
        let is_over = summary.finished && !self.run.stop.is_raised();
        Ok(is_over.then(|| Model::load(&self.run.folder)).transpose()?)
    }
}

/// glibc hands large freed blocks back to the kernel, so that every update would fault its tensors
/// in again: a quarter of the training time. Freeing one larger block raises that threshold.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(30 << 20)));
}

fn begin(config: &mut Config, blueprint: &dyn Blueprint) -> Result<State, TrainError> {
    let model = blueprint.first_model(&mut config.0)?;
    blueprint.admit(&model, &config.0)?;
    let moments = vec![0.0; model.weights.len() * config.0.optimizer.kind.moments()];
    Ok(State { model, moments, counters: Counters::default() })
}

fn resume(
    config: &mut Config,
    state: State,
    blueprint: &dyn Blueprint,
) -> Result<State, TrainError> {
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
    blueprint.admit(&state.model, &config.0)?;
    Ok(state)
}
