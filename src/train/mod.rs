//! Training by asynchronous advantage actor-critic (A3C), from a config into a run folder.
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

mod a3c;
mod config;
mod error;
mod instances;
pub(crate) mod run;
mod supervisor;
mod trainer;
mod validation;

pub use config::Config;
pub use error::TrainError;
pub use run::metrics::Metrics;
pub use trainer::{Event, Listener, Run, Summary, train};
pub use validation::FamilyResult;

/// The uses of a run's seed. Each has random streams of its own, which no evaluation suite shares.
#[derive(Clone, Copy)]
enum Stream {
    Weights = 1,
    Instances,
    Episodes,
    Actions,
    Validation,
    Test,
}

impl Stream {
    /// The generator number `index` of a worker.
    fn random(self, seed: u64, worker: usize, index: u64) -> crate::problem::Random {
        crate::problem::random(seed, (self as u64) << 60 | (worker as u64) << 48 | index)
    }
}
