//! What a search offers the scheduler.

use super::incumbent::Incumbent;
use super::meter::{Limit, Meter};
use crate::problem::{Random, Solution};

/// A search that works in short steps, so that several can share a thread. `P` is the form of its
/// packings.
pub(crate) trait Search<P = Solution> {
    /// What the statistics and the docs call the work of its next step.
    fn name(&self) -> &'static str;

    /// Works for a few milliseconds at most, and charges that to the meter. Packings and bounds go
    /// to the incumbent. An error ends the work of the whole thread.
    fn step(
        &mut self,
        incumbent: &Incumbent<P>,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Step, Limit>;

    /// Whether enough further steps would lower the bound, or meet it.
    fn can_prove(&self, _incumbent: &Incumbent<P>) -> bool {
        false
    }
}

/// How a step went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Worked,
    /// There is nothing to do now, but there may be later.
    Idle,
    /// The search is over, or out of memory, and is dropped.
    Finished,
}
