//! What a solve says about an instance, for people and for other programs.
//!
//! ```
//! use mkp_rl::answer::Answer;
//! use mkp_rl::problem::Instance;
//! use mkp_rl::solvers::{Exact, Options, Status};
//!
//! let instance = Instance::new(vec![3, 3, 7, 5], vec![9, 7, 6, 1], vec![10, 7])?;
//! let answer = Answer::solve(&Exact::default(), instance, &Options::default())?;
//! assert_eq!(answer.status(), Status::Optimal);
//! assert!(answer.to_json().contains(r#""profit":15"#));
//! println!("{answer}");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod json;
mod listing;
mod objective_value;
mod rows;
mod section;

use std::sync::Arc;
use std::time::{Duration, Instant};

pub(crate) use objective_value::{ObjectiveValue, objective_text};
pub use rows::to_csv;

use crate::problem::Instance;
use crate::solvers::{Options, Outcome, SolveError, Solver, Status, solve};
pub use crate::text::Table;

/// An instance with its packing, or with the reason why it has none.
///
/// It prints as a listing of each knapsack's load and items, and
/// [`report::packings`](crate::report::packings) draws it.
#[derive(Clone, Debug)]
pub struct Answer {
    instance: Arc<Instance>,
    solver: String,
    result: Result<Outcome, NoPacking>,
    input_notes: Vec<String>,
    reading: Option<String>,
}

#[derive(Clone, Debug)]
struct NoPacking {
    status: Status,
    reason: String,
    elapsed: Duration,
}

impl Answer {
    /// Runs [`solve`], and [tidies](Options::tidy) the packing. That no packing exists, or that none
    /// was found, is an answer and not an error.
    pub fn solve(
        solver: &dyn Solver,
        instance: impl Into<Arc<Instance>>,
        options: &Options,
    ) -> Result<Self, SolveError> {
        let (instance, start) = (instance.into(), Instant::now());
        let result = match solve(solver, &instance, &Options { tidy: true, ..options.clone() }) {
            Ok(mut outcome) => {
                if !outcome.is_optimal() && options.stop.is_raised() {
                    outcome.note = Some("interrupted; this is the best packing so far".into());
                }
                Ok(outcome)
            }
            Err(error) => {
                let Some(status) = error.status() else { return Err(error) };
                Err(NoPacking { status, reason: error.to_string(), elapsed: start.elapsed() })
            }
        };
        Ok(Self {
            instance,
            solver: solver.name().into(),
            result,
            input_notes: Vec::new(),
            reading: None,
        })
    }

    /// Adds doubts about how the instance was read, which every form of the answer then repeats.
    #[must_use]
    pub fn with_input_notes(self, input_notes: Vec<String>) -> Self {
        Self { input_notes, ..self }
    }

    /// Adds the listing's line on [how the sizes were read](crate::formats::Input::readings).
    #[must_use]
    pub fn with_reading(self, reading: Option<String>) -> Self {
        Self { reading, ..self }
    }

    /// What was solved.
    pub fn instance(&self) -> &Arc<Instance> {
        &self.instance
    }

    /// The solver's name.
    pub fn solver(&self) -> &str {
        &self.solver
    }

    /// The packing and its bound, if there is one.
    pub fn outcome(&self) -> Option<&Outcome> {
        self.result.as_ref().ok()
    }

    /// Whether there is a packing, and what is proven.
    pub fn status(&self) -> Status {
        self.result.as_ref().map_or_else(|none| none.status, Outcome::status)
    }

    /// Why there is no packing, or else what ended the search early.
    pub fn note(&self) -> Option<&str> {
        self.result.as_ref().map_or_else(|none| Some(&*none.reason), |one| one.note.as_deref())
    }

    /// The doubts about how the instance was read.
    pub fn input_notes(&self) -> &[String] {
        &self.input_notes
    }

    /// The solver's time.
    pub fn elapsed(&self) -> Duration {
        self.result.as_ref().map_or_else(|none| none.elapsed, |outcome| outcome.elapsed)
    }

    /// Whether profits mean anything here. Where knapsacks are minimized, every packing has all.
    pub(crate) fn shows_profit(&self) -> bool {
        !self.instance.objective().minimizes()
    }
}
