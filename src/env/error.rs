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
    /// The instance has a kerf.
    #[error("an episode cannot honour the instance's kerf; remove it, or use a solver")]
    Kerf,
    /// The instance has classes.
    #[error("an episode cannot honour the instance's classes; remove them, or use a solver")]
    Classes,
    /// The instance minimises the load.
    #[error("an episode maximises profit, and the instance minimises the load; use a solver")]
    Load,
}

impl EnvError {
    pub(crate) fn check(instance: &Instance) -> Result<(), Self> {
        if instance.objective() == Objective::Load {
            Err(Self::Load)
        } else if instance.objective() != Objective::Profit {
            Err(Self::Objective)
        } else if !instance.stated_rules().is_empty() {
            Err(Self::Constraints)
        } else if instance.kerf() > 0 {
            Err(Self::Kerf)
        } else if instance.has_classes() {
            Err(Self::Classes)
        } else {
            Ok(())
        }
    }
}
