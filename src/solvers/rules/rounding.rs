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
//!
//! The grid knows no rules, which keeps its bound valid. If they are light, first fit moves the few
//! groups that break one. Several resources are weighed together as one, for the bound alone.

use std::sync::Arc;

use itertools::Itertools;

use super::bin::Bin;
use super::first_fit::bins_to_fill;
use super::groups::Group;
use super::incumbent::{Bins, Incumbent};
use super::model::RuleModel;
use super::plain_instance::place;
use super::rearrangement::rearrange;
use super::sampled_fit::LEAST_GROUPS;
use crate::problem::{Instance, InstanceError, Objective, Random, Scale};
use crate::solvers::engine::{ITERATION, Limit, Meter, Search, Step};
use crate::solvers::knapsack::common_divisor;
use crate::solvers::{Context, Found, Progress, Solver, StopFlag};

/// For each solve, about how many points of the grid lie among the weights.
const POINTS: [i64; 3] = [60, 180, 420];
/// The most steps in the largest capacity.
const MOST_STEPS: i64 = 4_000;
/// With this many distinct weights, the pattern program itself is slow or too large.
const LEAST_WEIGHTS: usize = 600;
/// With more groups than this in a knapsack, resources weighed together say no more than totals.
const SHORT_PATTERN: f64 = 6.0;
/// The binary places of the factors that weigh resources together.
const BLEND_PLACES: u32 = 64;
/// The most iterations of one solve.
const ITERATIONS: u64 = 2_000;
/// A gap of one part in this many is too small to be worth more work on a grid.
const CLOSE: i64 = 10_000;

pub(super) struct Rounding<'a> {
    model: &'a RuleModel<'a>,
    solver: &'a dyn Solver,
    context: &'a Context,
    /// What a unit of each resource weighs, in parts of `1 << BLEND_PLACES`.
    blend: Vec<i128>,
    /// The weights and their groups, in order.
    sorted: Vec<(i64, usize)>,
    points: std::slice::Iter<'static, i64>,
}

impl Search<Bins> for Rounding<'_> {
    fn name(&self) -> &'static str {
        "rounding"
    }

    fn step(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Step, Limit> {
        let is_open = incumbent.loss() - incumbent.lower_bound() > incumbent.step
            && !is_close(incumbent.loss(), incumbent.lower_bound());
        // The bound alone gets one solve, so that is on a fine grid.
        let skipped = usize::from(self.blend.len() > 1);
        let Some(&points) = self.points.nth(skipped).filter(|_| is_open) else {
            return Ok(Step::Finished);
        };
        let model = self.model;
        let mut bins = Bin::spare(model, &[]).collect_vec();
        let capacities = bins.iter().map(|bin| self.weight(&bin.rooms)).collect_vec();
        let costs = bins.iter().map(|bin| model.kinds[bin.kind].cost).collect();
        let weights = self.sorted.iter().map(|entry| entry.0);
        let instance = self.grid(points).job(weights, &capacities, costs);
        let Some(found) = instance.ok().and_then(|instance| self.solve(&instance, meter)) else {
            return Ok(Step::Worked);
        };
        incumbent
            .raise_bound(found.lower_bound.unwrap_or(0).min(model.instance.cost_beyond_rations()));
        if self.blend.len() > 1 {
            return Ok(Step::Finished);
        }
        let mut contents = vec![Vec::new(); bins.len()];
        found.solution.packed().for_each(|(item, bin)| contents[bin].push(self.sorted[item]));
        let mut placements = rearrange(capacities.into_iter().zip(contents), rng, meter)?;
        placements.retain(|&(group, _)| model.groups[group].allowed.is_none());
        // Confined groups go in first, as no other knapsack may take them later.
        let confined = bins_to_fill(model, &meter.budget).take_while(|bin| !bin.groups.is_empty());
        let mut firsts = (0..model.kinds.len())
            .map(|kind| bins.partition_point(|bin| bin.kind < kind))
            .collect_vec();
        for bin in confined {
            let place = firsts[bin.kind];
            firsts[bin.kind] += 1;
            bins[place] = bin;
        }
        place(model, &mut bins, &placements);
        incumbent.offer_completed(model, bins, &meter.budget);
        Ok(Step::Worked)
    }
}

