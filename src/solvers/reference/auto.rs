//! The default solver: the exact search on all threads, from the best heuristic packing.

use std::time::Duration;

use itertools::Itertools;

use super::portfolio;
use super::starts::Starts;
use crate::problem::Instance;
use crate::solvers::{
    Context, Ffde, Filtering, Found, Greedy, Mgh, Mthm, MultiDpt, Rch, SolveError, Solver,
    constrained,
};

/// Packs as well as it can in the time, and returns as soon as it has a proof.
///
/// It is [`Exact`](super::Exact) with three differences: it starts from the constructive
/// heuristics and from any solver added by [`with_start`](Self::with_start), it uses all the
/// threads it is given, and without a limit it stops after [`DEFAULT_TIME`](Self::DEFAULT_TIME).
///
/// ```
/// use mkp_rl::problem::Instance;
/// use mkp_rl::solvers::{Auto, Options, solve};
///
/// let instance = Instance::new(vec![3, 3, 7, 5], vec![9, 7, 6, 1], vec![10, 7])?;
/// let outcome = solve(&Auto::default(), &instance, &Options::default())?;
/// assert_eq!((outcome.profit, outcome.is_optimal()), (15, true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Default)]
pub struct Auto {
    starts: Vec<Box<dyn Solver>>,
    learnt: bool,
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

    /// Lets the embedded model value the items that go back into emptied knapsacks.
    pub(crate) fn with_learnt_valuation(self) -> Self {
        Self { learnt: true, ..self }
    }
}

impl Solver for Auto {
    fn name(&self) -> &str {
        "auto"
    }

    fn takes_constraints(&self) -> bool {
        true
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        let mut context = context.clone();
        if context.budget.remaining().is_none() && context.budget.iterations(u64::MAX) == u64::MAX {
            context.budget = context.budget.at_most(Self::DEFAULT_TIME);
        }
        if !instance.is_plain() {
            return constrained::optimize(self, instance, &context);
        }
        let added = &self.starts.iter().map(|solver| &**solver).collect_vec();
        let quick: &[&dyn Solver] = &[&Greedy::default(), &Ffde::default()];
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
        portfolio::run(instance, &context, starts, self.learnt)
    }
}
