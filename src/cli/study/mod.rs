//! The commands that compare solvers.

mod eval;
mod grouping;
mod output;
mod reference_args;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    Eval(Box<eval::Args>),
}

impl Command {
    pub(super) fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Eval(args) => args.run(),
        }
    }
}
