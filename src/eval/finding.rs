//! What one solve found and proved, under any objective.

use std::ops::Not;

use serde::{Deserialize, Serialize};

use crate::solvers::{Outcome, SolveError, Status};

/// A packing's profit, or the negative of what it minimizes, so that more is always better.
pub(crate) type Score = i64;

/// The bound on the score where no packing exists.
pub(super) const IMPOSSIBLE: Score = Score::MIN;

/// A packing's value and a bound, in the instance's scaled units.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Finding {
    /// Zero without a packing.
    pub profit: i64,
    pub upper_bound: i64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub minimized: Option<i64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lower_bound: Option<i64>,
    /// Whether the solve gave no packing that the checker accepts.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub no_packing: bool,
    /// Whether it proved that there is none.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub impossible: bool,
}

impl Finding {
    /// No packing, and no bound.
    pub fn nothing() -> Self {
        Self { upper_bound: i64::MAX, no_packing: true, ..Self::default() }
    }

    pub fn of(outcome: &Outcome) -> Self {
        let Outcome { profit, upper_bound, minimized, lower_bound, .. } = *outcome;
        Self { profit, upper_bound, minimized, lower_bound, ..Self::default() }
    }

    /// What an error says about the instance. One that is a fault stays an error.
    pub fn of_error(error: SolveError) -> Result<Self, SolveError> {
        let status = error.status().ok_or(error)?;
        Ok(Self { impossible: status == Status::Infeasible, ..Self::nothing() })
    }

    pub fn score(&self) -> Option<Score> {
        (!self.no_packing).then(|| self.minimized.map_or(self.profit, |value| -value))
    }

    /// No packing has a greater score than this.
    pub fn score_bound(&self) -> Score {
        match self.lower_bound {
            _ if self.impossible => IMPOSSIBLE,
            Some(bound) => -bound,
            None => self.upper_bound,
        }
    }

    /// How far the packing may be from the optimum. Without one, there is no telling.
    pub fn gap(&self) -> Option<i64> {
        self.score().map(|score| self.score_bound().saturating_sub(score))
    }

    /// Whether the solve proved its packing optimal, or that there is none.
    pub fn is_proven(&self) -> bool {
        self.gap().map_or(self.impossible, |gap| gap == 0)
    }

    pub fn status(&self) -> Status {
        match (self.no_packing, self.is_proven()) {
            (false, true) => Status::Optimal,
            (false, false) => Status::Feasible,
            (true, true) => Status::Infeasible,
            (true, false) => Status::Unknown,
        }
    }

    /// The better packing and the tighter bound of two solves.
    pub fn joined(self, other: Self) -> Self {
        Self {
            upper_bound: self.upper_bound.min(other.upper_bound),
            lower_bound: self.lower_bound.max(other.lower_bound),
            impossible: self.impossible || other.impossible,
            ..if other.score() > self.score() { other } else { self }
        }
    }
}
