//! One node of the tree, and the column generation that bounds it.

use super::bound::Duals;
use super::domain::{Decision, Domain};
use super::fractional::Fractional;
use super::generation::{self, FIRST_EFFORT, Pricing};
use super::master::{Master, Progress};
use super::model::PatternModel;
use super::workspace::Workspace;
use crate::solvers::engine::{Limit, Meter};

/// The radius of the box around the prices, in the unit of the master problem.
const FIRST_RADIUS: f64 = 0.01;
const CHILD_RADIUS: f64 = 0.012;
const MAX_RADIUS: f64 = 500.0;
/// A node is split once its bound can fall by no more than this share of its lead on the target.
const CLOSE_ENOUGH: f64 = 0.05;
/// In this many first rounds, the master problem is priced as soon as it falls below the target.
const CUTOFF_ROUNDS: usize = 6;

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
    pub centre: Duals,
    /// Whether a dive from this node, or from one above it, has been given up.
    pub is_hard: bool,
    master: Option<Master>,
    /// How far column generation has come since the last decision.
    rounds: usize,
    radius: f64,
    effort: usize,
}

impl Node {
    /// The node of all packings, with a guess at each item's price.
    pub fn root(model: &PatternModel, item_prices: &[f64]) -> Self {
        let guess = |items: &[usize]| items.first().map_or(0.0, |&item| item_prices[item]);
        let classes = model
            .classes
            .iter()
            .map(|k| model.scale.item_price(guess(&k.items) / model.scale.unit));
        Self {
            domain: Domain::new(model),
            bound: i64::MAX,
            centre: Duals { classes: classes.collect(), fee: 0, kinds: vec![0; model.kinds.len()] },
            is_hard: false,
            master: None,
            rounds: 0,
            radius: FIRST_RADIUS,
            effort: FIRST_EFFORT,
        }
    }

    pub fn decide(&mut self, model: &PatternModel, decision: Decision) {
        self.domain.decide(model, decision);
        self.restart();
    }

    /// Makes the next round the first, as after a decision or for a new target.
    pub fn restart(&mut self) {
        (self.rounds, self.radius, self.effort) = (0, CHILD_RADIUS, FIRST_EFFORT);
    }

    pub fn bytes(&self) -> usize {
        let lists = self.domain.committed.len() + self.domain.forbidden.len();
        8 * (6 * self.centre.classes.len() + lists) + self.master.as_ref().map_or(0, Master::bytes)
    }

    /// Frees the master problem. It is built anew when the node's turn comes.
    pub fn shed(&mut self) {
        self.master = None;
    }

    /// One round: solves the master problem, and looks for patterns that would improve it.
    pub fn advance(
        &mut self,
        target: i64,
        space: &mut Workspace,
        meter: &mut Meter,
    ) -> Result<Status, Limit> {
        if self.bound < target || (self.rounds == 0 && !self.prepare(target, space, meter)?) {
            return Ok(Status::Pruned);
        }
        self.rounds += 1;
        let solution = match self.solve_master(target, &space.model, meter)? {
            Progress::Paused if self.is_stalled() => Some(Fractional::default()),
            Progress::Paused => return Ok(Status::Working),
            Progress::CutOff => None,
            Progress::Optimal(solution) => {
                space.round_down(&self.domain, &solution);
                Some(solution)
            }
        };
        let pricing = self.price(space, meter)?;
        let model = &space.model;
        if !self.take_bound(model, target) {
            return Ok(Status::Pruned);
        }
        let Some(solution) = solution else { return Ok(Status::Working) };
        let done = self.is_stalled() || self.will_survive(&solution, pricing, target, model);
        if !done && self.plan_round(&solution, pricing, model) {
            return Ok(Status::Working);
        }
        Ok(if self.fix_items(model, target) { Status::Solved(solution) } else { Status::Pruned })
    }

