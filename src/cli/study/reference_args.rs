//! The flags that say what `mkp eval` measures against.

use std::env;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};

use crate::cli::solver_args::seconds;
use crate::eval::{BestKnown, Cache, ReferenceSolver};
use crate::formats;
use crate::solvers::{Exact, Options};

/// Names the cache's folder, or is [`OFF`].
pub(super) const CACHE_VARIABLE: &str = "MKP_CACHE";
pub(super) const OFF: &str = "off";

#[derive(clap::Args)]
#[command(next_help_heading = "Reference")]
pub(super) struct ReferenceArgs {
    /// Seconds per instance for `exact` to prove the optimum
    #[arg(long, value_name = "SECONDS", default_value = "2", value_parser = seconds)]
    reference_limit: Duration,
    /// Do not run `exact`: measure against the best-known values and the best solver
    #[arg(long, conflicts_with = "reference_limit")]
    no_reference: bool,
    /// Published results, in the columns name, best and optionally proven and upper_bound
    #[arg(long, value_name = "CSV")]
    pub best_known: Vec<PathBuf>,
    /// Where references are cached [default: $MKP_CACHE, else mkp-rl in the user's cache folder]
    #[arg(long, value_name = "DIR")]
    cache: Option<PathBuf>,
    /// Neither read nor write the cache, as with MKP_CACHE=off
    #[arg(long, conflicts_with = "cache")]
    no_cache: bool,
}

impl ReferenceArgs {
    /// The reference solver, with the threads, memory and stop flag of `options`.
    pub fn solver(&self, options: &Options) -> Option<ReferenceSolver> {
        let time_limit = Some(self.reference_limit);
        (!self.no_reference).then(|| ReferenceSolver {
            solver: Box::<Exact>::default(),
            options: Options { time_limit, iterations: None, seed: 0, ..options.clone() },
            cache: self.cache_folder().map(|folder| Cache::new(&folder)),
        })
    }

    pub fn read_best_known(&self) -> Result<BestKnown> {
        let mut best_known = BestKnown::default();
        for path in &self.best_known {
            let text = formats::read_text(path)?;
            best_known.read(&text).with_context(|| path.display().to_string())?;
        }
        Ok(best_known)
    }

    fn cache_folder(&self) -> Option<PathBuf> {
        match (&self.cache, variable(CACHE_VARIABLE)) {
            _ if self.no_cache => None,
            (Some(folder), _) => Some(folder.clone()),
            (None, Some(folder)) => (folder.as_os_str() != OFF).then_some(folder),
            (None, None) => Some(user_cache_folder()?.join("mkp-rl")),
        }
    }
}

pub(super) fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

fn user_cache_folder() -> Option<PathBuf> {
    variable("XDG_CACHE_HOME").or_else(|| match env::consts::OS {
        "windows" => variable("LOCALAPPDATA"),
        "macos" => Some(env::home_dir()?.join("Library/Caches")),
        _ => Some(env::home_dir()?.join(".cache")),
    })
}
