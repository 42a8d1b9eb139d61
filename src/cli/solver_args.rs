//! The flags that every command which runs solvers shares.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use toml::{Table, Value};

use super::{catalog, terminal};
use crate::solvers::{Options, Solver};
use crate::{formats, settings};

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

    /// The named solver with its parameters. A key without a solver's name must be one of its own.
    pub fn solver(&self, name: &str, model: Option<&Path>) -> Result<Box<dyn Solver>> {
        let entry = catalog::find(name)?;
        let mut sections = match &self.config {
            Some(path) => read_config(path)?,
            None => Table::new(),
        };
        for assignment in &self.set {
            let full = match addressee(assignment) {
                Some(_) => assignment.clone(),
                None => format!("{name}.{assignment}"),
            };
            settings::apply_override(&mut sections, &full).map_err(|cause| anyhow!(cause))?;
        }
        let mut parameters = Table::new();
        for (section, value) in sections {
            catalog::find(&section)?;
            match value {
                Value::Table(table) if section == name => parameters = table,
                Value::Table(_) => {}
                _ => bail!("`{section}` must be a section of parameters, as in [{section}]"),
            }
        }
        entry.build(parameters, model)
    }
}

/// The solver that an assignment names, as `pso.particles=20` does.
pub(super) fn addressee(assignment: &str) -> Option<&str> {
    let (section, _) = assignment.split('=').next()?.split_once('.')?;
    catalog::find(section).is_ok().then_some(section)
}

fn read_config(path: &Path) -> Result<Table> {
    formats::read_text(path)?.parse().with_context(|| path.display().to_string())
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("expected a number of seconds, zero or more")
}
