//! A solve that is made of other solves, in rounds of growing effort.

use std::sync::Arc;
use std::time::Instant;

use crate::problem::{Instance, Solution, check};
use crate::solvers::engine::{ITERATION, Ledger, Limit, Stop};
use crate::solvers::{Budget, Context, Found, Observer, Progress, SolveError, Solver, StopFlag};

/// The iterations that each solve of the first round gets.
const FIRST_EFFORT: u64 = 4;
/// Where there is no limit, the round after one of this effort is the last, and has no limit either.
const LONG_EFFORT: u64 = 4_096;

/// How one of the solves ended.
pub(super) enum Reply {
    Packed(Found),
    /// There is no packing, for this cause.
    Impossible(String),
    Unknown,
}

/// The budget of the solves, and what they have shown about the instance.
///
/// Values are *losses*, so that less is always better: what is minimized, or the profit negated.
pub(super) struct Series<'a> {
    solver: &'a dyn Solver,
    pub instance: &'a Instance,
    pub context: &'a Context,
    best: Option<(Solution, i64)>,
    bound: i64,
    /// The iterations that a solve of this round gets, and those of all so far.
    effort: u64,
    spent: u64,
    ledger: Ledger,
}

impl<'a> Series<'a> {
    pub fn new(solver: &'a dyn Solver, instance: &'a Instance, context: &'a Context) -> Self {
        let (bound, effort, ledger) =
            (Self::first_bound(instance), FIRST_EFFORT, Ledger::default());
        let mut series =
            Self { solver, instance, context, best: None, bound, effort, spent: 0, ledger };
        if let Some(given) = context.given_for(instance) {
            series.offer(given.clone());
        }
        series
    }

    /// The best packing, and its loss.
    pub fn best(&self) -> Option<(&Solution, i64)> {
        self.best.as_ref().map(|(solution, loss)| (solution, *loss))
    }

    /// No packing has a loss below this.
    pub fn bound(&self) -> i64 {
        self.bound
    }

    /// Keeps a packing if it is feasible, and no worse than the best.
    pub fn offer(&mut self, solution: Solution) {
        if check(self.instance, &solution).is_ok() {
            let loss = Self::loss_of(self.instance, &solution);
            if self.best().is_none_or(|best| loss < best.1) {
                self.ledger.record_packing();
            }
            if self.best().is_none_or(|best| loss <= best.1) {
                self.best = Some((solution, loss));
                self.report();
            }
        }
    }

    pub fn tighten(&mut self, bound: i64) {
        if bound > self.bound {
            self.bound = bound;
            self.ledger.record_bound();
        }
        self.report();
    }

    /// Takes a step, and counts its work and what it finds for the named search.
    pub fn credit<T>(&mut self, name: &str, step: impl FnOnce(&mut Self) -> T) -> T {
        self.ledger.begin_turn(name);
        let (began, before) = (Instant::now(), self.spent);
        let result = step(self);
        self.ledger.end_turn((self.spent - before).saturating_mul(ITERATION), began.elapsed());
        result
    }

    pub fn loss_of(instance: &Instance, solution: &Solution) -> i64 {
        solution.minimized(instance).unwrap_or_else(|| -solution.profit(instance))
    }

    /// The bound on the loss that needs no search.
    pub fn first_bound(instance: &Instance) -> i64 {
        if instance.objective().minimizes() { 0 } else { -instance.profits().iter().sum::<i64>() }
    }

    /// The bound on the loss that a solve of `instance` has proven.
    pub fn bound_of(instance: &Instance, found: &Found) -> i64 {
        found
            .lower_bound
            .or(found.upper_bound.map(|bound| -bound))
            .unwrap_or(Self::first_bound(instance))
    }

    fn report(&self) {
        let loss = self.best().map(|best| best.1);
        if self.instance.objective().minimizes() {
            self.context.report_minimized(loss, Some(self.bound));
        } else if let Some(loss) = loss {
            self.context.report(-loss, Some(-self.bound));
        }
    }

    /// The iterations for a step that may lead to a proof. In the last round they have no limit.
    pub fn effort(&self) -> u64 {
        self.effort
    }

