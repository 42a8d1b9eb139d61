//! The built-in tasks, and the instances that a config gives them.

mod instances;
pub mod offline;
pub mod online;

pub use offline::FamilyResult;
pub use online::OnlineResult;
use rayon::prelude::*;

use super::TrainError;

/// Maps on threads of its own, as rayon's global pool does not survive a fork.
fn map_in_parallel<T: Send, U: Send>(
    values: Vec<T>,
    map: impl Fn(T) -> Result<U, TrainError> + Send + Sync,
) -> Result<Vec<U>, TrainError> {
    let pool = rayon::ThreadPoolBuilder::new().build();
    let pool =
        pool.map_err(|error| TrainError::Config(format!("cannot start threads: {error}")))?;
    pool.install(|| values.into_par_iter().with_max_len(1).map(map).collect())
}
