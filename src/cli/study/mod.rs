//! The commands that compare solvers.

mod eval;
mod output;
mod reference_args;
mod sweep;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    Eval(Box<eval::Args>),
    Sweep(Box<sweep::Args>),
}

impl Command {
    pub(super) fn run(self, program: &[std::ffi::OsString]) -> anyhow::Result<()> {
        match self {
            Self::Eval(args) => args.run(),
            Self::Sweep(args) => args.run(program),
        }
    }
}