    /// The iterations for any other step.
    pub fn bounded_effort(&self) -> u64 {
        self.effort.min(LONG_EFFORT)
    }

    /// The budget of a step: its `effort`, but only one of so many `shares` of what is left.
    pub fn budget(&self, effort: u64, shares: usize) -> Budget {
        let budget = &self.context.budget;
        let iterations = match budget.iterations(u64::MAX) {
            u64::MAX => effort,
            limit => effort.min(limit.saturating_sub(self.spent).div_ceil(shares as u64)),
        };
        let budget = budget.with_iterations(iterations);
        budget.remaining().map_or(budget.clone(), |time| budget.at_most(time / shares as u32))
    }

    /// Counts the iterations of a step, which are at least one.
    pub fn spend(&mut self, iterations: u64) {
        self.spent = self.spent.saturating_add(iterations.max(1));
    }

    /// Solves another instance within a [budget](Self::budget).
    pub fn ask(&mut self, instance: &Instance, budget: Budget) -> Result<Reply, SolveError> {
        self.ask_observed(instance, budget, None)
    }

    /// As [`ask`](Self::ask), but any packing of an instance that minimizes will do.
    pub fn ask_for_any(
        &mut self,
        instance: &Instance,
        budget: Budget,
    ) -> Result<Reply, SolveError> {
        let found = StopFlag::default();
        let budget = budget.or_until(&found);
        let observer = move |progress: Progress| {
            if progress.minimized.is_some() {
                found.raise();
            }
        };
        self.ask_observed(instance, budget, Some(Arc::new(observer)))
    }

    fn ask_observed(
        &mut self,
        instance: &Instance,
        budget: Budget,
        observer: Option<Observer>,
    ) -> Result<Reply, SolveError> {
        let granted = Some(budget.iterations(u64::MAX)).filter(|&limit| limit < u64::MAX);
        let mut context = self.context.nested(budget, observer);
        // A solve that is repeated takes another course.
        context.seed = context.seed.wrapping_add(self.spent << 32);
        let (iterations, reply) = match self.solver.search(instance, &context) {
            Ok(found) => (found.iterations, Reply::Packed(found)),
            Err(SolveError::Impossible { cause }) => (None, Reply::Impossible(cause)),
            Err(SolveError::NotFound { .. }) => (granted, Reply::Unknown),
            Err(error) => return Err(error),
        };
        self.spend(iterations.unwrap_or(0));
        Ok(reply)
    }

    pub fn is_proven(&self) -> bool {
        self.best().is_some_and(|best| best.1 <= self.bound)
    }

    /// Whether there is a proof, or the budget has ended.
    pub fn is_over(&self) -> bool {
        let budget = &self.context.budget;
        self.is_proven() || self.spent >= budget.iterations(u64::MAX) || budget.expired()
    }

    /// Begins a round with `growth` times the effort, unless this was the last.
    pub fn next_round(&mut self, growth: u64) -> bool {
        let budget = &self.context.budget;
        let is_unlimited = budget.is_unlimited();
        let goes_on = self.effort < u64::MAX && !self.is_over();
        self.effort = match is_unlimited && self.effort >= LONG_EFFORT {
            true => u64::MAX,
            false => self.effort.saturating_mul(growth),
        };
        goes_on
    }

    /// The best packing, or why none was found.
    pub fn conclude(self) -> Result<Found, SolveError> {
        let limit = self.context.budget.iterations(u64::MAX);
        let stop = match self.spent >= limit {
            true => Stop::Iterations,
            false if self.context.budget.expired() => Stop::Limit(Limit::Time),
            false => Stop::TooLarge,
        };
        let note = (!self.is_proven()).then(|| stop.to_string());
        let (solution, _) = self.best.ok_or(SolveError::NotFound { reason: stop.to_string() })?;
        let minimizes = self.instance.objective().minimizes();
        Ok(Found {
            upper_bound: (!minimizes).then_some(-self.bound),
            lower_bound: minimizes.then_some(self.bound),
            iterations: Some(self.spent.min(limit)),
            note,
            statistics: self.ledger.searches,
            ..solution.into()
        })
    }
}
