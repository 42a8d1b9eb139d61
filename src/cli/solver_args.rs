//! The flags that every command which runs solvers shares.

use std::path::PathBuf;
use std::time::Duration;

use super::terminal;
use crate::catalog::{CatalogError, Parameters};
use crate::solvers::Options;

#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Search")]
pub(super) struct SolverArgs {
    /// Stop after this many seconds per instance; fractions are allowed
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
    /// Stop a search after this many iterations
    #[arg(long, value_name = "N")]
    pub iterations: Option<u64>,
    /// Megabytes allowed for search tables [default: 2048]
    #[arg(long, value_name = "MB", value_parser = clap::value_parser!(u32).range(1..))]
    pub memory_limit: Option<u32>,
    /// The seed of all random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// The most threads to use [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Set a solver's parameter, as SOLVER.KEY=VALUE or KEY=VALUE; `mkp solvers` lists them
    #[arg(long, value_name = "KEY=VALUE")]
    pub set: Vec<String>,
    /// A TOML file of solver parameters, with one section per solver
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
}

impl SolverArgs {
    /// The options of one solve. Ctrl-C stops it.
    pub fn options(&self) -> Options {
        let defaults = Options::default();
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Options {
            seed: self.seed,
            threads: self.threads.map_or(cores, usize::from),
            time_limit: self.time_limit,
            iterations: self.iterations,
            memory_limit: self
                .memory_limit
                .map_or(defaults.memory_limit, |mb| (mb as usize).saturating_mul(1 << 20)),
            stop: terminal::stop_flag(),
            ..defaults
        }
    }

    /// The file's parameters, and then those of `--set`.
    pub fn parameters(&self) -> Result<Parameters, CatalogError> {
        let file = self.config.as_ref().map(Parameters::read).transpose()?.unwrap_or_default();
        Ok(self.set.iter().fold(file, Parameters::with))
    }
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("expected a number of seconds, zero or more")
}
