//! The greatest profit by a solver for plain instances, on the [`PlainInstance`].
//!
//! Each required group gets a bonus above all other profit together, or as near to that as 64 bits
//! allow. With any bonus the solver's bound holds. The first runs leave out the rules that need
//! resources, as their packings can often be rearranged to keep them. Each run is longer than the
//! last.

use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use super::bin::{Bin, places};
use super::first_fit::complete;
use super::groups::Group;
use super::incumbent::{Bins, Incumbent};
use super::model::RuleModel;
use super::overload::Overload;
use super::plain_instance::{PlainInstance, place};
use crate::problem::Random;
use crate::problem::limits::MAX_TOTAL;
use crate::solvers::engine::{ITERATION, Limit, Meter, Search, Step};
use crate::solvers::{Context, Observer, Progress, SolveError, Solver};

/// The iterations of the first run.
const FIRST_RUN: u64 = 16;
/// With this many groups each new start is dear. If light rules can stay out after the first run,
/// the next gets this part of the time.
const MANY_GROUPS: usize = 1_000;
const LONG_RUN: f64 = 0.9;

pub(super) struct Translation<'a> {
    model: &'a RuleModel<'a>,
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

impl Search<Bins> for Translation<'_> {
    fn name(&self) -> &'static str {
        "translation"
    }

    fn step(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Step, Limit> {
        let model = self.model;
        let plain = PlainInstance::new(model, &self.bins, &self.profits, self.with_rules);
        let instance = &plain.instance;
        // Where the rules need no resource and no bonus, the solver is at its best.
        let is_last = plain.is_exact
            && instance.resources().len() == model.instance.resources().len()
            && model.groups.iter().all(|group| !group.required);
        let left = meter.iterations_left();
        let is_long =
            !self.with_rules && self.iterations > FIRST_RUN && model.groups.len() >= MANY_GROUPS;
        let budget = match meter.budget.remaining() {
            _ if is_last && meter.budget.iterations(u64::MAX) == u64::MAX => meter.budget.clone(),
            _ if is_last => meter.budget.with_iterations(left),
            Some(_) if is_long => meter.budget.part(LONG_RUN).with_iterations(left),
            _ => meter.budget.part(0.5).with_iterations(self.iterations.min(left)),
        };
        let total: i64 = instance.profits().iter().sum();
        let observer = is_last.then(|| self.relay());
        let found = match plain.ask(self.solver, &self.context.nested(budget, observer)) {
            Ok(found) => found,
            Err(error) => {
                // The solve ends as it does on a request to stop, and then reports the error.
                self.failure.get_or_init(|| error);
                return Err(Limit::Time);
            }
        };
        let work = found.iterations.unwrap_or(0) * ITERATION + 2_000 * model.groups.len() as u64;
        meter.add(work as usize);

        let placements = plain.placements(&found.solution);
        let mut bins = self.bins.clone();
        place(model, &mut bins, &placements);
        complete(model, &mut bins, &meter.budget);
        incumbent.offer_bins(model, &bins);
        incumbent.raise_bound(total - found.upper_bound.unwrap_or(total));
        let profit = found.solution.profit(instance);
        if !plain.is_exact && total - profit < incumbent.loss() {
            self.rearrange(&placements, work.max(FIRST_RUN * ITERATION), incumbent, rng, meter)?;
        }
        // Light rules stay out while mending costs less than the solver could still gain.
        let (had_rules, gap) = (self.with_rules, found.upper_bound.unwrap_or(total) - profit);
        self.with_rules |= plain.is_exact
            || !model.is_light(Group::is_ruled)
            || incumbent.loss() - (total - profit) >= gap;
        self.iterations = self.iterations.saturating_mul(4);
        let is_solved = had_rules && found.upper_bound == Some(profit);
        Ok(if is_last || is_solved { Step::Finished } else { Step::Worked })
    }
}

impl<'a> Translation<'a> {
    pub fn new(
        model: &'a RuleModel,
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
            incumbent.offer_bins(model, &search.bins);
        }
        Ok(())
    }
}
