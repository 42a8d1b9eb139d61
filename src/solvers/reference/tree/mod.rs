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
mod master;
mod model;
mod node;
mod pricing;
#[cfg(test)]
mod tests;

use rand::RngExt;

use self::branching::{Branching, History};
use self::depth_first::DepthFirst;
use self::model::Model;
use self::node::{Node, Status, Workshop};
use self::pricing::Pricer;
use super::incumbent::Incumbent;
use super::lagrangian::Prices;
use super::meter::Meter;
use super::search::{Search, Step};
use crate::problem::{Instance, Random};
use crate::solvers::single::Limit;

/// The nodes that a dive gets for each knapsack.
const DIVE_NODES: usize = 4;

/// The searches on one instance. Each call does a short step.
pub(super) struct Tree<'a> {
    shop: Workshop<'a>,
    root: Node,
    rooted: bool,
    proof: Option<DepthFirst>,
    /// How far below the bound the next target lies, and the nodes that the last one took.
    stride: i64,
    last_proof: usize,
    dive: Option<DepthFirst>,
    dives: usize,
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
        let model = Model::new(instance, &prices.rates, memory)?;
        Some(Self {
            root: Node::root(&model, &prices.items),
            shop: Workshop {
                history: History::new(&model),
                model,
                pricer: Pricer::default(),
                incumbent,
                rng,
            },
            rooted: false,
            proof: None,
            stride: 0,
            last_proof: 0,
            dive: None,
            dives: 0,
            knapsacks: instance.knapsack_count(),
            proof_share: 1.0,
            proof_lead: 0.0,
        })
    }

    /// Divides the steps between the proof and the dives in this ratio.
    pub fn with_shares(self, proof: f64, dives: f64) -> Self {
        Self { proof_share: proof / (proof + dives), ..self }
    }

    /// Whether pricing is a look-up in a table. If not, it is slow on long patterns.
    pub fn prices_quickly(&self) -> bool {
        self.shop.model.has_exact_table()
    }

    /// Works towards a proof.
    pub fn prove(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        if !self.rooted {
            return self.solve_root(meter);
        }
        let (profit, bound) = (self.shop.incumbent.profit(), self.shop.incumbent.bound());
        let search = self.proof.get_or_insert_with(|| {
            DepthFirst::new(
                self.root.clone(),
                (bound - self.stride).max(profit + 1),
                Branching::Items,
            )
        });
        if search.step(&mut self.shop, meter)? {
            // Each target should cost a few times the last, so that the repeated work stays small.
            if search.branched <= 2 * self.last_proof + 4 {
                let fine_profits = (self.shop.model.top_profit / 2_000.0) as i64;
                self.stride = (2 * self.stride + 1).max(fine_profits).min(bound);
            }
            self.last_proof = search.branched;
            self.proof = None;
        }
        Ok(())
    }

    /// Looks for a better packing.
    pub fn dive(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        if !self.rooted {
            return self.solve_root(meter);
        }
        let Workshop { incumbent, rng, .. } = &mut self.shop;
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
        if search.step(&mut self.shop, meter)? || search.branched > patience {
            self.dive = None;
        }
        Ok(())
    }

    fn solve_root(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        let incumbent = self.shop.incumbent;
        let target = incumbent.profit() + 1;
        let status = self.root.advance(target, &mut self.shop, meter)?;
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
    fn step(&mut self, _: &Incumbent, _: &mut Random, meter: &mut Meter) -> Result<Step, Limit> {
        let proving = self.proof_share > 0.0 && self.proof_lead <= 0.0;
        let before = meter.spent();
        let outcome = if proving { self.prove(meter) } else { self.dive(meter) };
        let work = (meter.spent() - before) as f64;
        self.proof_lead += work * (f64::from(proving) - self.proof_share);
        match outcome {
            Err(Limit::Memory) => Ok(Step::Finished),
            outcome => outcome.map(|()| Step::Worked),
        }
    }

    fn can_prove(&self, _: &Incumbent) -> bool {
        true
    }
}
