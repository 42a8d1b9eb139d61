//! Column generation: the patterns that improve the program at a node, and the node's bound.
//!
//! Bounds are worked out in integers from rounded prices, so none relies on the simplex method.

use itertools::Itertools;

use super::master::{Master, PENALTY};
use super::node::Node;
use super::pattern::{Class, Pattern};
use super::pricing::{Offer, Pricer};
use crate::solvers::engine::{Limit, Meter};
use crate::solvers::rules::bin::Bin;
use crate::solvers::rules::bounds::cheapest_cover;
use crate::solvers::rules::model::RuleModel;

/// The most patterns that a packing gives the program, and that one round adds.
const SEEDS: usize = 5_000;
const NEW_PATTERNS: usize = 30;
/// Under `allowed`, each kind gets tables of its own while kinds times classes are at most this.
const OWN_TABLES: usize = 20_000;

pub(super) struct Columns<'a> {
    model: &'a RuleModel<'a>,
    pub classes: Vec<Class<'a>>,
    pub master: Master<'a>,
    pricer: Pricer<'a>,
    /// Prices are integers with this many binary places, fewer than none where totals are near
    /// their limit.
    places: i32,
}

/// What a round of pricing has shown.
#[derive(Default)]
pub(super) struct Round {
    /// No packing below the node loses less.
    pub bound: i64,
    pub added: usize,
    /// Whether a pattern may exist that improves the program.
    pub is_open: bool,
}

impl<'a> Columns<'a> {
    pub fn new(model: &'a RuleModel, classes: Vec<Class<'a>>) -> Self {
        let master = Master::new(model, &classes);
        let greatest_total = PENALTY * master.unit * model.groups.len() as f64;
        let places = (60.0 - greatest_total.log2()).floor().min(60.0) as i32;
        Self { model, classes, master, pricer: Pricer::new(model), places }
    }

    /// Gives the program the patterns of a packing.
    pub fn seed(&mut self, bins: &[Bin], node: &Node) {
        let mut class_of = vec![0; self.model.groups.len()];
        for (number, class) in self.classes.iter().enumerate() {
            class.groups.iter().for_each(|&group| class_of[group] = number);
        }
        let patterns = bins.iter().map(|bin| {
            let classes = bin.groups.iter().map(|&group| class_of[group]).sorted_unstable();
            let counts = classes.dedup_with_count().map(|(copies, class)| (class, copies));
            Pattern { kind: bin.kind, counts: counts.collect() }
        });
        patterns.unique().take(SEEDS).for_each(|pattern| self.master.add(pattern, node));
    }

    /// Adds disjoint patterns that improve the program, with about `effort` for each kind's best.
    pub fn price(&mut self, node: &Node, effort: usize, meter: &mut Meter) -> Result<Round, Limit> {
        let (model, offers, classes) = (self.model, self.offers(node), &self.classes);
        let kinds = node.open_kinds().collect_vec();
        let has_own_tables =
            !model.allowed_sets.is_empty() && kinds.len() * offers.len() <= OWN_TABLES;
        if !has_own_tables {
            let largest =
                |d: usize| kinds.iter().map(|&k| model.kinds[k].capacities[d]).fold(0, i64::max);
            let capacities = (0..model.dimensions()).map(largest).collect_vec();
            meter.spend(self.pricer.load(classes, offers.iter().copied(), &capacities))?;
        }
        let (mut round, mut earnings) = (Round::default(), vec![0; model.kinds.len()]);
        for &kind in &kinds {
            if has_own_tables {
                let allowed =
                    offers.iter().filter(|o| model.allows(kind, classes[o.class].example));
                let capacities = &model.kinds[kind].capacities;
                meter.spend(self.pricer.load(classes, allowed.copied(), capacities))?;
            }
            let banned = node.banned(kind).collect_vec();
            let threshold = self.scaled(self.master.threshold(kind));
            let mut priced = self.pricer.search(classes, kind, &banned, 0, effort, meter);
            earnings[kind] = priced.bound;
            round.is_open |= priced.bound > threshold;
            let mut wanted = node.supplies[kind].min(NEW_PATTERNS.div_ceil(kinds.len()));
            meter.spend(0)?;
            while let Some((pattern, _)) = priced.best.take().filter(|best| best.1 > threshold) {
                self.pricer.withdraw(&pattern);
                self.master.add(pattern, node);
                (round.added, wanted) = (round.added + 1, wanted - 1);
                if wanted > 0 {
                    priced =
                        self.pricer.search(classes, kind, &banned, threshold, effort / 8, meter);
                }
            }
            self.pricer.restore();
        }
        let need = offers.iter().map(|offer| offer.price * offer.copies as i64).sum();
        let further = self.further_loss(&node.supplies, need, earnings, meter);
        Ok(Round { bound: node.cost(model).saturating_add(further), ..round })
    }

    /// Some pattern that the node permits, for when the program uses none. If the effort is too
    /// little to tell, that counts as a skipped branch.
    pub fn any_pattern(
        &mut self,
        node: &mut Node,
        effort: usize,
        meter: &mut Meter,
    ) -> Option<Pattern> {
        let offers = self.offers(node);
        for kind in node.open_kinds().collect_vec() {
            let capacities = &self.model.kinds[kind].capacities;
            meter.add(self.pricer.load(&self.classes, offers.iter().copied(), capacities));
            let banned = node.banned(kind).collect_vec();
            let priced = self.pricer.search(&self.classes, kind, &banned, -1, effort, meter);
            if let Some((pattern, _)) = priced.best {
                return Some(pattern);
            }
            node.has_skipped |= priced.bound >= 0;
        }
        None
    }

    /// The classes that are left, at the program's prices. Any prices give a valid bound, if none
    /// is above its class's profit.
    fn offers(&self, node: &Node) -> Vec<Offer> {
        let greatest = (1 << 61) / self.model.groups.len() as i64;
        let left = node.demands.iter().enumerate().filter(|entry| *entry.1 > 0);
        let offer = |(class, &copies): (usize, &usize)| {
            let group = self.classes[class].example;
            let most =
                if group.required { greatest } else { shifted(group.profit.into(), self.places) };
            Offer { class, price: self.scaled(self.master.price(class)).clamp(0, most), copies }
        };
        left.map(offer).collect()
    }

    fn scaled(&self, loss: f64) -> i64 {
        (loss * f64::from(self.places).exp2()) as i64
    }

    /// A bound on the further loss, if the groups left are worth `need`, and a knapsack of each
    /// kind holds at most its entry of `earnings`.
    fn further_loss(
        &self,
        supplies: &[usize],
        need: i64,
        earnings: Vec<i64>,
        meter: &mut Meter,
    ) -> i64 {
        if self.model.minimizes {
            meter.add(2_000 * earnings.len());
            return cheapest_cover(self.model, supplies, earnings, need, &meter.budget);
        }
        let held =
            earnings.iter().zip(supplies).map(|(&e, &supply)| i128::from(e) * supply as i128);
        let lost = (i128::from(need) - held.sum::<i128>()).max(0);
        -shifted(-lost, -self.places)
    }
}

/// The amount times a power of two, rounded down.
fn shifted(amount: i128, places: i32) -> i64 {
    (if places >= 0 { amount << places } else { amount >> -places }) as i64
}
