//! Training on asynchronous workers by A3C, PPO or an evolution strategy, from a config into a run
//! folder. [`train`] runs the built-in tasks, and [`train_task`] one of your own.
//!
//! ```
//! use mkp_rl::policy::Model;
//! use mkp_rl::train::{Config, Run, train};
//!
//! let folder = tempfile::tempdir()?;
//! let config = Config::from_toml("[budget]\nepisodes = 100", &["validation.instances=10"])?;
//! let summary = train(&config, &Run::new(folder.path()))?;
//! assert!(summary.episodes >= 100);
//! Model::load(folder.path())?.save(folder.path().join("policy.safetensors"))?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod algorithms;
mod config;
mod error;
mod initial;
mod rollout;
pub(crate) mod run;
mod session;
mod task;
mod tasks;
mod trainer;
mod workers;

pub use config::Config;
pub use error::TrainError;
use rand::SeedableRng;
pub use run::metrics::Metrics;
pub use task::Task;
pub use tasks::{FamilyResult, OnlineResult};
pub use trainer::{Event, Listener, Run, Summary, train, train_task};

use crate::problem::{Random, stream_seed};

/// The uses of a run's seed. Each has random streams of its own, which no evaluation suite shares.
#[derive(Clone, Copy)]
enum Stream {
    Weights = 1,
    Instances,
    Episodes,
    Actions,
    Validation,
    Test,
    Minibatches,
}

impl Stream {
    const INDEX_BITS: u32 = 48;

    /// The seed number `index` of a worker, in the run with this `seed`.
    fn seed(self, seed: u64, worker: usize, index: u64) -> u64 {
        stream_seed(seed, (self as u64) << 60 | (worker as u64) << Self::INDEX_BITS | index)
    }

    /// The `index` that [`seed`](Self::seed) made `derived` from.
    fn index_of(seed: u64, derived: u64) -> u64 {
        derived.wrapping_sub(stream_seed(seed, 0)) % (1 << Self::INDEX_BITS)
    }

    fn random(self, seed: u64, worker: usize, index: u64) -> Random {
        Random::seed_from_u64(self.seed(seed, worker, index))
    }
}
