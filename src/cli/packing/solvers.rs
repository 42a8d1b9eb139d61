//! `mkp solvers`: what each solver is for, and its parameters.

use std::io::{self, Write};

use anyhow::Result;
use itertools::Itertools;
use serde_json::json;

use crate::online::rules::{self, RULES};
use crate::{catalog, settings};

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
        let is_named =
            |rule: &&rules::Entry| self.name.as_ref().is_none_or(|name| name == rule.name);
        let rules = RULES.iter().filter(is_named).collect_vec();
        let entries = match &self.name {
            Some(_) if !rules.is_empty() => Vec::new(),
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
            describe(&mut out, width, entry.name(), entry.purpose(), &entry.defaults())?;
        }
        if !self.json && self.name.is_none() {
            writeln!(out, "\nWith --online and in `mkp place`, `policy` and these rules:")?;
        }
        let width = rules.iter().map(|rule| rule.name.len()).max().unwrap_or(0);
        // Each line of the whole list in JSON is a solver for all items known.
        for rules::Entry { name, purpose, defaults, .. } in rules {
            if !self.json {
                describe(&mut out, width, name, purpose, &settings::assignments(&defaults()))?;
            } else if self.name.is_some() {
                writeln!(
                    out,
                    "{}",
                    json!({ "name": name, "purpose": purpose, "parameters": defaults() })
                )?;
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

fn describe(
    out: &mut impl Write,
    width: usize,
    name: &str,
    purpose: &str,
    defaults: &[String],
) -> Result<()> {
    writeln!(out, "{name:width$}  {purpose}")?;
    for some in defaults.chunks(4) {
        writeln!(out, "{:width$}    {}", "", some.join("  "))?;
    }
    Ok(())
}
