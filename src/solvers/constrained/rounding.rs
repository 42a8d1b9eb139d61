//! Very many distinct weights, rounded to few enough for the pattern program (linear grouping).
//!
//! The groups fall by weight into classes of equal size. With each as heavy as its class's
//! heaviest, a packing holds for the true weights; with each as light as its lightest, a bound does.

use itertools::Itertools;

use super::bin::Bin;
use super::first_fit::complete;
use super::incumbent::Incumbent;
use super::model::Model;
use super::schedule::iterations_left;
use super::search::Search;
use super::translation::place;
use crate::problem::{Instance, InstanceError, Objective, Random, Scale};
use crate::solvers::reference::meter::Meter;
use crate::solvers::reference::schedule::ITERATION;
use crate::solvers::single::Limit;
use crate::solvers::{Context, Solver};

/// How each solve rounds, and into how many classes.
const SOLVES: [(Direction, usize); 4] =
    [(Direction::Up, 80), (Direction::Down, 80), (Direction::Up, 250), (Direction::Down, 250)];
/// Weights are also rounded to this many parts of the largest capacity, which makes pricing exact.
const PARTS: i64 = 2_000;
/// With this many distinct weights, the pattern program itself is slow or too large.
const LEAST_WEIGHTS: usize = 1_200;
/// The most iterations of one solve.
const ITERATIONS: u64 = 2_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    Up,
    Down,
}

pub(super) struct Rounding<'a> {
    model: &'a Model<'a>,
    solver: &'a dyn Solver,
    context: &'a Context,
    /// The weights and their groups, in order.
    sorted: Vec<(i64, usize)>,
    solves: std::slice::Iter<'static, (Direction, usize)>,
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
        suits.then_some(Self { model, solver, context, sorted, solves: SOLVES.iter() })
    }

    fn instance(
        &self,
        direction: Direction,
        classes: usize,
        bins: &[Bin],
    ) -> Result<Instance, InstanceError> {
        let largest = bins.iter().map(|bin| bin.rooms[0]).fold(0, i64::max);
        let unit = largest / PARTS + 1;
        let weights = self.sorted.chunks(self.sorted.len().div_ceil(classes)).flat_map(|class| {
            let weight = match direction {
                Direction::Up => (class[class.len() - 1].0 + unit - 1).min(largest),
                Direction::Down => class[0].0,
            };
            std::iter::repeat_n(weight / unit, class.len())
        });
        let capacities = bins.iter().map(|bin| bin.rooms[0] / unit).collect();
        let costs = bins.iter().map(|bin| self.model.kinds[bin.kind].cost).collect();
        Instance::new(vec![0; self.sorted.len()], weights.collect(), capacities)?
            .with_costs(costs, Scale::WHOLE)?
            .with_objective(Objective::Cost)
    }
}

impl Search for Rounding<'_> {
    fn step(
        &mut self,
        incumbent: &Incumbent,
        _: &mut Random,
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        // Rounding costs about a part in a thousand, so it cannot close a smaller gap.
        let is_close =
            incumbent.loss() - incumbent.bound() <= (incumbent.bound() / 1_000).max(incumbent.step);
        let Some(&(direction, classes)) = self.solves.next().filter(|_| !is_close) else {
            return Ok(false);
        };
        let mut bins = Bin::spare(self.model, &[]).collect_vec();
        let left = iterations_left(meter);
        let mut budget = meter.budget.with_iterations(ITERATIONS.min(left));
        if let Some(time) = budget.remaining() {
            budget = budget.at_most(time * 2 / 3);
        }
        let mut context = self.context.nested(budget, None);
        context.threads = 1;
        // Rounding up may leave no packing.
        let instance = self.instance(direction, classes, &bins).ok();
        let Some(found) =
            instance.and_then(|instance| self.solver.search(&instance, &context).ok())
        else {
            return Ok(true);
        };
        meter.add((found.iterations.unwrap_or(0) * ITERATION) as usize);
        if direction == Direction::Down {
            incumbent.tighten(found.lower_bound.unwrap_or(0));
        } else {
            let placements = found.solution.packed().map(|(item, bin)| (self.sorted[item].1, bin));
            place(self.model, &mut bins, &placements.collect_vec());
            complete(self.model, &mut bins);
            incumbent.offer(&bins);
        }
        Ok(true)
    }
}
