//! The `mkp` command line, which translates arguments for the library and prints its results.

mod destination;
mod input_args;
mod learning;
mod online_args;
mod packing;
mod solver_args;
mod study;
mod terminal;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;
use std::{env, iter};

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

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    let program = env::current_exe().map_or_else(|_| "mkp".into(), OsString::from);
    run(&[program], env::args_os().skip(1)).into()
}

/// Runs `mkp` with these arguments, which do not include its own name, and gives its exit code.
///
/// `program` is what starts `mkp` again, as the jobs of a sweep do: an executable, and any
/// arguments that it needs first. Like the binary, this takes over the process's signals.
pub fn run(program: &[OsString], arguments: impl IntoIterator<Item: Into<OsString>>) -> u8 {
    let line = iter::once("mkp".into()).chain(arguments.into_iter().map(Into::into));
    let code = match Cli::try_parse_from::<_, OsString>(line) {
        Ok(cli) => exit_code(match cli.command {
            Command::Packing(command) => command.run(),
            Command::Learning(command) => command.run(),
            Command::Study(command) => command.run(program),
        }),
        Err(usage) => {
            let _ = usage.print();
            if usage.use_stderr() { 2 } else { 0 }
        }
    };
    // Inside another program, nothing flushes Rust's buffer at the exit.
    let _ = io::stdout().flush();
    code
}

fn exit_code(result: anyhow::Result<()>) -> u8 {
    match result {
        Err(error) if error.is::<terminal::Interrupted>() => terminal::INTERRUPTED,
        Err(error) if !destination::is_closed_pipe(&error) => {
            terminal::warn(format_args!("error: {error:#}"));
            1
        }
        _ => 0,
    }
}
