//! Branch and price over the patterns that a knapsack can hold.
//!
//! The pattern bound is usually within a few units of the optimum, while good packings are hard to
//! come by. So the proof works downwards: it asks for a packing that meets the bound, which lets it
//! decide most items at once, and lowers the bound each time there is none. Short randomised dives
//! look for packings meanwhile. Branching on whether an item is chosen follows Lalonde, Côté and
//! Gendron (2022); they price the pooled knapsack in the master problem, while we solve it at each
//! node and limit every pattern's waste by it.

mod bound;
mod branching;
mod depth_first;
mod domain;
mod fractional;
mod generation;
mod master;
mod model;
mod node;
mod pricing;
mod proof;
mod pseudo_costs;
mod scale;
#[cfg(test)]
mod tests;
mod workspace;

use std::sync::Arc;

use rand::RngExt;

use self::branching::Branching;
use self::depth_first::DepthFirst;
use self::model::PatternModel;
use self::node::{Node, Status};
pub(super) use self::proof::Proof;
use self::workspace::Workspace;
use super::engine::{Incumbent, Limit, Meter, Search, Step};
use super::lp::prices::Prices;
use crate::problem::{Instance, Random};

/// The nodes that a dive gets for each knapsack.
const DIVE_NODES: usize = 4;
/// The branchings after which the proof gives up placing the chosen items, and postpones the node.
const PROOF_DIVE_LENGTH: usize = 100;

/// The searches on one instance. Each call does a short step.
pub(super) struct Tree<'a> {
    space: Workspace<'a>,
    root: Node,
    rooted: bool,
    proof: Arc<Proof>,
    /// This thread's part of the proof.
    part: Option<DepthFirst>,
    dive: Option<DepthFirst>,
    dives: usize,
    proof_dive_length: usize,
    knapsacks: usize,
    /// The part of the work that goes to the proof, and how far it is ahead of that.
    proof_share: f64,
    proof_lead: f64,
}

impl<'a> Tree<'a> {
    /// The tree of a reduced instance, unless that is too large.
    pub fn new(
        instance: &Instance,
        prices: &Prices,
        incumbent: &'a Incumbent<'a>,
        memory: usize,
        rng: Random,
    ) -> Option<Self> {
        let model = PatternModel::new(instance, prices, memory)?;
        Some(Self {
            root: Node::root(&model, &prices.items),
            space: Workspace::new(model, incumbent, rng),
            rooted: false,
            proof: Arc::default(),
            part: None,
            dive: None,
            dives: 0,
            proof_dive_length: PROOF_DIVE_LENGTH,
            knapsacks: instance.knapsack_count(),
            proof_share: 1.0,
            proof_lead: 0.0,
        })
    }

    /// Divides the steps between the proof and the dives in this ratio.
    pub fn with_shares(self, proof: f64, dives: f64) -> Self {
        Self { proof_share: proof / (proof + dives), ..self }
    }

    /// Works on one proof with the other threads' trees, which must be made from the same instance,
    /// prices and memory.
    pub fn sharing(self, proof: &Arc<Proof>) -> Self {
        Self { proof: Arc::clone(proof), ..self }
    }

    /// Whether pricing is a look-up in a table. If not, it is slow on long patterns.
    pub fn prices_quickly(&self) -> bool {
        self.space.model.has_exact_table()
    }

    /// Works towards a proof.
    pub fn prove(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        if !self.rooted {
            return self.solve_root(meter);
        }
        let incumbent = self.space.incumbent;
        if self.part.is_none() {
            let least_stride = (self.space.model.scale.unit / 2_000.0).max(1.0);
            let claimed = self.proof.claim(&self.root, least_stride, incumbent)?;
            self.part =
                claimed.map(|(node, to)| DepthFirst::proof(node, to, self.proof_dive_length));
        }
        let Some(part) = &mut self.part else { return self.dive(meter) };
        if part.step(&mut self.space, meter)? {
            self.proof.close(part.branched, incumbent);
            self.part = None;
        } else {
            self.proof.share(|| part.split_off());
        }
        Ok(())
    }

    /// Looks for a better packing.
    pub fn dive(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        if !self.rooted {
            return self.solve_root(meter);
        }
        let Workspace { incumbent, rng, .. } = &mut self.space;
        let search = self.dive.get_or_insert_with(|| {
            self.dives += 1;
            let (profit, bound) = (incumbent.profit(), incumbent.bound());
            let ambition =
                if self.dives == 1 { 0.0 } else { rng.random_range(-0.5..1.5_f64).clamp(0.0, 1.0) };
            let target = profit + 1 + ((bound - profit - 1) as f64 * ambition) as i64;
            let branching =
                if self.dives % 2 == 1 { Branching::Patterns } else { Branching::Items };
            DepthFirst::new(self.root.clone(), target, branching)
        });
        // Now and then a pair of dives gets longer, as in Luby's restarts.
        let patience =
            (DIVE_NODES * self.knapsacks + 20) << (self.dives.div_ceil(2).trailing_zeros() / 2);
        if search.step(&mut self.space, meter)? {
            self.space.incumbent.tighten(search.target - 1);
            self.dive = None;
        } else if search.branched > patience {
            self.dive = None;
        }
        Ok(())
    }

    /// Whether the next step is the proof's.
    fn is_proving(&self) -> bool {
        self.proof_share > 0.0 && self.proof_lead <= 0.0
    }

    fn solve_root(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        let incumbent = self.space.incumbent;
        let target = incumbent.profit() + 1;
        let status = self.root.advance(target, &mut self.space, meter)?;
        incumbent.tighten(if matches!(status, Status::Pruned) {
            target - 1
        } else {
            self.root.bound
        });
        self.rooted = !matches!(status, Status::Working);
        Ok(())
    }
}

impl Search for Tree<'_> {
    fn name(&self) -> &'static str {
        if self.is_proving() { "tree" } else { "tree dives" }
    }

    fn step(&mut self, _: &Incumbent, _: &mut Random, meter: &mut Meter) -> Result<Step, Limit> {
        let proving = self.is_proving();
        let before = meter.spent();
        let outcome = if proving { self.prove(meter) } else { self.dive(meter) };
        let work = (meter.spent() - before) as f64;
        self.proof_lead += work * (f64::from(proving) - self.proof_share);
        match outcome {
            Err(Limit::Memory) => {
                self.proof.abandon();
                Ok(Step::Finished)
            }
            outcome => outcome.map(|()| Step::Worked),
        }
    }

    fn can_prove(&self, _: &Incumbent) -> bool {
        true
    }
}
