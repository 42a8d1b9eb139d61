//! What a search offers the scheduler, and what it is built from.

use std::sync::Arc;

use super::incumbent::Incumbent;
use super::lagrangian::Prices;
use super::meter::Meter;
use super::tree::proof::Proof;
use crate::problem::{Instance, Random};
use crate::solvers::Context;
use crate::solvers::single::Limit;

/// A search that works in short steps, so that several can share a thread.
pub(super) trait Search {
    /// Works for a few milliseconds at most, and charges that to the meter. Packings and bounds go
    /// to the incumbent. An error ends the work of the whole thread.
    fn step(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Step, Limit>;

    /// Whether enough further steps would lower the bound, or meet it.
    fn can_prove(&self, _incumbent: &Incumbent) -> bool {
        false
    }
}

/// How a step went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    Worked,
    /// There is nothing to do now, but there may be later.
    Idle,
    /// The search is over, or out of memory, and is dropped.
    Finished,
}

/// One thread's view of a solve.
#[derive(Clone, Copy)]
pub(super) struct Worker<'a> {
    /// From 0 to below `context.threads`. Worker 0 ends the solve when it stops.
    pub index: usize,
    /// The reduced instance.
    pub instance: &'a Instance,
    pub incumbent: &'a Incumbent<'a>,
    pub prices: &'a Prices,
    /// Each item's profit above its price.
    pub surplus: &'a [f64],
    /// For the trees that work on one proof together.
    pub proof: &'a Arc<Proof>,
    /// Whether a search may use a learnt model.
    pub learnt: bool,
    pub context: &'a Context,
}
