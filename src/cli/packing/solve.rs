//! `mkp solve`: pack the instances of a file.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use serde::Serialize;

use crate::cli::input_args::InputArgs;
use crate::cli::solver_args::SolverArgs;
use crate::formats::Amount;
use crate::solvers::solve;

/// Pack the instances of a file
#[derive(clap::Args)]
pub(in crate::cli) struct Args {
    /// A file or folder of instances, or - for standard input
    file: PathBuf,
    /// The algorithm; `mkp solvers` lists them
    #[arg(long, value_name = "NAME", default_value = "auto")]
    solver: String,
    /// A trained policy, for the solvers `policy` and `auto` [default: the built-in one]
    #[arg(long, value_name = "PATH")]
    model: Option<PathBuf>,
    /// Print one line of JSON per instance
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    search: SolverArgs,
}

#[derive(Serialize)]
struct Line<'a> {
    name: Option<&'a str>,
    solver: &'a str,
    profit: Amount,
    assignment: &'a [Option<usize>],
    upper_bound: Amount,
    optimal: bool,
    seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    iterations: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<&'a str>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let solver = self.search.solver(&self.solver, self.model.as_deref())?;
        let instances = self.input.read(&[&self.file])?;
        let options = self.search.options();
        for instance in &instances {
            let name = instance.name();
            let outcome = solve(solver.as_ref(), instance, &options)
                .with_context(|| name.unwrap_or_default().to_owned())?;
            let scale = instance.profit_scale();
            let text = if self.json {
                serde_json::to_string(&Line {
                    name,
                    solver: &self.solver,
                    profit: Amount(outcome.profit, scale),
                    assignment: outcome.solution.assignment(),
                    upper_bound: Amount(outcome.upper_bound, scale),
                    optimal: outcome.is_optimal(),
                    seconds: outcome.elapsed.as_secs_f64(),
                    iterations: outcome.iterations,
                    note: outcome.note.as_deref(),
                })?
            } else {
                let (profit, bound) = (outcome.profit, outcome.upper_bound);
                format!("profit {}, bound {}", scale.format(profit), scale.format(bound))
            };
            writeln!(io::stdout(), "{text}")?;
            if options.stop.is_raised() {
                break;
            }
        }
        Ok(())
    }
}
