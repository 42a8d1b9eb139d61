//! What the searches have in common, so that they can take turns on a thread.

use super::incumbent::Incumbent;
use crate::problem::Random;
use crate::solvers::reference::meter::Meter;
use crate::solvers::single::Limit;

/// A search that works in short steps.
pub(super) trait Search {
    /// Does some work, charges it to the meter, and tells whether there is more to do. Packings
    /// and bounds go to the incumbent.
    fn step(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<bool, Limit>;

    /// Whether enough steps would end in a proof.
    fn can_prove(&self) -> bool {
        false
    }
}
