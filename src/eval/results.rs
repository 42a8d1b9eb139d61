//! What an evaluation found, in each of its forms.

use std::fmt;

use super::markdown::{Detail, Markdown};
use super::{Records, Summary, csv};

/// The results of an evaluation. They print as Markdown tables, and
/// [`report::evaluation`](crate::report::evaluation) makes a page of them.
#[derive(Debug)]
pub struct Results {
    pub(crate) records: Records,
    pub(crate) summary: Summary,
    pub(super) warnings: Vec<String>,
}

impl Results {
    pub(crate) fn of(records: Records) -> Self {
        let summary = Summary::of(&records);
        let flags = summary.flags.len();
        let flagged = (flags > 0).then(|| format!("results are flagged, {flags} in all"));
        Self { records, summary, warnings: flagged.into_iter().collect() }
    }

    /// The number of instances that were finished.
    pub fn instance_count(&self) -> usize {
        self.records.instances.len()
    }

    /// A contender's mean closeness to the reference, in percent, if it ran on any instance.
    pub fn closeness(&self, label: &str) -> Option<f64> {
        let row = self.summary.overall.solvers.iter().find(|row| row.solver == label)?;
        Some(row.measures.as_ref()?.closeness.mean)
    }

    /// What the user should look at, such as flagged results or a cache that cannot be written.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The tables, their notes, and the results that are flagged.
    pub fn to_markdown(&self, detail: Detail) -> String {
        Markdown(&self.summary, detail).to_string()
    }

    /// Every measure and test, as one line of JSON.
    pub fn to_json(&self) -> String {
        serde_json::to_string(&self.summary).expect("a summary has only text as keys")
    }

    /// CSV with a row per group and solver.
    pub fn measures_csv(&self) -> String {
        csv::measures(&self.summary)
    }

    /// CSV with a row per run.
    pub fn runs_csv(&self) -> String {
        csv::runs(&self.records, &self.summary)
    }

    /// CSV with a row per group and pair of solvers.
    pub fn tests_csv(&self) -> String {
        csv::comparisons(&self.summary)
    }
}

impl fmt::Display for Results {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        Markdown(&self.summary, Detail::default()).fmt(formatter)
    }
}