    /// Applies the cheap tests and sets up the master problem. Tells whether the node survives.
    fn prepare(
        &mut self,
        target: i64,
        space: &mut Workspace,
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        if self.domain.is_contradictory() {
            return Ok(false);
        }
        space.round_down(&self.domain, &Fractional::default());
        if self.domain.open.iter().all(|&open| open == 0)
            || !self.domain.pooled_reaches(&space.model, target, meter)?
        {
            return Ok(false);
        }
        let priced = generation::price_kinds(&self.domain, &mut self.centre, space, meter)?;
        let Some(mut patterns) = priced else { return Ok(false) };
        let Workspace { model, rng, .. } = space;
        if !self.take_bound(model, target) || !self.fix_items(model, target) {
            return Ok(false);
        }
        let domain = &self.domain;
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

    /// The dual simplex method falls towards the optimum, so its prices may prune the node early.
    fn solve_master(
        &mut self,
        target: i64,
        model: &PatternModel,
        meter: &mut Meter,
    ) -> Result<Progress, Limit> {
        let early = self.rounds <= CUTOFF_ROUNDS && model.has_exact_table();
        let cutoff = early.then(|| target as f64 - 0.5 - model.scale.tolerance());
        master_of(&mut self.master).solve(model, &self.domain, cutoff, meter)
    }

    /// Looks for patterns at the master problem's duals, and keeps those if their bound is lower.
    fn price(&mut self, space: &mut Workspace, meter: &mut Meter) -> Result<Pricing, Limit> {
        let (master, domain) = (master_of(&mut self.master), &self.domain);
        let mut duals = self.centre.clone();
        master.read_prices(&space.model, &mut duals);
        let pricing =
            generation::add_patterns(master, domain, &mut duals, self.effort, space, meter)?;
        if duals.value(&space.model, domain) < self.centre.value(&space.model, domain) {
            self.centre = duals;
        }
        Ok(pricing)
    }

    /// Takes the bound of the centre, and tells whether the target is still within reach.
    fn take_bound(&mut self, model: &PatternModel, target: i64) -> bool {
        let value = model.scale.profit_within(self.centre.value(model, &self.domain));
        self.bound = value.clamp(-1, self.bound.into()) as i64;
        self.bound >= target
    }

    /// Decides items by their reduced costs, and tells whether any packing is left.
    fn fix_items(&mut self, model: &PatternModel, target: i64) -> bool {
        self.centre.fix_items(model, &mut self.domain, target);
        !self.domain.is_contradictory()
    }

    /// Whether the solution shows that no bound will fall below the target, and further rounds
    /// would hardly lower it.
    fn will_survive(
        &self,
        solution: &Fractional,
        pricing: Pricing,
        target: i64,
        model: &PatternModel,
    ) -> bool {
        let profit = solution.profit + model.scale.tolerance();
        let close = profit >= self.bound as f64 - CLOSE_ENOUGH * (self.bound - target) as f64;
        solution.feasible && profit > target as f64 && (close || pricing != Pricing::AddedPatterns)
    }

    /// Lifts the limit that held this round back, and tells whether another can do better.
    fn plan_round(
        &mut self,
        solution: &Fractional,
        pricing: Pricing,
        model: &PatternModel,
    ) -> bool {
        match pricing {
            Pricing::AddedPatterns => {}
            Pricing::OutOfEffort => self.effort = self.effort.saturating_mul(4),
            Pricing::NoneLeft if solution.feasible => return false,
            Pricing::NoneLeft if self.radius >= MAX_RADIUS * model.scale.top => return false,
            Pricing::NoneLeft => {
                self.radius *= 3.0;
                master_of(&mut self.master).confine(model, &self.centre, self.radius);
            }
        }
        true
    }

    /// CountRounding errors could keep the rounds going for ever; branching always ends.
    fn is_stalled(&self) -> bool {
        self.rounds > 200 + 10 * self.master.as_ref().map_or(0, Master::row_count)
    }
}

fn master_of(master: &mut Option<Master>) -> &mut Master {
    master.as_mut().expect("the first round builds it")
}
