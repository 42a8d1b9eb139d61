//! The flags that say what `mkp eval` measures against.

use std::path::PathBuf;
use std::time::Duration;

use crate::cli::solver_args::seconds;
use crate::eval::{Evaluation, default_cache_folder};
use crate::formats::ReadError;

#[derive(clap::Args)]
#[command(next_help_heading = "Reference")]
pub(super) struct ReferenceArgs {
    /// Seconds per instance for `exact` to prove the optimum
    #[arg(long, value_name = "SECONDS", default_value = "2", value_parser = seconds)]
    reference_limit: Duration,
    /// Do not run `exact`: measure against the best-known values and the best solver
    #[arg(long, conflicts_with = "reference_limit")]
    no_reference: bool,
    /// Published results, in the columns name, best and optionally proven, upper_bound and lower_bound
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
    /// Sets the evaluation's reference, its cache and its best-known values.
    pub fn apply(&self, evaluation: &mut Evaluation) -> Result<(), ReadError> {
        evaluation.reference_limit = (!self.no_reference).then_some(self.reference_limit);
        evaluation.cache =
            self.cache.clone().or_else(default_cache_folder).filter(|_| !self.no_cache);
        self.best_known.iter().try_for_each(|path| evaluation.best_known.add_file(path))
    }
}
