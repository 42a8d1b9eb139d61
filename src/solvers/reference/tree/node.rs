//! One node of the tree, and the column generation that bounds it.

use std::rc::Rc;

use itertools::Itertools;
use rand::seq::SliceRandom;

use super::bound::Prices;
use super::branching::History;
use super::domain::{Decision, Domain};
use super::master::{Fractional, INTEGRALITY, Master};
use super::model::{Model, Pattern};
use super::pricing::{NO_PATTERN, Pricer, Query};
use crate::problem::Random;
use crate::solvers::reference::incumbent::Incumbent;
use crate::solvers::reference::meter::Meter;
use crate::solvers::single::Limit;

/// The radius of the box around the prices, as a share of the greatest profit.
const FIRST_RADIUS: f64 = 0.01;
const CHILD_RADIUS: f64 = 0.004;
const MAX_RADIUS: f64 = 500.0;
/// A node is split once its bound can fall by no more than this share of its lead on the target.
const CLOSE_ENOUGH: f64 = 0.05;
/// The slots that pricing first tries for one knapsack.
const FIRST_EFFORT: usize = 20_000;

/// What all nodes of a search work with.
pub(super) struct Workshop<'a> {
    pub model: Model,
    pub pricer: Pricer,
    pub history: History,
    pub incumbent: &'a Incumbent<'a>,
    pub rng: Random,
}

pub(super) enum Status {
    /// No packing of the node reaches the target.
    Pruned,
    /// It needs more rounds.
    Working,
    /// More rounds would not prune it.
    Solved(Fractional),
}

#[derive(Clone)]
pub(super) struct Node {
    pub domain: Domain,
    /// No packing of the node that reaches the target is worth more.
    pub bound: i64,
    /// The prices of the least bound so far.
    centre: Prices,
    master: Option<Master>,
    /// How far column generation has come since the last decision.
    rounds: usize,
    radius: f64,
    effort: usize,
}

impl Node {
    /// The node of all packings, with a guess at each item's price.
    pub fn root(model: &Model, item_prices: &[f64]) -> Self {
        let guess = |items: &[usize]| items.first().map_or(0.0, |&item| item_prices[item]);
        let kinds =
            model.kinds.iter().map(|k| model.item_price(guess(&k.items) / model.top_profit));
        Self {
            domain: Domain::new(model),
            bound: i64::MAX,
            centre: Prices { kinds: kinds.collect(), fee: 0, sizes: vec![0; model.sizes.len()] },
            master: None,
            rounds: 0,
            radius: FIRST_RADIUS,
            effort: FIRST_EFFORT,
        }
    }

    pub fn decide(&mut self, model: &Model, decision: Decision) {
        self.domain.decide(model, decision);
        self.restart();
    }

    /// Makes the next round the first, as after a decision or for a new target.
    pub fn restart(&mut self) {
        (self.rounds, self.radius, self.effort) = (0, CHILD_RADIUS, FIRST_EFFORT);
    }

    pub fn bytes(&self) -> usize {
        let lists = self.domain.committed.len() + self.domain.forbidden.len();
        8 * (4 * self.centre.kinds.len() + lists) + self.master.as_ref().map_or(0, Master::bytes)
    }

    /// Frees the master problem. It is built anew when the node's turn comes.
    pub fn shed(&mut self) {
        self.master = None;
    }

    /// One round: solves the master problem, and looks for patterns that would improve it.
    pub fn advance(
        &mut self,
        target: i64,
        shop: &mut Workshop,
        meter: &mut Meter,
    ) -> Result<Status, Limit> {
        if self.bound < target || (self.rounds == 0 && !self.prepare(target, shop, meter)?) {
            return Ok(Status::Pruned);
        }
        self.rounds += 1;
        let master = self.master.as_mut().expect("the first round builds it");
        // Rounding errors could keep the rounds going for ever; branching always ends.
        let weary = self.rounds > 200 + 10 * master.row_count();
        let Some(solution) = master.solve(&shop.model, &self.domain, meter)? else {
            return Ok(if weary { Status::Solved(Fractional::default()) } else { Status::Working });
        };
        self.round_down(&solution, shop);
        let mut prices = self.centre.clone();
        master_of(&mut self.master).read_prices(&shop.model, &mut prices);
        let (added, complete) = self.generate(&mut prices, shop, meter)?;
        let model = &shop.model;
        if prices.value(model, &self.domain) < self.centre.value(model, &self.domain) {
            self.centre = prices;
        }
        if !self.lower_bound_to_centre(model, target) {
            return Ok(Status::Pruned);
        }
        let hopeless = solution.feasible && solution.profit > target as f64 - 0.01;
        let close = solution.profit + 0.01 + CLOSE_ENOUGH * (self.bound - target) as f64
            >= self.bound as f64;
        if !(weary || hopeless && (close || added == 0)) {
            if added > 0 {
                return Ok(Status::Working);
            } else if !complete {
                self.effort = self.effort.saturating_mul(4);
                return Ok(Status::Working);
            } else if !solution.feasible && self.radius < MAX_RADIUS {
                self.radius *= 3.0;
                master_of(&mut self.master).confine(model, &self.centre, self.radius);
                return Ok(Status::Working);
            }
        }
        self.centre.fix_items(model, &mut self.domain, target);
        Ok(if self.domain.is_contradictory() { Status::Pruned } else { Status::Solved(solution) })
    }

