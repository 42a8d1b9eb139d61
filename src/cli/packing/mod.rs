//! The commands that make, solve and check instances, and those that describe the program.

mod check;
mod completions;
mod generate;
mod output;
mod place;
mod progress;
mod solve;
mod solvers;
mod statistics;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    Solve(Box<solve::Args>),
    Place(place::Args),
    Check(Box<check::Args>),
    Generate(generate::Args),
    Solvers(solvers::Args),
    Completions(completions::Args),
}

impl Command {
    pub(super) fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Solve(args) => args.run(),
            Self::Place(args) => args.run(),
            Self::Check(args) => args.run(),
            Self::Generate(args) => args.run(),
            Self::Solvers(args) => args.run(),
            Self::Completions(args) => args.run(),
        }
    }
}