impl<'a> Rounding<'a> {
    /// The search, if the model is one that it suits.
    pub fn new(model: &'a RuleModel, solver: &'a dyn Solver, context: &'a Context) -> Option<Self> {
        let resources = model.instance.resources().len();
        let best = model.kinds.first().filter(|_| model.minimizes)?;
        let is_light = model.is_light(Group::is_ruled) && model.tight_dimensions() == resources;
        let pattern = best.reach * model.groups.len() as f64;
        if !is_light
            || resources > 1 && (pattern > SHORT_PATTERN || model.groups.len() < LEAST_GROUPS)
        {
            return None;
        }
        // Each resource of the best kind weighs the same, unless another kind has far more of it.
        let factor = |resource: usize| {
            let largest =
                model.kinds.iter().map(|kind| kind.capacities[resource]).fold(1, i64::max);
            let whole = best.capacities[resource].max(largest >> 10).max(1);
            (1_i128 << (BLEND_PLACES + 24)) / i128::from(whole)
        };
        let blend = match resources {
            1 => vec![1 << BLEND_PLACES],
            _ => (0..resources).map(factor).collect(),
        };
        let mut search =
            Self { model, solver, context, blend, sorted: Vec::new(), points: POINTS.iter() };
        let weights = model.groups.iter().map(|group| search.weight(&group.weights));
        search.sorted = weights.zip(0..).sorted_unstable().collect();
        let distinct = search.sorted.iter().map(|entry| entry.0).dedup().count();
        let ruled = model.groups.iter().filter(|group| group.is_ruled()).count();
        (resources > 1 || distinct + ruled >= LEAST_WEIGHTS).then_some(search)
    }

    /// Amounts of the resources as one weight, rounded down. What fits together still does.
    fn weight(&self, amounts: &[i64]) -> i64 {
        let terms = self.blend.iter().zip(amounts);
        let terms = terms.map(|(factor, &amount)| factor.saturating_mul(amount.into()));
        (terms.fold(0, i128::saturating_add) >> BLEND_PLACES) as i64
    }

    /// A grid with about so many points among the weights. It meets every capacity if it can, or
    /// else that of the best kind, and their halves, thirds and so on, where one group fewer fits.
    fn grid(&self, points: i64) -> Grid {
        let capacities = self.model.kinds.iter().map(|kind| self.weight(&kind.capacities));
        let largest = capacities.clone().fold(1, i64::max);
        let range = self.sorted[self.sorted.len() - 1].0 - self.sorted[0].0;
        let step = (range as f64 / points as f64).max(largest as f64 / MOST_STEPS as f64);
        let spans = [common_divisor(capacities), self.weight(&self.model.kinds[0].capacities)];
        let span = spans.into_iter().find(|&span| span as f64 >= step).unwrap_or(largest);
        let steps = (span as f64 / step) as i64;
        let lot = [60, 6].into_iter().find(|&lot| lot <= steps).unwrap_or(1);
        Grid { span, steps: steps - steps % lot }
    }

    /// The solver's answer, if it has one.
    fn solve(&self, instance: &Instance, meter: &mut Meter) -> Option<Found> {
        let closed = StopFlag::default();
        let iterations = ITERATIONS.min(meter.iterations_left());
        let budget = meter.budget.or_until(&closed).with_iterations(iterations).part(2.0 / 3.0);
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
    /// The job of packing these rising weights into these knapsacks, counted in steps.
    pub fn job(
        &self,
        weights: impl Iterator<Item = i64>,
        capacities: &[i64],
        costs: Vec<i64>,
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
        let capacities = capacities.iter().map(|&capacity| scaled(capacity).div_ceil(span) as i64);
        Instance::new(vec![0; rounded.len()], rounded, capacities.collect())?
            .with_costs(costs, Scale::WHOLE)?
            .with_objective(Objective::Cost)
    }
}
