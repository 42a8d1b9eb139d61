//! The linear program over all patterns, solved by column generation.
//!
//! Put any price on each item's place in a knapsack. No packing earns more than what the items earn
//! above their prices, plus the price of each knapsack's dearest pattern. The master program only
//! suggests prices; the bound is worked out from them in integers.

use std::rc::Rc;

use itertools::Itertools;
use rand::seq::IndexedRandom;

use super::master::{Column, Master};
use super::model::SparseModel;
use super::point::Point;
use super::pricing::{Pricer, Query, Table};
use super::rows::Rows;
use crate::problem::Random;
use crate::solvers::engine::{Limit, Meter};

/// The work of the first and cheapest searches for patterns.
pub(super) const FIRST_EFFORT: u64 = 50_000;
/// The weight of the best duals in the next ones to try (Wentges's smoothing).
const SMOOTHING: f64 = 0.5;
/// How many of the best duals are remembered.
const MEMORY: usize = 16;
/// The variations of used patterns that a round tries for each knapsack.
const VARIATIONS_PER_KNAPSACK: usize = 4;
/// The most for one kind, which keeps a round short where a kind has many knapsacks.
const MAX_VARIATIONS: usize = 24;

/// A point that is being tried, kind by kind.
#[derive(Clone)]
struct Round {
    point: Point,
    /// The prices in integers.
    values: Vec<i64>,
    /// Whether it is there for its bound, more than for its patterns.
    certifies: bool,
    effort: u64,
    next_kind: usize,
    /// The part of the bound that is summed so far.
    bound: i128,
}

/// What a step has led to.
pub(super) enum Progress {
    Working,
    /// A round has ended, and shown that the open knapsacks cannot earn more than this.
    Bound(i64),
    /// The known patterns point to no better prices.
    Settled,
}

#[derive(Clone)]
pub(super) struct PatternRelaxation<'a> {
    model: Rc<SparseModel<'a>>,
    /// The knapsacks that are not fixed, by kind, and whether each item is still free.
    open: Vec<Vec<usize>>,
    free: Vec<bool>,
    pub master: Master,
    /// The best points, the centre of the box first. One that looked best only for want of patterns
    /// gives way to the others again.
    points: Vec<Point>,
    round: Option<Round>,
    /// The work for one search for patterns.
    pub effort: u64,
    /// The error that will do, as a part of the knapsacks' worth.
    pub tolerance: f64,
}

impl<'a> PatternRelaxation<'a> {
    pub fn new(model: &Rc<SparseModel<'a>>, rows: Rows, tolerance: f64) -> Self {
        let (open, duals) = (model.kinds(), rows.start.clone());
        let mut relaxation = Self {
            model: model.clone(),
            free: vec![true; model.charges.len()],
            master: Master::new(model, rows, &open.iter().map(Vec::len).collect_vec()),
            open,
            points: Vec::new(),
            round: None,
            effort: FIRST_EFFORT,
            tolerance,
        };
        relaxation.restart(duals);
        relaxation
    }

    /// The best prices so far.
    pub fn prices(&self) -> &[f64] {
        &self.points[0].prices
    }

    /// The bound that they give if there are no dearer patterns than the known ones.
    pub fn estimate(&self) -> f64 {
        self.value(&self.points[0])
    }

    /// The error in it that will do. It leaves the surplus out, which may be vast.
    pub fn slack(&self) -> f64 {
        self.tolerance * self.points[0].worth(&self.open).max(self.model.mean_charge)
    }

    /// Starts a round that looks for the bound of the best prices, with this effort for each kind.
    pub fn certify(&mut self, effort: u64) {
        self.round = Some(self.round(self.points[0].clone(), true, effort));
    }

    /// Adds the patterns of a packing, before any knapsack is fixed.
    pub fn learn(&mut self, contents: &[Vec<usize>]) {
        for (kind, knapsacks) in self.open.clone().into_iter().enumerate() {
            knapsacks.iter().for_each(|&k| self.add(Column { kind, items: contents[k].clone() }));
        }
    }

    /// The next knapsack of this kind to be fixed.
    pub fn knapsack(&self, kind: usize) -> usize {
        self.open[kind][self.open[kind].len() - 1]
    }

    /// Gives that knapsack this pattern for good.
    pub fn fix(&mut self, column: &Column) {
        self.master.remove(column);
        self.open[column.kind].pop();
        column.items.iter().for_each(|&item| self.free[item] = false);
        self.restart(self.points[0].duals.clone());
    }

