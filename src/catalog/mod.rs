//! Solvers by name, with their parameters as text.
//!
//! ```
//! use mkp_rl::catalog::{self, Parameters};
//! use mkp_rl::problem::Instance;
//! use mkp_rl::solvers::{Options, solve};
//!
//! let swarm = catalog::build("pso", &Parameters::default().with("particles=20"), None)?;
//! let instance = Instance::new(vec![3, 3, 7, 5], vec![9, 7, 6, 1], vec![10, 7])?;
//! assert_eq!(solve(&*swarm, &instance, &Options::default().with_iterations(50))?.profit, 15);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod baselines;
mod entry;
mod error;
mod online;
mod parameters;
mod policy;
mod searches;
mod table;

pub use entry::Entry;
pub use error::CatalogError;
pub use online::online;
pub use parameters::Parameters;
pub use table::{entries, find};

use crate::policy::Model;
use crate::solvers::Solver;

/// The named solver, with its default parameters.
pub fn solver(name: &str) -> Result<Box<dyn Solver>, CatalogError> {
    build(name, &Parameters::default(), None)
}

/// The named solver. Those that [take a model](Entry::takes_model) use the shipped one by default.
pub fn build(
    name: &str,
    parameters: &Parameters,
    model: Option<Model>,
) -> Result<Box<dyn Solver>, CatalogError> {
    let entry = find(name)?;
    if model.is_some() && !entry.takes_model() {
        return Err(CatalogError::TakesNoModel { solver: entry.name });
    }
    if let Some(cause) = model.as_ref().and_then(Model::other_task) {
        return Err(CatalogError::Parameter {
            solver: entry.name,
            cause: format!("the model {cause}"),
        });
    }
    (entry.build)(parameters.of(name)?, model)
        .map_err(|cause| CatalogError::Parameter { solver: entry.name, cause })
}
