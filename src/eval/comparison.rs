//! Significance tests between every two solvers.

use itertools::Itertools;
use serde::Serialize;

use super::stats::{Test, cohens_d, mann_whitney, mean, paired_t, welch, wilcoxon};

/// The level below which an adjusted p-value counts as significant.
const LEVEL: f64 = 0.05;

/// One solver's closeness in each observation; none where it did not run.
pub(super) type Observations<'a> = (&'a str, Vec<Option<f64>>);

/// The closeness of one solver against that of another. A test is absent where it is undefined.
#[derive(Debug, Serialize)]
pub(crate) struct Comparison {
    pub first: String,
    pub second: String,
    /// The first's mean less the second's, in percentage points.
    pub difference: f64,
    pub cohens_d: Option<f64>,
    pub welch: Option<Test>,
    pub mann_whitney: Option<Test>,
    pub paired_t: Option<Test>,
    pub wilcoxon: Option<Test>,
}

impl Comparison {
    /// The adjusted p-value of `difference`: the paired t-test's if there is one, else Welch's.
    pub fn p_value(&self) -> Option<f64> {
        self.paired_t.or(self.welch).map(|test| test.p_adjusted)
    }

    pub fn is_significant(&self) -> bool {
        self.p_value().is_some_and(|p| p < LEVEL)
    }
}

/// Compares each two solvers that have two or more observations. If those are instances, they are
/// `paired`, and only the ones that both solvers ran count.
pub(super) fn compare(solvers: &[Observations], paired: bool) -> Vec<Comparison> {
    let samples = solvers.iter().array_combinations().filter_map(|[(first, a), (second, b)]| {
        let (a, b): (Vec<f64>, Vec<f64>) = if paired {
            a.iter().zip(b).filter_map(|(a, b)| a.zip(*b)).unzip()
        } else {
            (a.iter().flatten().copied().collect(), b.iter().flatten().copied().collect())
        };
        (a.len() > 1 && b.len() > 1).then_some((first, a, second, b))
    });
    let samples = samples.collect_vec();
    let adjust = |test: Option<Test>| test.map(|test| test.among(samples.len()));
    let comparisons = samples.iter().filter_map(|(first, a, second, b)| {
        let differences = paired.then(|| a.iter().zip(b).map(|(a, b)| a - b).collect_vec());
        Some(Comparison {
            first: first.to_string(),
            second: second.to_string(),
            difference: mean(a.iter().copied())? - mean(b.iter().copied())?,
            cohens_d: cohens_d(a, b),
            welch: adjust(welch(a, b)),
            mann_whitney: adjust(mann_whitney(a, b)),
            paired_t: adjust(differences.as_deref().and_then(paired_t)),
            wilcoxon: adjust(differences.as_deref().and_then(wilcoxon)),
        })
    });
    comparisons.collect()
}
