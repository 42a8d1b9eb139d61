//! Branch and price over patterns, for every rule and objective.
//!
//! A node either takes the pattern that the linear program uses most, or bans it and all its parts:
//! a packing with a part is no better than one with the whole. Each pass allows more bans on a path
//! (limited discrepancy diving, Sadykov et al. 2019), and a pass that skips nothing is a proof.
//! Bounds are worked out in integers from rounded prices, so none relies on the simplex method.

mod master;
mod node;
mod pattern;
mod pricing;
mod table;

use itertools::Itertools;
use rand::RngExt;

use self::master::{Master, PENALTY};
use self::node::{BAN, Node};
use self::pattern::{Class, Pattern};
use self::pricing::{Offer, Pricer};
use super::bin::Bin;
use super::bounds::{IMPOSSIBLE, cheapest_cover};
use super::first_fit::{complete, downsize};
use super::incumbent::Incumbent;
use super::model::Model;
use super::overload::knob;
use super::search::Search;
use crate::problem::Random;
use crate::solvers::reference::meter::Meter;
use crate::solvers::single::Limit;

/// The most rows of the linear program, and about the bytes that the search needs for each.
const MOST_ROWS: usize = 1_500;
const ROW_BYTES: usize = 64 << 10;
/// The work of one search for a pattern, at first and at most.
const EFFORTS: [usize; 2] = [300_000, 20_000_000];
/// The most patterns that one round adds.
const NEW_PATTERNS: usize = 30;

pub(super) struct Tree<'a> {
    model: &'a Model<'a>,
    classes: Vec<Class<'a>>,
    master: Master<'a>,
    pricer: Pricer<'a>,
    node: Node,
    /// Prices are integers with this many binary places.
    places: u32,
    /// What the bans on one path may count in this pass.
    allowance: usize,
    /// The nodes so far, and the rounds of pricing and the pricing effort at this one.
    nodes: usize,
    rounds: usize,
    effort: usize,
}

/// What a round of pricing has shown.
struct Round {
    bound: i64,
    added: usize,
    /// Whether a search was cut short that might have found a pattern.
    is_open: bool,
}

impl Search for Tree<'_> {
    fn step(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        if (self.nodes, self.rounds) == (0, 0) {
            self.seed(incumbent.bins().as_deref().unwrap_or_default());
            self.master.enter(&self.node, meter);
        }
        self.rounds += 1;
        let is_late = self.rounds > if self.node.is_root() { 5_000 } else { 300 };
        if !self.master.solve(meter)? && !is_late {
            return Ok(true);
        }
        let round = self.price(meter)?;
        if self.node.is_root() {
            incumbent.tighten(round.bound);
        }
        if knob("TRACE", 0.0) > 0.0
            && (self.node.is_root() && self.rounds % 20 == 0
                || self.rounds == 1 && self.nodes % 100 == 1)
        {
            eprintln!(
                "{:?} work {} nodes {} allow {} rounds {} lp {} bound {} added {} inc {}",
                meter.budget.elapsed(),
                meter.spent() / 1000000,
                self.nodes,
                self.allowance,
                self.rounds,
                self.master.loss(),
                round.bound,
                round.added,
                incumbent.loss()
            );
        }
        if incumbent.round_up(round.bound) >= incumbent.loss() {
            self.backtrack(incumbent);
        } else {
            // Once the program is below the loss to beat, more patterns cannot end this node.
            let loss =
                self.node.cost(self.model) as f64 + self.master.loss() - 1e-6 * self.master.unit;
            let goal = if self.node.is_root() {
                incumbent.bound()
            } else {
                incumbent.loss() - incumbent.step
            };
            let is_settled = loss <= goal as f64;
            let has_priced = is_settled
                && self.rounds
                    >= if self.node.is_root() { 30 } else { knob("ROUNDS", 3.0) as usize };
            if round.added > 0 && !has_priced && !is_late {
                return Ok(true);
            }
            if round.is_open
                && !is_settled
                && !is_late
                && self.node.is_root()
                && self.effort < EFFORTS[1]
            {
                self.effort *= 4;
                return Ok(true);
            }
            self.branch(incumbent, rng, meter);
        }
        (self.nodes, self.rounds, self.effort) = (self.nodes + 1, 0, EFFORTS[0]);
        self.master.enter(&self.node, meter);
        Ok(true)
    }

    fn can_prove(&self) -> bool {
        true
    }
}

