//! `mkp solvers`: what each solver is for, and its parameters.

use std::io::{self, Write};

use anyhow::Result;

use crate::catalog;

const EXAMPLES: &str = "\
Examples:
  mkp solvers
  mkp solvers pso --json";

/// List the solvers, with what each is for and its parameters
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// Show only this solver
    name: Option<String>,
    /// Print one line of JSON per solver
    #[arg(long)]
    json: bool,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let entries = match &self.name {
            Some(name) => vec![catalog::find(name)?],
            None => catalog::entries().collect(),
        };
        let width = entries.iter().map(|entry| entry.name().len()).max().unwrap_or(0);
        let mut out = io::stdout().lock();
        for entry in entries {
            if self.json {
                writeln!(out, "{}", serde_json::to_string(entry)?)?;
                continue;
            }
            writeln!(out, "{:width$}  {}", entry.name(), entry.purpose())?;
            for some in entry.defaults().chunks(4) {
                writeln!(out, "{:width$}    {}", "", some.join("  "))?;
            }
        }
        if !self.json {
            writeln!(
                out,
                "\nParameters are shown at their defaults. Change one with --set KEY=VALUE."
            )?;
        }
        Ok(())
    }
}
