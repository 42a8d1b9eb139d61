//! The default solver: the exact search on all threads, from the best heuristic packing.

use std::time::Duration;

use itertools::Itertools;

use super::plain::{self, Starts};
use super::{
    Context, Ffde, Filtering, Found, Greedy, Mgh, Mthm, MultiDpt, Rch, SolveError, Solver, rules,
    translations,
};
use crate::problem::Instance;

/// Packs as well as it can in the time, and returns as soon as it has a proof.
///
/// It is [`Exact`](super::Exact) with three differences: it starts from the constructive
/// heuristics and from any solver added by [`with_start`](Self::with_start), it uses all the
/// threads it is given, and without a limit it stops after [`DEFAULT_TIME`](Self::DEFAULT_TIME).
///
/// The command's `auto` also starts from the shipped policy. Get that one from the
/// [`catalog`](crate::catalog), unless you want other starts or none:
///
/// ```
/// use mkp_rl::catalog;
/// use mkp_rl::problem::Instance;
/// use mkp_rl::solvers::{Options, solve};
///
/// let instance = Instance::new(vec![3, 3, 7, 5], vec![9, 7, 6, 1], vec![10, 7])?;
/// let outcome = solve(&*catalog::solver("auto")?, &instance, &Options::default())?;
/// assert_eq!((outcome.profit, outcome.is_optimal()), (15, true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Auto {
    starts: Vec<Box<dyn Solver>>,
    learnt: bool,
}

impl Default for Auto {
    fn default() -> Self {
        Self { starts: Vec::new(), learnt: true }
    }
}

impl Auto {
    /// The time limit when the caller sets neither that nor an iteration limit.
    pub const DEFAULT_TIME: Duration = Duration::from_secs(10);

    /// Also starts from this solver's packing, on the instances that it supports.
    #[must_use]
    pub fn with_start(mut self, solver: Box<dyn Solver>) -> Self {
        self.starts.push(solver);
        self
    }

    /// Lets a hand-made rule value the items that go back into emptied knapsacks, in place of the
    /// embedded model.
    pub(crate) fn without_learnt_valuation(self) -> Self {
        Self { learnt: false, ..self }
    }
}

impl Solver for Auto {
    fn name(&self) -> &str {
        "auto"
    }

    fn takes_constraints(&self) -> bool {
        true
    }

    fn takes_classes_and_load(&self) -> bool {
        true
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        let mut context = context.clone();
        if context.budget.is_unlimited() {
            context.budget = context.budget.at_most(Self::DEFAULT_TIME);
        }
        if instance.extension().is_some() {
            return translations::search(self, instance, &context);
        }
        if !instance.is_plain() {
            return rules::optimize(self, instance, &context);
        }
        let added = &self.starts.iter().map(|solver| &**solver).collect_vec();
        let quick: &[&dyn Solver] = &[&Ffde::default(), &Greedy::default()];
        let slower: &[&dyn Solver] = &[
            &Mthm::default(),
            &Rch::default(),
            &Mgh::default(),
            &Filtering::default(),
            &MultiDpt::default(),
        ];
        let starts = match instance.resources() {
            [_] => Starts { quick, added, slower },
            _ => Starts { quick, added, slower: &[] },
        };
        plain::run(instance, &context, starts, self.learnt)
    }
}