    /// Works on the master program, or prices one kind. The steps of a round share a pricer.
    pub fn step(
        &mut self,
        pricer: &mut Pricer,
        table: Option<&mut Table>,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Progress, Limit> {
        let Some(mut round) = self.round.take() else { return self.start_round(meter) };
        if round.next_kind == 0 {
            pricer.load(round.values.iter().copied().enumerate(), meter)?;
        }
        if let Some(kind) = (round.next_kind..self.open.len()).find(|&s| !self.open[s].is_empty()) {
            let table = table.filter(|_| round.certifies);
            self.price(kind, &mut round, pricer, table, rng, meter)?;
            self.round = Some(Round { next_kind: kind + 1, ..round });
            return Ok(Progress::Working);
        }
        let new = (!round.certifies).then_some(round.point);
        let points = std::mem::take(&mut self.points).into_iter().chain(new);
        let valued = points.map(|point| (self.value(&point), point));
        let ranked = valued.sorted_by(|a, b| a.0.total_cmp(&b.0));
        self.points = ranked.take(MEMORY).map(|(_, point)| point).collect();
        let bound = round.bound / i128::from(self.model.scale);
        Ok(Progress::Bound(bound.try_into().unwrap_or(i64::MAX)))
    }

    /// Forgets all duals but these, and starts a round that looks for patterns at them.
    fn restart(&mut self, duals: Vec<f64>) {
        let point = self.point(duals);
        self.points = vec![point.clone()];
        self.round = Some(self.round(point, false, self.effort));
    }

    fn start_round(&mut self, meter: &mut Meter) -> Result<Progress, Limit> {
        let centre = &self.points[0].duals;
        self.master.confine(centre);
        let Some(optimum) = self.master.solve(meter)? else { return Ok(Progress::Working) };
        meter.spend(100 * self.free.len() + 20 * self.master.columns().count())?;
        if optimum >= self.estimate() - self.slack() {
            return Ok(Progress::Settled);
        }
        let duals = self.master.duals().zip(centre);
        let duals = duals.map(|(new, old)| new + SMOOTHING * (old - new));
        self.round = Some(self.round(self.point(duals.collect()), false, self.effort));
        Ok(Progress::Working)
    }

    fn round(&self, point: Point, certifies: bool, effort: u64) -> Round {
        let (scale, mut bound) = (self.model.scale, 0);
        let mut values = vec![0; self.free.len()];
        // A price above the profit never helps the bound, but the master may ask for one.
        let ceiling = if certifies { 0 } else { (1 << 60) / values.len() as i64 };
        for item in self.free.iter().positions(|&free| free) {
            let profit = self.model.profits()[item] * scale;
            values[item] =
                ((point.prices[item] * scale as f64) as i64).clamp(0, profit.max(ceiling));
            bound += i128::from((profit - values[item]).max(0));
        }
        Round { point, values, certifies, effort, next_kind: 0, bound }
    }

    /// Adds dearer patterns of a kind to the master, and the kind's part to the bound.
    fn price(
        &mut self,
        kind: usize,
        round: &mut Round,
        pricer: &mut Pricer,
        table: Option<&mut Table>,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let (knapsack, copies) = (self.knapsack(kind), self.open[kind].len());
        let known = round.point.dearest[kind] * self.model.scale as f64;
        let floor = ((known * (1.0 + 0.1 * self.tolerance)) as i64).min(1 << 61);
        // A dear search should bring more back.
        let count = (3.0 * (round.effort as f64 / FIRST_EFFORT as f64).sqrt()) as usize;
        let rooms = self.model.rooms(knapsack, &[]);
        let query = Query { count: count.clamp(1, 64), ..Query::new(&rooms, floor, round.effort) };
        let priced = match table {
            Some(table) => pricer.best_by_table(query, table, meter)?,
            None => pricer.best(query, &[], meter)?,
        };
        round.bound += copies as i128 * i128::from(priced.bound);

        let mut patterns = priced.patterns.into_iter().map(|pattern| pattern.items).collect_vec();
        let used = self.master.solution().filter(|(column, _)| column.kind == kind).collect_vec();
        for _ in 0..(VARIATIONS_PER_KNAPSACK * copies).min(MAX_VARIATIONS) {
            let Some((column, _)) = used.choose(rng) else { break };
            let varied = pricer.vary(knapsack, &column.items, rng, meter)?;
            patterns.extend((varied.value > floor).then_some(varied.items));
        }
        patterns.iter_mut().for_each(|items| items.sort_unstable());
        for items in patterns.into_iter().sorted_unstable().dedup() {
            let column = Column { kind, items };
            round.point.admit(&column);
            self.add(column);
        }
        Ok(())
    }

    fn add(&mut self, column: Column) {
        self.points.iter_mut().for_each(|point| point.admit(&column));
        self.master.add(column);
    }

    fn point(&self, duals: Vec<f64>) -> Point {
        let prices = self.master.rows.prices(&duals);
        let mut point = Point { duals, prices, dearest: vec![0.0; self.open.len()] };
        self.master.columns().for_each(|(column, _)| point.admit(column));
        point
    }

    fn value(&self, point: &Point) -> f64 {
        let prices = &point.prices;
        let items = self.free.iter().positions(|&free| free);
        let surplus = items.map(|item| (self.model.profits()[item] as f64 - prices[item]).max(0.0));
        surplus.sum::<f64>() + point.worth(&self.open)
    }
}
