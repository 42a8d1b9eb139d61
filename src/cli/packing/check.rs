//! `mkp check`: verify packings with the independent checker.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use serde::Serialize;

use crate::cli::input_args::InputArgs;
use crate::formats::{self, Amount, printable};
use crate::problem::check;

const EXAMPLES: &str = "\
Examples:
  mkp solve instance.json --json | mkp check instance.json -
  mkp check items.csv packing.csv --capacities 100,100,80";

/// The violations that are spelt out for one packing.
const MOST_VIOLATIONS: usize = 20;

/// Check that a packing is feasible and has the profit it claims
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// The instances, as for `mkp solve`
    file: PathBuf,
    /// Their packings, as `mkp solve --json` or `--out` writes them, or - for standard input
    solution: PathBuf,
    /// Print one line of JSON per instance
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputArgs,
}

#[derive(Serialize)]
struct Verdict<'a> {
    name: &'a str,
    feasible: bool,
    profit: Option<Amount>,
    problems: Vec<String>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        ensure!(
            self.file.as_os_str() != "-" || self.solution.as_os_str() != "-",
            "only one of the two files can be standard input"
        );
        let instances = self.input.read(&[&self.file])?;
        let claims = formats::read_packings(&self.solution, &instances)?;
        let verdicts = instances.iter().zip(&claims).map(|(instance, claim)| {
            let (checked, scale) = (check(instance, &claim.solution), instance.profit_scale());
            let problems = match &checked {
                Err(infeasible) => infeasible.0.iter().map(ToString::to_string).collect(),
                Ok(profit) => Vec::from_iter(claim.wrong_profit(*profit, scale).map(|claimed| {
                    format!(
                        "the claimed profit is {claimed}, but the packing has {}",
                        scale.format(*profit)
                    )
                })),
            };
            let profit = checked.ok().map(|profit| Amount(profit, scale));
            let name = instance.name().unwrap_or_default();
            Verdict { name, feasible: profit.is_some(), profit, problems }
        });
        let verdicts: Vec<_> = verdicts.collect();
        let printed = verdicts.iter().try_for_each(|verdict| self.print(verdict));
        // A closed pipe must not turn a failed check into a success.
        let mut failures = verdicts.iter().filter(|verdict| !verdict.problems.is_empty());
        if let Some(first) = failures.next() {
            let (name, cause) = (printable(first.name), printable(&first.problems[0]));
            let (failed, all) = (failures.count() + 1, verdicts.len());
            ensure!(all > 1, "the packing fails the check: {cause}");
            bail!("{failed} of {all} packings fail the check, first {name}: {cause}");
        }
        printed
    }

    fn print(&self, verdict: &Verdict) -> Result<()> {
        let mut out = io::stdout().lock();
        if self.json {
            return Ok(writeln!(out, "{}", serde_json::to_string(verdict)?)?);
        }
        let name = printable(verdict.name);
        match verdict.profit {
            Some(Amount(profit, scale)) => {
                writeln!(out, "{name}: feasible, profit {}", scale.format(profit))?;
            }
            None => writeln!(out, "{name}: infeasible")?,
        }
        for problem in verdict.problems.iter().take(MOST_VIOLATIONS) {
            writeln!(out, "  {}", printable(problem))?;
        }
        if verdict.problems.len() > MOST_VIOLATIONS {
            writeln!(out, "  and {} more", verdict.problems.len() - MOST_VIOLATIONS)?;
        }
        Ok(())
    }
}