impl<'a> Tree<'a> {
    /// The search, unless its program would be too large.
    pub fn new(model: &'a Model, memory: usize) -> Option<Self> {
        let rows = MOST_ROWS.min(memory / ROW_BYTES);
        let classes = Class::all(model, rows.checked_sub(model.kinds.len())?)?;
        let master = Master::new(model, &classes);
        let greatest_total = PENALTY * master.unit * model.groups.len() as f64;
        Some(Self {
            model,
            places: (60.0 - greatest_total.log2()) as u32,
            pricer: Pricer::new(model),
            node: Node::root(model, &classes),
            classes,
            master,
            allowance: 0,
            nodes: 0,
            rounds: 0,
            effort: EFFORTS[0],
        })
    }

    /// Gives the program the patterns of a packing.
    fn seed(&mut self, bins: &[Bin]) {
        let mut class_of = vec![0; self.model.groups.len()];
        for (number, class) in self.classes.iter().enumerate() {
            class.groups.iter().for_each(|&group| class_of[group] = number);
        }
        let patterns = bins.iter().map(|bin| {
            let classes = bin.groups.iter().map(|&group| class_of[group]).sorted_unstable();
            Pattern {
                kind: bin.kind,
                counts: classes.dedup_with_count().map(|(n, c)| (c, n)).collect(),
            }
        });
        patterns
            .unique()
            .take(4 * MOST_ROWS)
            .for_each(|pattern| self.master.add(pattern, &self.node));
    }

    /// The classes that are left, at the program's prices. Any prices give a valid bound, if none is
    /// above its class's profit.
    fn offers(&self) -> Vec<Offer> {
        let greatest = (1 << 61) / self.model.groups.len() as i64;
        let left = self.node.demands.iter().enumerate().filter(|entry| *entry.1 > 0);
        let offer = |(class, &copies): (usize, &usize)| {
            let group = self.classes[class].example;
            let most = if group.required { greatest } else { group.profit << self.places };
            Offer { class, price: self.scaled(self.master.price(class)).clamp(0, most), copies }
        };
        left.map(offer).collect()
    }

    fn scaled(&self, loss: f64) -> i64 {
        (loss * f64::from(self.places).exp2()) as i64
    }

    /// Adds the patterns that improve the program, and bounds the node.
    fn price(&mut self, meter: &mut Meter) -> Result<Round, Limit> {
        let (model, offers) = (self.model, self.offers());
        let kinds = self.node.supplies.iter().positions(|&supply| supply > 0).collect_vec();
        let mut earnings = vec![0; model.kinds.len()];
        let mut round = Round { bound: 0, added: 0, is_open: false };
        let shares_tables = model.allowed_sets.is_empty();
        if shares_tables {
            let largest =
                |d: usize| kinds.iter().map(|&k| model.kinds[k].capacities[d]).fold(0, i64::max);
            let capacities = (0..model.dimensions()).map(largest).collect_vec();
            meter.add(self.pricer.load(&self.classes, offers.iter().copied(), &capacities));
        }
        for &kind in &kinds {
            if !shares_tables {
                let allowed =
                    offers.iter().filter(|o| model.allows(kind, self.classes[o.class].example));
                meter.add(self.pricer.load(
                    &self.classes,
                    allowed.copied(),
                    &model.kinds[kind].capacities,
                ));
            }
            let banned = self.node.banned(kind).collect_vec();
            let threshold = self.scaled(self.master.threshold(kind));
            let mut priced = self.pricer.search(&self.classes, kind, &banned, 0, self.effort);
            earnings[kind] = priced.bound;
            round.is_open |= priced.bound > threshold;
            for _ in 0..self.node.supplies[kind].min(NEW_PATTERNS.div_ceil(kinds.len())) {
                meter.spend(std::mem::take(&mut priced.work))?;
                let Some((pattern, _)) = priced.best.take().filter(|best| best.1 > threshold)
                else {
                    break;
                };
                self.pricer.withdraw(&pattern);
                self.master.add(pattern, &self.node);
                round.added += 1;
                priced =
                    self.pricer.search(&self.classes, kind, &banned, threshold, self.effort / 8);
            }
            meter.spend(priced.work)?;
            self.pricer.restore();
        }
        let need = offers.iter().map(|offer| offer.price * offer.copies as i64).sum();
        round.bound = self.node.cost(model).saturating_add(self.bound(need, earnings, meter));
        Ok(round)
    }

