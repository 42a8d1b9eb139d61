//! `mkp check`: verify packings with the independent checker.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use serde::Serialize;

use crate::cli::input_args::InputArgs;
use crate::formats::{self, Amount, Claim, printable};
use crate::problem::{Instance, check};
use crate::text::count;

const EXAMPLES: &str = "\
Examples:
  mkp solve instance.json --json | mkp check instance.json -
  mkp check items.csv packing.csv --capacities 100,100,80";

/// The violations that are spelt out for one packing.
const MOST_VIOLATIONS: usize = 20;

/// Check that a packing keeps every capacity and rule, and has the value it claims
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

#[derive(Default, Serialize)]
struct Verdict<'a> {
    name: &'a str,
    feasible: bool,
    profit: Option<Amount>,
    problems: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    knapsacks_used: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost: Option<Amount>,
    #[serde(skip_serializing_if = "Option::is_none")]
    load: Option<Amount>,
}

impl<'a> Verdict<'a> {
    fn of(instance: &'a Instance, claim: &Claim) -> Self {
        let name = instance.name().unwrap_or_default();
        let failed = |problems| Self { name, problems, ..Self::default() };
        let Some(solution) = &claim.solution else {
            return failed(vec!["the answer has no packing".into()]);
        };
        match check(instance, solution) {
            Err(infeasible) => failed(infeasible.0.iter().map(ToString::to_string).collect()),
            Ok(profit) => Self {
                name,
                feasible: true,
                profit: Some(Amount(profit, instance.profit_scale())),
                problems: claim.false_statements(instance),
                knapsacks_used: (instance.objective().minimizes())
                    .then(|| solution.used_knapsacks().len()),
                cost: solution.cost(instance).map(|cost| Amount(cost, instance.cost_scale())),
                load: solution.load(instance).map(|load| Amount(load, instance.objective_scale())),
            },
        }
    }

    /// `feasible, profit 15`, or `infeasible`.
    fn summary(&self) -> String {
        let Some(profit) = self.profit else { return "infeasible".into() };
        let shown = |Amount(amount, scale)| scale.format(amount);
        let value = match (self.load, self.knapsacks_used) {
            (Some(load), _) => format!("greatest load {}", shown(load)),
            (_, Some(used)) => count(used, "knapsack"),
            _ => format!("profit {}", shown(profit)),
        };
        let cost = self.cost.map(|cost| format!(", cost {}", shown(cost)));
        format!("feasible, {value}{}", cost.unwrap_or_default())
    }
}

impl Args {
    pub fn run(self) -> Result<()> {
        ensure!(
            self.file.as_os_str() != "-" || self.solution.as_os_str() != "-",
            "only one of the two files can be standard input"
        );
        let instances = self.input.read(&[&self.file])?;
        let claims = formats::read_packings(&self.solution, &instances)?;
        let verdicts = instances.iter().zip(&claims).map(|(one, claim)| Verdict::of(one, claim));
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
        writeln!(out, "{}: {}", printable(verdict.name), verdict.summary())?;
        for problem in verdict.problems.iter().take(MOST_VIOLATIONS) {
            writeln!(out, "  {}", printable(problem))?;
        }
        if verdict.problems.len() > MOST_VIOLATIONS {
            writeln!(out, "  and {} more", verdict.problems.len() - MOST_VIOLATIONS)?;
        }
        Ok(())
    }
}
