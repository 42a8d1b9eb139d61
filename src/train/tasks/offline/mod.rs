//! The task of Sur et al.: packing with all items known.

mod benchmark;
mod blueprint;

pub use benchmark::FamilyResult;

use self::benchmark::Benchmark;
use super::instances::Instances;
use crate::env::{Env, EnvError, Rules};
use crate::policy::Model;
use crate::policy::architecture::Architecture;
use crate::process::{Process, Rows, Status};
use crate::train::session::Session;
use crate::train::{Config, Run, Summary, Task, TrainError};

pub fn train(config: Config, run: &Run) -> Result<Summary, TrainError> {
    let admit = |instance: &_| EnvError::check(instance).map_err(|error| error.to_string());
    let instances = &Instances::new(&config.0, &run.instances, &Default::default(), &admit)?;
    let session = Session::open(config, run, &instances.extent)?;
    let (settings, Model { architecture, rules, .. }) = (&session.config.0, session.model());
    let benchmark = |cases| Benchmark::new(cases, settings.validation.reference_seconds, &run.stop);
    let validation = &benchmark(instances.validation(settings.validation.instances)?)?;
    let task = Offline { instances, validation, architecture: *architecture, rules: *rules };

    let mut summary = session.train(&task)?;
    if let Some(best) = session.best(&summary)? {
        let test = &benchmark(instances.test(settings.validation.instances)?)?;
        summary.unseen = !test.is_empty();
        // By the time a run is resumed, its starting model may be gone or replaced.
        let start = instances.extent.given(settings).ok().flatten();
        let start = start.filter(|start| start.architecture == best.architecture);
        summary.results = if summary.unseen { test } else { validation }.by_family(best, start)?;
    }
    Ok(summary)
}

struct Offline<'a> {
    instances: &'a Instances,
    validation: &'a Benchmark,
    architecture: Architecture,
    rules: Rules,
}

impl Task for Offline<'_> {
    fn name(&self) -> &str {
        "offline"
    }

    fn width(&self) -> usize {
        self.architecture.input_width()
    }

    fn start(&self, seed: u64) -> Result<impl Process + Clone, TrainError> {
        Ok(Episode {
            env: Env::new(&self.instances.training(seed)?, self.rules),
            ranks: Vec::new(),
            has_estimate: matches!(self.architecture, Architecture::Scoring { .. }),
        })
    }

    fn validate(&self, model: &Model, _: &[u64]) -> Result<f64, TrainError> {
        self.validation.closeness(model)
    }
}

#[derive(Clone)]
struct Episode {
    env: Env,
    /// The item behind each choice of the last description.
    ranks: Vec<Option<usize>>,
    /// The paper's critic learns the whole return.
    has_estimate: bool,
}

impl Process for Episode {
    /// An agent that is stopped for wasting its actions has forfeited the rest.
    fn status(&self) -> Status {
        if self.env.is_done() { Status::Ended } else { Status::Running }
    }

    fn describe(&mut self, rows: &mut Rows) {
        self.ranks.clear();
        self.ranks.extend(rows.batch.write(&mut self.env).iter().map(|choice| choice.rank));
    }

    fn choose(&mut self, choice: usize) -> f32 {
        self.env.choose(self.ranks[choice]).reward
    }

    fn estimate(&self) -> f32 {
        if self.has_estimate { self.env.reward_bound() } else { 0.0 }
    }
}