    /// Any pattern that an open knapsack may take. Without one, the node holds no further packing.
    pub fn any_pattern(
        &self,
        shop: &mut Workshop,
        meter: &mut Meter,
    ) -> Result<Option<Rc<Pattern>>, Limit> {
        let Some(size) = self.domain.open.iter().rposition(|&open| open > 0) else {
            return Ok(None);
        };
        shop.pricer.load(&shop.model, &self.domain, &self.centre.kinds, meter)?;
        let mut query =
            Query { size, floor: NO_PATTERN, supply: &self.domain.most, effort: FIRST_EFFORT };
        loop {
            let priced = shop.pricer.best(&shop.model, &self.domain, query, meter)?;
            if priced.pattern.is_some() || priced.complete {
                return Ok(priced.pattern.map(Rc::new));
            }
            query.effort = query.effort.saturating_mul(4);
        }
    }

    /// Applies the cheap tests and sets up the master problem. Tells whether the node survives.
    fn prepare(
        &mut self,
        target: i64,
        shop: &mut Workshop,
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        if self.domain.is_contradictory() {
            return Ok(false);
        }
        self.round_down(&Fractional::default(), shop);
        let Workshop { model, pricer, rng, .. } = shop;
        let domain = &mut self.domain;
        if domain.open.iter().all(|&open| open == 0)
            || !domain.pooled_reaches(model, target, meter)?
        {
            return Ok(false);
        }
        pricer.load(model, domain, &self.centre.kinds, meter)?;
        let mut patterns = Vec::new();
        for size in domain.open.iter().positions(|&open| open > 0) {
            let query =
                Query { size, floor: NO_PATTERN, supply: &domain.most, effort: self.effort };
            let priced = pricer.best(model, domain, query, meter)?;
            if priced.bound <= NO_PATTERN {
                return Ok(false);
            }
            self.centre.sizes[size] = priced.bound;
            patterns.extend(priced.pattern.map(Rc::new));
        }
        if !self.lower_bound_to_centre(model, target) {
            return Ok(false);
        }
        let domain = &mut self.domain;
        self.centre.fix_items(model, domain, target);
        if domain.is_contradictory() {
            return Ok(false);
        }
        if let Some(old) = self.master.take_if(|master| master.is_oversized(domain)) {
            patterns.extend(old.patterns().cloned());
        } else if self.master.is_some() {
            patterns.clear();
        }
        let master =
            self.master.get_or_insert_with(|| Master::new(model, domain, &self.centre, rng));
        for pattern in patterns.into_iter().filter(|pattern| domain.allows(pattern)) {
            master.add(pattern, domain, rng);
        }
        master.restrict(domain);
        master.confine(model, &self.centre, self.radius);
        meter.spend(master.bytes() / 10)?;
        Ok(true)
    }

    /// Takes the bound of the centre, and tells whether the target is still within reach.
    fn lower_bound_to_centre(&mut self, model: &Model, target: i64) -> bool {
        let value = self.centre.value(model, &self.domain).div_euclid(model.price_scale.into());
        self.bound = value.clamp(-1, self.bound.into()) as i64;
        self.bound >= target
    }

    /// Adds patterns that beat the prices of their sizes, and corrects those prices to bounds.
    /// Returns how many it added, and whether it searched to the end.
    fn generate(
        &mut self,
        prices: &mut Prices,
        shop: &mut Workshop,
        meter: &mut Meter,
    ) -> Result<(usize, bool), Limit> {
        let Workshop { model, pricer, rng, .. } = shop;
        let (domain, master) = (&self.domain, master_of(&mut self.master));
        pricer.load(model, domain, &prices.kinds, meter)?;
        let mut sizes = domain.open.iter().positions(|&open| open > 0).collect_vec();
        sizes.shuffle(rng);
        let mut unclaimed = (0..model.kinds.len()).map(|kind| domain.available(kind)).collect_vec();
        let (mut added, mut complete) = (0, true);
        for size in sizes {
            let floor = prices.sizes[size] + master.least_gain(model);
            let query = Query { size, floor, supply: &domain.most, effort: self.effort };
            let priced = pricer.best(model, domain, query, meter)?;
            prices.sizes[size] = priced.bound;
            complete &= priced.complete;
            let Some(mut pattern) = priced.pattern else { continue };
            // The best patterns all want the same few items. Disjoint ones help the program more.
            if pattern.counts().any(|(kind, count)| count > unclaimed[kind]) {
                let query = Query { supply: &unclaimed, effort: 4 * unclaimed.len(), ..query };
                if let Some(other) = pricer.best(model, domain, query, meter)?.pattern {
                    pattern = other;
                }
            }
            pattern.kinds.iter().for_each(|&k| unclaimed[k] = unclaimed[k].saturating_sub(1));
            master.add(Rc::new(pattern), domain, rng);
            added += 1;
        }
        Ok((added, complete))
    }

    /// Offers the packing of the committed patterns and as many of the solution's as fit together.
    fn round_down(&self, solution: &Fractional, shop: &Workshop) {
        let (mut placed, mut open) = (self.domain.placed.clone(), self.domain.open.clone());
        let mut taken = Vec::new();
        for (pattern, value) in &solution.patterns {
            for _ in 0..(value - INTEGRALITY).ceil() as usize {
                let left = |kind: usize| shop.model.kinds[kind].items.len() - placed[kind];
                if open[pattern.size] > 0 && pattern.counts().all(|(kind, n)| n <= left(kind)) {
                    open[pattern.size] -= 1;
                    pattern.kinds.iter().for_each(|&kind| placed[kind] += 1);
                    taken.push(pattern);
                }
            }
        }
        let patterns = self.domain.committed.iter().chain(taken);
        shop.incumbent.offer(shop.model.profit(&placed), || shop.model.solution(patterns));
    }
}

fn master_of(master: &mut Option<Master>) -> &mut Master {
    master.as_mut().expect("the first round builds it")
}
