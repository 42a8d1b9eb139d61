//! The `mkp` command line. It is not part of the library's API.

mod catalog;
mod input_args;
mod learning;
mod packing;
mod solver_args;
mod study;
mod terminal;

use std::io;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Solve the 0/1 multiple knapsack problem, and train policies that solve it.
#[derive(Parser)]
#[command(name = "mkp", bin_name = "mkp", version, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    #[command(flatten)]
    Packing(packing::Command),
    #[command(flatten)]
    Learning(learning::Command),
    #[command(flatten)]
    Study(study::Command),
}

/// Runs the command line.
pub fn main() -> ExitCode {
    let result = match Cli::parse().command {
        Command::Packing(command) => command.run(),
        Command::Learning(command) => command.run(),
        Command::Study(command) => command.run(),
    };
    match result {
        Err(error) if error.is::<terminal::Interrupted>() => terminal::INTERRUPTED.into(),
        Err(error) if !is_closed_pipe(&error) => {
            terminal::warn(format_args!("error: {error:#}"));
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
