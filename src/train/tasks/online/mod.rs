//! The online tasks: placing items as they arrive, for profit or into the fewest knapsacks.

mod result;
mod streams;

use std::time::Duration;

use rand::SeedableRng;
pub use result::OnlineResult;

use self::streams::Streams;
use crate::online::History;
use crate::policy::Model;
use crate::problem::{Objective, Random};
use crate::process::{Agent, Process};
use crate::solvers::Options;
use crate::train::initial::Shallow;
use crate::train::session::Session;
use crate::train::{Config, Run, Summary, Task, TrainError};

/// Long streams need fewer for the same precision, and all of them would take the whole budget.
const MAX_VALIDATION_ITEMS: usize = 400_000;

pub fn train(config: Config, run: &Run, objective: Objective) -> Result<Summary, TrainError> {
    let streams = &Streams::new(&config.0, &run.instances, objective)?;
    let blueprint = Shallow {
        task: streams.job.name(),
        width: streams.job.width(),
        shipped: Some(streams.job.shipped()),
        history: streams.history(&config.0)?.0,
    };
    let session = Session::open(config, run, &blueprint)?;
    let history = History(session.model().history.clone());
    let mut summary = session.train(&Arrivals { streams, history })?;
    if let Some(best) = session.best(&summary)? {
        let settings = &session.config.0;
        let limit = Duration::from_secs_f64(settings.validation.reference_seconds);
        let options =
            Options { stop: run.stop.clone(), ..Options::default() }.with_time_limit(limit);
        let (test, unseen) = streams.test(settings)?;
        (summary.online, summary.unseen) =
            (Some(OnlineResult::new(streams.job, best, test, &options)?), unseen);
    }
    Ok(summary)
}

struct Arrivals<'a> {
    streams: &'a Streams,
    /// What the model keeps.
    history: History,
}

impl Task for Arrivals<'_> {
    fn name(&self) -> &str {
        self.streams.job.name()
    }

    fn width(&self) -> usize {
        self.streams.job.width()
    }

    fn start(&self, seed: u64) -> Result<impl Process + Clone, TrainError> {
        let (origin, mut rng) = self.streams.instances.origin(seed);
        self.streams.episode(&origin, &self.history, &mut rng)
    }

    /// The mean of [`Streams::percent_of_bound`]. Held-out streams take turns, in their own order
    /// and then in others.
    fn validate(&self, model: &Model, seeds: &[u64]) -> Result<f64, TrainError> {
        let (mut agent, mut total, mut count, mut items) = (Agent::new(model), 0.0, 0.0, 0);
        for (index, &seed) in seeds.iter().enumerate() {
            if items >= MAX_VALIDATION_ITEMS {
                break;
            }
            let rng = &mut Random::seed_from_u64(seed);
            let mut episode = self.streams.validation(index, &self.history, rng)?;
            agent.play(&mut episode)?;
            total += self.streams.percent_of_bound(&episode)?;
            (count, items) = (count + 1.0, items + episode.order.len());
        }
        Ok(total / count)
    }
}
