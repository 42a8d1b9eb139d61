//! The searches take turns, each with its share of a thread's work.

use rand::RngExt;

use super::incumbent::Incumbent;
use super::lagrangian::Prices;
use super::local::{Annealing, Neighbourhoods};
use super::meter::Meter;
use super::pooled::Pooled;
use super::tree::Tree;
use super::turns::{Method, Profile, Turns};
use crate::problem::{Instance, Random, random};
use crate::solvers::single::Limit;
use crate::solvers::{Context, StopFlag};

/// The work that counts as one iteration.
pub(super) const ITERATION: u64 = 1_000_000;
/// With no limit and no way to a proof, a search ends after this much work without a gain.
const PATIENCE: u64 = 2_000 * ITERATION;

/// Why a search ended without a proof.
#[derive(Debug, thiserror::Error)]
pub(super) enum Stop {
    #[error("{0}")]
    Limit(Limit),
    #[error("stopped at the iteration limit, before a proof")]
    Iterations,
    #[error("stopped without a proof: the search for one would pass its size or memory limit")]
    TooLarge,
}

/// What the threads share.
#[derive(Clone, Copy)]
pub(super) struct Team<'a> {
    pub instance: &'a Instance,
    pub incumbent: &'a Incumbent<'a>,
    pub prices: &'a Prices,
    /// Each item's profit above its price.
    pub surplus: &'a [f64],
    pub context: &'a Context,
}

impl<'a> Team<'a> {
    /// Works on all threads. The caller's leads: it alone works on the proof, and ends the others.
    pub fn run(self, pooled: Option<Pooled<'a>>, rng: Random, meter: &mut Meter) -> Stop {
        let finished = StopFlag::default();
        std::thread::scope(|scope| {
            for thread in 1..self.context.threads as u64 {
                let mut meter = Meter::new(meter.budget.or_until(&finished));
                let rng = random(self.context.seed, thread);
                // A thread that the system refuses is simply missed.
                let _ = std::thread::Builder::new()
                    .spawn_scoped(scope, move || self.work(false, None, rng, &mut meter));
            }
            let stop = self.work(true, pooled, rng, meter).unwrap_or_else(Stop::Limit);
            finished.raise();
            stop
        })
    }

    fn work(
        self,
        leads: bool,
        mut pooled: Option<Pooled<'a>>,
        mut rng: Random,
        meter: &mut Meter,
    ) -> Result<Stop, Limit> {
        let Self { instance, incumbent, prices, surplus, context } = self;
        // The pooled knapsack is the whole of an instance with one knapsack and one resource.
        let needs_tree = instance.knapsack_count() > 1 || instance.resources().len() > 1;
        let memory = meter.budget.shared_by(context.threads).memory();
        let tree_rng = random(rng.random(), 0);
        let mut tree =
            needs_tree.then(|| Tree::new(instance, prices, incumbent, memory, tree_rng)).flatten();
        let (mut annealing, mut neighbourhoods) = (None, None);
        let mut turns = Turns::new(&Profile {
            leads,
            prices_quickly: tree.as_ref().is_some_and(Tree::prices_quickly),
            knapsacks: instance.knapsack_count(),
            packed_items: incumbent.solution().packed().count(),
        });
        let iterations = meter.budget.iterations(u64::MAX);
        let unlimited = iterations == u64::MAX && meter.budget.remaining().is_none();
        let mut last_gain = (incumbent.profit(), meter.spent());

        while !incumbent.proven.is_raised() && meter.spent() / ITERATION < iterations {
            let pooling = pooled.as_ref().is_some_and(|pooled| pooled.is_unfinished(incumbent));
            if incumbent.profit() > last_gain.0 {
                last_gain = (incumbent.profit(), meter.spent());
            }
            if leads && tree.is_none() && !pooling {
                if !needs_tree {
                    return Err(Limit::Memory);
                } else if unlimited && meter.spent() - last_gain.1 > PATIENCE {
                    return Ok(Stop::TooLarge);
                }
            }
            let turn = turns.due();
            let before = meter.spent();
            let outcome = match (turn.method, &mut tree, &mut pooled) {
                (Method::Pool, _, Some(pooled)) if pooling => {
                    pooled.retry(incumbent, meter);
                    Ok(())
                }
                (Method::Split, _, Some(pooled)) if pooled.is_worth_splitting(incumbent) => {
                    pooled.split(incumbent, &mut rng, meter)
                }
                (Method::Prove, Some(tree), _) => tree.prove(meter),
                (Method::Dive, Some(tree), _) => tree.dive(meter),
                (Method::Anneal, ..) => annealing
                    .get_or_insert_with(|| Annealing::new(instance, surplus, incumbent))
                    .step(incumbent, &mut rng, meter),
                (Method::Neighbourhoods, ..) => neighbourhoods
                    .get_or_insert_with(|| Neighbourhoods::new(instance, surplus, incumbent))
                    .step(incumbent, &mut rng, meter),
                _ => {
                    turn.postpone();
                    Ok(())
                }
            };
            match outcome {
                Err(Limit::Memory) => tree = None,
                outcome => outcome?,
            }
            meter.spend(100)?;
            turn.charge(meter.spent() - before, incumbent.profit() > last_gain.0);
        }
        Ok(Stop::Iterations)
    }
}
