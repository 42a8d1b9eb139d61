//! The packing commands.

mod generate;
mod solve;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    Solve(Box<solve::Args>),
    Generate(generate::Args),
}

impl Command {
    pub(super) fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Solve(args) => args.run(),
            Self::Generate(args) => args.run(),
        }
    }
}
