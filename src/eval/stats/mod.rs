//! Descriptive statistics and significance tests, with SciPy's conventions.

mod means;
mod ranks;
mod sample;
#[cfg(test)]
mod tests;

use serde::Serialize;

pub(crate) use means::{cohens_d, paired_t, welch};
pub(crate) use ranks::{mann_whitney, wilcoxon};
pub(crate) use sample::{Sample, mean};

/// The result of a two-sided test.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Test {
    /// Infinite, and null in JSON, if samples without variance differ.
    pub statistic: f64,
    pub p: f64,
    /// `p` after Bonferroni's correction.
    pub p_adjusted: f64,
}

impl Test {
    fn new(statistic: f64, p: f64) -> Self {
        let p = p.min(1.0);
        Self { statistic, p, p_adjusted: p }
    }

    /// The same test as one of `count`.
    pub fn among(self, count: usize) -> Self {
        Self { p_adjusted: (self.p * count as f64).min(1.0), ..self }
    }
}
