//! Branch and price over patterns, for every rule and objective.
//!
//! A node either takes the pattern that the linear program uses most, or bans it and all its parts:
//! a packing with a part is no better than one with the whole. Each pass allows more bans on a path
//! (limited discrepancy diving), and a pass that skips nothing is a proof.

mod columns;
mod master;
mod node;
mod pattern;
mod pricing;
mod table;

use rand::RngExt;

use self::columns::{Columns, Round};
use self::node::{BAN, Node};
use self::pattern::Class;
use super::bounds::IMPOSSIBLE;
use super::incumbent::{Bins, Incumbent};
use super::model::RuleModel;
use crate::problem::Random;
use crate::solvers::engine::{Limit, Meter, Search, Step};

/// The most rows of the linear program, and about the bytes that the search needs for each.
const MOST_ROWS: usize = 1_500;
const ROW_BYTES: usize = 64 << 10;
/// The work of one search for a pattern, and what it may grow to at the root.
const EFFORT: usize = 300_000;
const MOST_EFFORT: usize = 20_000_000;
/// After the first pass, this much chance is added to each pattern's use before one is taken.
const NOISE: f64 = 0.1;
/// If a pattern is used this often, the first pass rounds the whole program down at once.
const BULK: usize = 20;
/// First fit completes the packing of every so many nodes, or of fewer if it is large.
const COMPLETION_INTERVAL: usize = 32;

pub(super) struct Tree<'a> {
    model: &'a RuleModel<'a>,
    columns: Columns<'a>,
    node: Node,
    /// The greatest total weight of the bans on one path in this pass.
    allowance: usize,
    /// The nodes so far, and the rounds of pricing and the pricing effort at this one.
    nodes: usize,
    rounds: usize,
    effort: usize,
}

impl Search<Bins> for Tree<'_> {
    fn name(&self) -> &'static str {
        "tree"
    }

    /// One round of pricing, and then perhaps a move to another node.
    fn step(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Step, Limit> {
        if self.rounds == 0 {
            if self.nodes == 0 {
                self.columns.seed(&incumbent.solution().unwrap_or_default(), &self.node);
            }
            self.columns.master.enter(&self.node, meter);
        }
        self.rounds += 1;
        let is_late = self.rounds > if self.node.is_root() { 5_000 } else { 300 };
        if !self.columns.master.solve(meter)? && !is_late {
            return Ok(Step::Worked);
        }
        let round = self.columns.price(&self.node, self.effort, meter)?;
        if self.node.is_root() {
            incumbent.raise_bound(round.bound);
        }
        if !incumbent.is_beatable_from(round.bound) {
            self.backtrack(incumbent);
        } else if !is_late && self.prices_again(&round, incumbent) {
            return Ok(Step::Worked);
        } else {
            self.branch(incumbent, rng, meter);
        }
        (self.nodes, self.rounds, self.effort) = (self.nodes + 1, 0, EFFORT);
        Ok(Step::Worked)
    }

    fn can_prove(&self, _: &Incumbent) -> bool {
        true
    }
}

impl<'a> Tree<'a> {
    /// The search, unless its program would be too large.
    pub fn new(model: &'a RuleModel, memory: usize) -> Option<Self> {
        let rows = MOST_ROWS.min(memory / ROW_BYTES);
        let classes = Class::all(model, rows.checked_sub(model.kinds.len())?)?;
        let node = Node::root(model, &classes);
        let columns = Columns::new(model, classes);
        Some(Self { model, columns, node, allowance: 0, nodes: 0, rounds: 0, effort: EFFORT })
    }

    pub fn class_count(&self) -> usize {
        self.columns.classes.len()
    }

    /// Whether another round of pricing is worth its time. Once the program's value is too low to
    /// raise the root's bound, or to prune a node below it, only a few more are made for the dive.
    fn prices_again(&mut self, round: &Round, incumbent: &Incumbent) -> bool {
        let (master, is_root) = (&self.columns.master, self.node.is_root());
        let loss = self.node.cost(self.model) as f64 + master.loss() - 1e-6 * master.unit;
        let (goal, guiding_rounds) = if is_root {
            (incumbent.lower_bound(), 30)
        } else {
            (incumbent.loss() - incumbent.step, 3)
        };
        let is_settled = loss <= goal as f64;
        if round.added > 0 {
            return !is_settled || self.rounds < guiding_rounds;
        }
        // With many kinds that takes long, so a first dive comes before it.
        let is_due = self.allowance > 0 || self.model.kinds.len() == 1;
        let tries_harder =
            is_root && is_due && round.is_open && !is_settled && self.effort < MOST_EFFORT;
        self.effort *= 4;
        tries_harder
    }

    fn branch(&mut self, incumbent: &Incumbent, rng: &mut Random, meter: &mut Meter) {
        let Self { model, columns, node, allowance, .. } = self;
        let noise = if *allowance == 0 { 0.0 } else { NOISE };
        let used = columns.master.used().map(|used| (used.1 + noise * rng.random::<f64>(), used));
        let favourite = used.max_by(|a, b| a.0.total_cmp(&b.0));
        let favourite = favourite.map(|(_, (pattern, times))| (pattern.clone(), times as usize));
        let effort = EFFORT.saturating_mul(*allowance + 1);
        let choice = favourite.or_else(|| Some((columns.any_pattern(node, effort, meter)?, 1)));
        let Some((pattern, times)) = choice else { return self.backtrack(incumbent) };

        // Taking many copies at once skips branches, so later passes do less and less of it.
        let times = times.min(node.most_times(&pattern));
        match times.saturating_sub(*allowance / BAN) {
            BULK.. if *allowance == 0 => {
                for (pattern, times) in columns.master.used() {
                    let times = node.most_times(pattern).min(times as usize);
                    if times > 0 {
                        node.take(pattern.clone(), times);
                    }
                }
            }
            0 | 1 => node.take(pattern.filled(model, &columns.classes, &node.demands), 1),
            times => node.take(pattern, times),
        }
        let is_better =
            node.loss(model, &columns.classes).is_some_and(|loss| loss < incumbent.loss());
        let interval = COMPLETION_INTERVAL.max(model.groups.len() / 500);
        if is_better
            || (times >= BULK && *allowance == 0)
            || (self.nodes + 1).is_multiple_of(interval)
        {
            let bins = node.bins(model, &columns.classes);
            incumbent.offer_completed(model, bins, &meter.budget);
            meter.add(300 * model.groups.len());
        }
    }

    fn backtrack(&mut self, incumbent: &Incumbent) {
        if self.node.backtrack(self.allowance) {
            return;
        }
        if !std::mem::take(&mut self.node.has_skipped) {
            // For profit, `solve` allows for rations.
            let beyond = self.model.instance.cost_beyond_rations();
            incumbent.raise_bound(if self.model.minimizes { beyond } else { IMPOSSIBLE });
        }
        self.allowance = (self.allowance + self.allowance / 4 + BAN).min(1 << 30);
    }
}