    /// A bound on the further loss, if the groups left are worth `need`, and a knapsack of each kind
    /// can hold at most its entry of `earnings`.
    fn bound(&self, need: i64, earnings: Vec<i64>, meter: &mut Meter) -> i64 {
        let supplies = &self.node.supplies;
        if self.model.minimizes {
            meter.add(2_000 * earnings.len());
            return cheapest_cover(self.model, supplies, earnings, need, &meter.budget);
        }
        let held =
            earnings.iter().zip(supplies).map(|(&e, &supply)| i128::from(e) * supply as i128);
        let lost = (i128::from(need) - held.sum::<i128>()).max(0) as u128;
        lost.div_ceil(1 << self.places) as i64
    }

    fn branch(&mut self, incumbent: &Incumbent, rng: &mut Random, meter: &mut Meter) {
        let noise = if self.allowance == 0 { 0.0 } else { f64::from(knob("NOISE", 0.1)) };
        let used =
            self.master.used().map(|(p, times)| (times + noise * rng.random::<f64>(), times, p));
        let favourite =
            used.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, times, p)| (p.clone(), times));
        let Some((pattern, times)) = favourite.or_else(|| Some((self.any_pattern(meter)?, 1.0)))
        else {
            return self.backtrack(incumbent);
        };
        // Taking many copies at once skips branches, so later passes do less and less of it.
        let Node { demands, supplies, .. } = &self.node;
        let times = (times as usize).min(pattern.times_within(demands)).min(supplies[pattern.kind]);
        match times.saturating_sub(self.allowance / BAN) {
            0 | 1 => self.node.take(pattern.filled(self.model, &self.classes, demands), 1),
            times => self.node.take(pattern, times),
        }
        let loss = self.node.loss(self.model, &self.classes);
        if loss.is_some_and(|loss| loss < incumbent.loss()) || self.nodes % 32 == 31 {
            let mut bins = self.node.bins(self.model, &self.classes);
            complete(self.model, &mut bins);
            downsize(self.model, &mut bins, &meter.budget);
            incumbent.offer(&bins);
            meter.add(300 * self.model.groups.len());
        }
    }

    /// Some pattern that the node permits, for when the program uses none.
    fn any_pattern(&mut self, meter: &mut Meter) -> Option<Pattern> {
        let offers = self.offers();
        let effort = EFFORTS[0].saturating_mul(self.allowance + 1);
        for kind in self.node.supplies.iter().positions(|&supply| supply > 0).collect_vec() {
            let capacities = &self.model.kinds[kind].capacities;
            meter.add(self.pricer.load(&self.classes, offers.iter().copied(), capacities));
            let banned = self.node.banned(kind).collect_vec();
            let priced = self.pricer.search(&self.classes, kind, &banned, -1, effort);
            meter.add(priced.work);
            if let Some((pattern, _)) = priced.best {
                return Some(pattern);
            }
            self.node.has_skipped |= priced.bound >= 0;
        }
        None
    }

    fn backtrack(&mut self, incumbent: &Incumbent) {
        if self.node.backtrack(self.allowance) {
            return;
        }
        if !std::mem::take(&mut self.node.has_skipped) {
            incumbent.tighten(IMPOSSIBLE);
        }
        self.allowance += self.allowance / 4 + BAN;
    }
}
