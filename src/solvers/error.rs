//! The ways in which a solve ends without a packing.

use super::Status;
use crate::problem::{Infeasible, Instance};

/// Why a solve gave no packing.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the fields")]
pub enum SolveError {
    /// It is proven that no packing meets the rules.
    #[error("no packing is possible: {cause}")]
    Impossible { cause: String },
    /// The solver found no packing that meets the rules, but one may exist.
    #[error("no packing was found, though one may exist: {reason}")]
    NotFound { reason: String },
    /// The solver does not handle this kind of instance.
    #[error("`{solver}` {reason}")]
    Unsupported { solver: String, reason: String },
    /// One of the solver's parameters is out of range.
    #[error("`{solver}`: {reason}")]
    Parameter { solver: String, reason: String },
    /// The device or backend under the solver failed.
    #[error("`{solver}` failed: {reason}")]
    Failed { solver: String, reason: String },
    /// The solver has a bug: the checker refused its packing.
    #[error("`{solver}` returned an infeasible packing, which is a bug: {cause}")]
    Infeasible { solver: String, cause: Infeasible },
    /// The solver has a bug: its packing beats its bound.
    #[error("`{solver}` returned the profit {profit} with the bound {bound}, which is a bug")]
    InvalidBound { solver: String, profit: i64, bound: i64 },
    /// The solver has a bug: its packing beats its lower bound.
    #[error("`{solver}` returned the value {value} with the lower bound {bound}, which is a bug")]
    InvalidLowerBound { solver: String, value: i64, bound: i64 },
}

impl SolveError {
    /// [`Status::Infeasible`] or [`Status::Unknown`] if this is an answer about the instance, and
    /// `None` if it is a fault.
    pub fn status(&self) -> Option<Status> {
        match self {
            Self::Impossible { .. } => Some(Status::Infeasible),
            Self::NotFound { .. } => Some(Status::Unknown),
            _ => None,
        }
    }

    /// Refuses an instance with a kerf, with classes, or with the load as its objective.
    pub(crate) fn refuse_extension(solver: &str, instance: &Instance) -> Result<(), Self> {
        let Some(extension) = instance.extension() else { return Ok(()) };
        let reason = format!("cannot solve an instance with {extension}; use `auto` or `exact`");
        Err(Self::Unsupported { solver: solver.into(), reason })
    }

    /// Refuses an instance with rules, or with another objective than profit.
    pub(crate) fn require_plain(solver: &str, instance: &Instance) -> Result<(), Self> {
        if instance.is_plain() {
            return Ok(());
        }
        Self::refuse_extension(solver, instance)?;
        let lack = if instance.objective().minimizes() {
            "only maximizes profit, and cannot minimize knapsacks or cost"
        } else {
            "cannot keep rules, and this instance has some"
        };
        let reason = format!("{lack}; use `auto`, `exact` or `policy`");
        Err(Self::Unsupported { solver: solver.into(), reason })
    }

    /// Refuses an instance that has several resources or is not plain.
    pub(crate) fn require_one_resource(solver: &str, instance: &Instance) -> Result<(), Self> {
        Self::require_plain(solver, instance)?;
        match instance.resources().len() {
            1 => Ok(()),
            count => Err(Self::Unsupported {
                solver: solver.into(),
                reason: format!(
                    "handles one resource only, and this instance has {count}; use `auto`"
                ),
            }),
        }
    }
}
