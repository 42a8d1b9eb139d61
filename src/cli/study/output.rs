//! Where the results of `mkp eval` and `mkp sweep` go.

use std::io::Write;
use std::path::Path;

use anyhow::Result;

use crate::cli::destination::{self, Destination};
use crate::cli::terminal;
use crate::eval::{Detail, Results};
use crate::report;

#[derive(clap::Args)]
#[command(next_help_heading = "Output (a FILE may be - for standard output)")]
pub(super) struct OutputArgs {
    /// Print everything as one line of JSON
    #[arg(long)]
    json: bool,
    /// Print the means of families and of all instances, without each group
    #[arg(long, conflicts_with = "json")]
    brief: bool,
    /// Print the significance tests even for a single run
    #[arg(long, conflicts_with = "json")]
    tests: bool,
    /// Write one self-contained page of tables and charts
    #[arg(long, value_name = "FILE.html")]
    report: Option<Destination>,
    /// Write one row per group and solver
    #[arg(long, value_name = "FILE")]
    csv: Option<Destination>,
    /// Write one row per run
    #[arg(long, value_name = "FILE")]
    csv_runs: Option<Destination>,
    /// Write one row per group and pair of solvers
    #[arg(long, value_name = "FILE")]
    csv_tests: Option<Destination>,
}

impl OutputArgs {
    fn destinations(&self) -> Vec<&Destination> {
        [&self.report, &self.csv, &self.csv_runs, &self.csv_tests].into_iter().flatten().collect()
    }

    /// Refuses what cannot be written or would cost an input, before hours are spent on it.
    pub fn check(&self, inputs: &[&Path]) -> Result<()> {
        destination::check(&self.destinations(), inputs, self.json)
    }

    /// Writes the files and prints the results. A failure of one does not cost the others.
    pub fn deliver(&self, title: &str, results: &Results) -> Result<()> {
        let delivered = [
            self.report.as_ref().map(|to| to.write(&report::evaluation(title, results)?)),
            self.csv.as_ref().map(|to| to.write(&results.measures_csv())),
            self.csv_runs.as_ref().map(|to| to.write(&results.runs_csv())),
            self.csv_tests.as_ref().map(|to| to.write(&results.tests_csv())),
            Some(self.print(results)),
        ];
        for warning in results.warnings() {
            terminal::warn(format_args!("warning: {warning}"));
        }
        destination::first_failure(delivered.into_iter().flatten())
    }

    fn print(&self, results: &Results) -> Result<()> {
        let text = match self.json {
            true => results.to_json() + "\n",
            false => {
                results.to_markdown(Detail::default().brief(self.brief).with_tests(self.tests))
            }
        };
        Ok(destination::console(&self.destinations()).write_all(text.as_bytes())?)
    }
}
