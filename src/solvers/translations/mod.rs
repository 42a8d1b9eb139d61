//! Jobs that become instances of the kinds that the solvers know.
//!
//! | Job | Becomes |
//! | --- | --- |
//! | A [`kerf`] | One instance, with the kerf added to each weight and capacity |
//! | [`classes`] | An instance for each class, and more where those compete for knapsacks |
//! | The least [load](super::load) | A packing for each load that is tried |

pub(super) mod classes;
pub(super) mod kerf;

use super::{Context, Found, SolveError, Solver, load};
use crate::problem::{Instance, Objective};

/// Solves an instance with a kerf, classes or the load as its objective, by asking `solver` about
/// instances with one of them less.
pub(super) fn search(
    solver: &dyn Solver,
    instance: &Instance,
    context: &Context,
) -> Result<Found, SolveError> {
    if instance.objective() == Objective::Load {
        load::search(solver, instance, context)
    } else if instance.kerf() > 0 {
        solver.search(&kerf::absorbed(instance), context)
    } else {
        classes::search(solver, instance, context).map_err(|error| match error {
            // The classes know only the copies that the instance lists, and more might do.
            SolveError::Impossible { cause } if instance.supply().is_rationed() => {
                SolveError::NotFound { reason: cause }
            }
            error => error,
        })
    }
}
