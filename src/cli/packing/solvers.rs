//! `mkp solvers`: what each solver is for, and its parameters.

use std::io::{self, Write};

use anyhow::Result;
use itertools::Itertools;
use serde_json::json;
use toml::{Table, Value};

use crate::cli::catalog;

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
        let width = entries.iter().map(|entry| entry.name.len()).max().unwrap_or(0);
        let mut out = io::stdout().lock();
        for entry in entries {
            let (name, purpose, parameters) = (entry.name, entry.purpose, (entry.defaults)());
            if self.json {
                let line = json!({"name": name, "purpose": purpose, "parameters": parameters});
                writeln!(out, "{line}")?;
                continue;
            }
            writeln!(out, "{name:width$}  {purpose}")?;
            for some in assignments("", &parameters).chunks(4) {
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

/// The parameters as `--set` takes them.
fn assignments(prefix: &str, parameters: &Table) -> Vec<String> {
    let assignments = parameters.iter().map(|(key, value)| match value {
        Value::Table(section) => assignments(&format!("{prefix}{key}."), section),
        Value::String(word) => vec![format!("{prefix}{key}={word}")],
        _ => vec![format!("{prefix}{key}={value}")],
    });
    assignments.concat()
}
