//! Very many distinct weights, rounded to a grid that is coarse enough for the pattern program.
//!
//! Capacities are rounded up. Of the groups between two points of the grid, as many go up as keeps
//! their total weight from growing, and the others go down. So rounding loses next to nothing,
//! where rounding all one way would lose half a step on each group.
//!
//! A bound on the grid holds for the true weights. Take any packing, and let each group go up by
//! its fraction of a step: that keeps every knapsack's limit, and meets every interval's number.
//! Each group is in one knapsack and one interval, so these are the constraints of a bipartite
//! matching, and they have a solution in whole groups too. That is a packing on the grid, at the
//! same cost.
//!
//! A packing on the grid overloads its knapsacks by as little as it leaves in others, which
//! [`rearrange`] evens out.

use std::sync::Arc;

use itertools::Itertools;

use super::bin::Bin;
use super::first_fit::{complete, downsize};
use super::incumbent::Incumbent;
use super::model::Model;
use super::rearrangement::rearrange;
use super::schedule::iterations_left;
use super::search::Search;
use super::translation::place;
use crate::problem::{Instance, InstanceError, Objective, Random, Scale};
use crate::solvers::reference::meter::Meter;
use crate::solvers::reference::schedule::ITERATION;
use crate::solvers::single::{Limit, common_divisor};
use crate::solvers::{Context, Found, Progress, Solver, StopFlag};

/// For each solve, about how many points of the grid lie among the weights.
const POINTS: [i64; 3] = [60, 180, 420];
/// The most steps in the largest capacity.
const MOST_STEPS: i64 = 4_000;
/// With this many distinct weights, the pattern program itself is slow or too large.
const LEAST_WEIGHTS: usize = 600;
/// The most iterations of one solve.
const ITERATIONS: u64 = 2_000;
/// A gap of one part in this many is too small to be worth more work on a grid.
const CLOSE: i64 = 10_000;

pub(super) struct Rounding<'a> {
    model: &'a Model<'a>,
    solver: &'a dyn Solver,
    context: &'a Context,
    /// The weights and their groups, in order.
    sorted: Vec<(i64, usize)>,
    points: std::slice::Iter<'static, i64>,
}

impl Search for Rounding<'_> {
    fn step(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        let is_open = incumbent.loss() - incumbent.bound() > incumbent.step
            && !is_close(incumbent.loss(), incumbent.bound());
        let Some(&points) = self.points.next().filter(|_| is_open) else { return Ok(false) };
        let model = self.model;
        let mut bins = Bin::spare(model, &[]).collect_vec();
        let instance = self.grid(points).job(model, self.sorted.iter().map(|entry| entry.0), &bins);
        let Some(found) = instance.ok().and_then(|instance| self.solve(&instance, meter)) else {
            return Ok(true);
        };
        incumbent.tighten(found.lower_bound.unwrap_or(0));
        let mut contents = vec![Vec::new(); bins.len()];
        found.solution.packed().for_each(|(item, bin)| contents[bin].push(self.sorted[item]));
        let capacities = bins.iter().map(|bin| bin.rooms[0]);
        let placements = rearrange(capacities.zip(contents), rng, meter)?;
        place(model, &mut bins, &placements);
        bins.retain(|bin| !bin.groups.is_empty());
        complete(model, &mut bins);
        downsize(model, &mut bins, &meter.budget);
        incumbent.offer(&bins);
        Ok(true)
    }
}

impl<'a> Rounding<'a> {
    /// The search, if the model is one that it suits.
    pub fn new(model: &'a Model, solver: &'a dyn Solver, context: &'a Context) -> Option<Self> {
        if !model.minimizes || model.dimensions() > 1 || !model.has_only_capacities() {
            return None;
        }
        let sorted =
            model.groups.iter().map(|g| g.weights[0]).zip(0..).sorted_unstable().collect_vec();
        let suits = sorted.iter().map(|entry| entry.0).dedup().count() >= LEAST_WEIGHTS;
        suits.then_some(Self { model, solver, context, sorted, points: POINTS.iter() })
    }

    /// A grid with about so many points among the weights. It meets every capacity if it can, or
    /// else that of the best kind, and their halves, thirds and so on, where one group fewer fits.
    fn grid(&self, points: i64) -> Grid {
        let capacities = self.model.kinds.iter().map(|kind| kind.capacities[0]);
        let largest = capacities.clone().fold(1, i64::max);
        let range = self.sorted[self.sorted.len() - 1].0 - self.sorted[0].0;
        let step = (range as f64 / points as f64).max(largest as f64 / MOST_STEPS as f64);
        let spans = [common_divisor(capacities), self.model.kinds[0].capacities[0]];
        let span = spans.into_iter().find(|&span| span as f64 >= step).unwrap_or(largest);
        let steps = (span as f64 / step) as i64;
        let lot = [60, 6].into_iter().find(|&lot| lot <= steps).unwrap_or(1);
        Grid { span, steps: steps - steps % lot }
    }

    /// The solver's answer, if it has one.
    fn solve(&self, instance: &Instance, meter: &mut Meter) -> Option<Found> {
        let closed = StopFlag::default();
        let iterations = ITERATIONS.min(iterations_left(meter));
        let mut budget = meter.budget.or_until(&closed).with_iterations(iterations);
        if let Some(time) = budget.remaining() {
            budget = budget.at_most(time * 2 / 3);
        }
        let observer = move |Progress { minimized, lower_bound, .. }| {
            if minimized.zip(lower_bound).is_some_and(|(loss, bound)| is_close(loss, bound)) {
                closed.raise();
            }
        };
        let mut context = self.context.nested(budget, Some(Arc::new(observer)));
        context.threads = 1;
        let found = self.solver.search(instance, &context).ok()?;
        meter.add((found.iterations.unwrap_or(0) * ITERATION) as usize);
        Some(found)
    }
}

fn is_close(loss: i64, bound: i64) -> bool {
    loss - bound <= bound / CLOSE
}

/// It has so many equal `steps` in the weight `span`.
pub(super) struct Grid {
    pub span: i64,
    pub steps: i64,
}

impl Grid {
    /// The job of packing these rising weights into the empty `bins`, counted in steps.
    pub fn job(
        &self,
        model: &Model,
        weights: impl Iterator<Item = i64>,
        bins: &[Bin],
    ) -> Result<Instance, InstanceError> {
        let (span, scaled) = (self.span as u128, |amount: i64| amount as u128 * self.steps as u128);
        let mut rounded = Vec::new();
        for (point, interval) in &weights.map(scaled).chunk_by(|weight| weight / span) {
            let mut lost = 0;
            for weight in interval {
                rounded.push(point as i64);
                lost += weight % span;
            }
            rounded.iter_mut().rev().take((lost / span) as usize).for_each(|weight| *weight += 1);
        }
        let capacities = bins.iter().map(|bin| scaled(bin.rooms[0]).div_ceil(span) as i64);
        let costs = bins.iter().map(|bin| model.kinds[bin.kind].cost).collect();
        Instance::new(vec![0; rounded.len()], rounded, capacities.collect())?
            .with_costs(costs, Scale::WHOLE)?
            .with_objective(Objective::Cost)
    }
}
