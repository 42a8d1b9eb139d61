//! Why an instance has no episode.

use crate::problem::{Instance, Objective};

/// What an instance asks for that the decision process cannot honour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EnvError {
    /// The instance has constraints beside its capacities.
    #[error("an episode cannot honour the instance's rules; remove them, or use a solver")]
    Constraints,
    /// The instance minimises knapsacks or cost.
    #[error("an episode maximises profit, and the instance has another objective; use a solver")]
    Objective,
}

impl EnvError {
    pub(crate) fn check(instance: &Instance) -> Result<(), Self> {
        if instance.objective() != Objective::Profit {
            Err(Self::Objective)
        } else if !instance.constraints().is_empty() {
            Err(Self::Constraints)
        } else {
            Ok(())
        }
    }
}
