//! The greatest profit by a solver for plain instances, on the [`Translation`].
//!
//! Each required group gets a bonus above all other profit together, or as near to that as 64 bits
//! allow. With any bonus the solver's bound holds. The first run leaves out the rules that need
//! resources, as its packing can often be rearranged to keep them. Each run is longer than the last.

use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use super::bin::{Bin, places};
use super::first_fit::complete;
use super::incumbent::Incumbent;
use super::model::Model;
use super::overload::Overload;
use super::schedule::iterations_left;
use super::search::Search;
use super::translation::{Translation, place};
use crate::problem::Random;
use crate::problem::limits::MAX_TOTAL;
use crate::solvers::reference::meter::Meter;
use crate::solvers::reference::schedule::ITERATION;
use crate::solvers::single::Limit;
use crate::solvers::{Context, Observer, Progress, SolveError, Solver};

/// The iterations of the first run.
const FIRST_RUN: u64 = 16;

pub(super) struct Delegate<'a> {
    model: &'a Model<'a>,
    solver: &'a dyn Solver,
    context: &'a Context,
    /// Takes the solver's error.
    failure: &'a OnceLock<SolveError>,
    bins: Vec<Bin>,
    profits: Vec<(usize, i64)>,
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
        // Where the rules need no resource and no bonus, the solver is at its best.
        let is_last = translation.is_exact
            && instance.resources().len() == model.instance.resources().len()
            && model.groups.iter().all(|group| !group.required);
        let left = iterations_left(meter);
        let budget = match meter.budget.remaining() {
            _ if is_last && meter.budget.iterations(u64::MAX) == u64::MAX => meter.budget.clone(),
            _ if is_last => meter.budget.with_iterations(left),
            Some(time) => meter.budget.at_most(time / 2).with_iterations(self.iterations.min(left)),
            None => meter.budget.with_iterations(self.iterations.min(left)),
        };
        let total: i64 = instance.profits().iter().sum();
        let observer = is_last.then(|| self.relay());
        let found = match translation.ask(self.solver, &self.context.nested(budget, observer)) {
            Ok(found) => found,
            Err(error) => {
                // The solve ends as it does on a request to stop, and then reports the error.
                self.failure.get_or_init(|| error);
                return Err(Limit::Time);
            }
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
    pub fn new(
        model: &'a Model,
        solver: &'a dyn Solver,
        context: &'a Context,
        failure: &'a OnceLock<SolveError>,
    ) -> Self {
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
            failure,
            iterations: FIRST_RUN,
            with_rules: false,
        }
    }

    /// Passes on the solver's progress, where the profits are the user's.
    fn relay(&self) -> Observer {
        let context = self.context.clone();
        Arc::new(move |progress: Progress| context.report(progress.profit, progress.upper_bound))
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
        let places = places(model, &bins);
        let loose = placements.iter().map(|entry| entry.0).filter(|&group| places[group].is_none());
        if let Some(mut search) = Overload::new(model, bins, &loose.collect_vec(), rng, meter)?
            && search.run(work, rng, meter)?
        {
            incumbent.offer(&search.bins);
        }
        Ok(())
    }
}
