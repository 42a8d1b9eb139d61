//! `mkp completions`: a completion script for a shell.

use std::io::{self, Write};

use anyhow::Result;
use clap::CommandFactory;
use clap::builder::PossibleValuesParser;
use clap_complete::Shell;

use crate::catalog::{self, Entry};
use crate::cli::Cli;

const EXAMPLES: &str = "\
Examples:
  source <(mkp completions bash)
  mkp completions fish > ~/.config/fish/completions/mkp.fish";

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// The shell
    shell: Shell,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let solvers = PossibleValuesParser::new(catalog::entries().map(Entry::name));
        let mut command = Cli::command().mut_subcommand("solve", |solve| {
            solve.mut_arg("solver", |arg| arg.value_parser(solvers))
        });
        // The generator panics if its writer fails, as a closed pipe does.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "mkp", &mut script);
        Ok(io::stdout().write_all(&script)?)
    }
}
