//! The greatest profit by a solver for plain instances, on the [`Translation`].
//!
//! Each required group gets a bonus above all other profit together, or as near to that as 64 bits
//! allow. With any bonus the solver's bound holds. The first run leaves out the rules that need
//! resources, as its packing can often be rearranged to keep them. Each run is longer than the last.

use std::sync::Arc;

use itertools::Itertools;

use super::bin::Bin;
use super::first_fit::complete;
use super::incumbent::Incumbent;
use super::model::Model;
use super::overload::Overload;
use super::search::Search;
use super::translation::{Translation, place};
use crate::problem::limits::MAX_TOTAL;
use crate::problem::{Random, check};
use crate::solvers::reference::meter::Meter;
use crate::solvers::single::Limit;
use crate::solvers::{Context, Observer, Progress, Solver};

/// The work that counts as one iteration, here and in the solver.
pub(super) const ITERATION: u64 = 1_000_000;
/// The iterations of the first run.
const FIRST_RUN: u64 = 16;

pub(super) struct Delegate<'a> {
    model: &'a Model<'a>,
    solver: &'a dyn Solver,
    context: &'a Context,
    bins: Vec<Bin>,
    profits: Vec<(usize, i64)>,
    /// Whether the bonus outweighs all other profit.
    has_full_bonus: bool,
    iterations: u64,
    /// Whether the relaxation is solved or was found wanting.
    with_rules: bool,
}

impl Search for Delegate<'_> {
    fn step(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        let model = self.model;
        let translation = Translation::new(model, &self.bins, &self.profits, self.with_rules);
        let instance = &translation.instance;
        let is_equivalent = translation.is_exact && self.has_full_bonus;
        // Where the rules cost no resource, the solver is at its best, and gets all that is left.
        let is_last = is_equivalent
            && self.with_rules
            && incumbent.bins().is_some()
            && instance.resources().len() == model.instance.resources().len();
        let left = meter.budget.iterations(u64::MAX).saturating_sub(meter.spent() / ITERATION);
        let budget = match meter.budget.remaining() {
            _ if is_last && meter.budget.iterations(u64::MAX) == u64::MAX => meter.budget.clone(),
            _ if is_last => meter.budget.with_iterations(left),
            Some(time) => meter.budget.at_most(time / 2).with_iterations(self.iterations.min(left)),
            None => meter.budget.with_iterations(self.iterations.min(left)),
        };
        let total: i64 = instance.profits().iter().sum();
        let observer = is_last.then(|| self.relay(total, incumbent));
        let found = self.solver.search(instance, &self.context.nested(budget, observer));
        let Some(found) = found.ok().filter(|found| check(instance, &found.solution).is_ok())
        else {
            return Ok(false);
        };
        let work = found.iterations.unwrap_or(0) * ITERATION + 2_000 * model.groups.len() as u64;
        meter.add(work as usize);

        let placements = translation.placements(&found.solution);
        let mut bins = self.bins.clone();
        place(model, &mut bins, &placements);
        complete(model, &mut bins);
        incumbent.offer(&bins);
        incumbent.tighten(total - found.upper_bound.unwrap_or(total));
        let profit = found.solution.profit(instance);
        if !translation.is_exact && total - profit < incumbent.loss() {
            self.rearrange(&placements, work.max(FIRST_RUN * ITERATION), incumbent, rng, meter)?;
        }
        let had_rules = std::mem::replace(&mut self.with_rules, true);
        self.iterations = self.iterations.saturating_mul(4);
        Ok(!is_last && (!had_rules || found.upper_bound != Some(profit)))
    }
}

impl<'a> Delegate<'a> {
    pub fn new(model: &'a Model, solver: &'a dyn Solver, context: &'a Context) -> Self {
        let optional: i64 = model.groups_that_are(false).map(|g| model.groups[g].profit).sum();
        let required = model.groups_that_are(true).count() as i64;
        let bonus = (optional + 1).min((MAX_TOTAL - optional) / required.max(1));
        let profits =
            model.groups.iter().map(|group| if group.required { bonus } else { group.profit });
        Self {
            model,
            solver,
            context,
            bins: Bin::spare(model, &[]).collect(),
            profits: profits.enumerate().collect(),
            has_full_bonus: required == 0 || bonus > optional,
            iterations: FIRST_RUN,
            with_rules: false,
        }
    }

    /// Passes on the solver's progress in the user's terms, once it beats the best packing.
    fn relay(&self, total: i64, incumbent: &Incumbent) -> Observer {
        let (context, offset) = (self.context.clone(), incumbent.total_profit - total);
        Arc::new(move |Progress { profit, upper_bound, .. }| {
            context.report(profit + offset, upper_bound.map(|bound| bound.min(total) + offset));
        })
    }

    /// Tries to fit the same groups into the knapsacks under all rules.
    fn rearrange(
        &self,
        placements: &[(usize, usize)],
        work: u64,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let (model, mut bins) = (self.model, self.bins.clone());
        place(model, &mut bins, placements);
        let places = super::bin::places(model, &bins);
        let loose = placements.iter().map(|entry| entry.0).filter(|&group| places[group].is_none());
        if let Some(mut search) = Overload::new(model, bins, &loose.collect_vec(), rng, meter)?
            && search.run(work, rng, meter)?
        {
            incumbent.offer(&search.bins);
        }
        Ok(())
    }
}
