//! The commands that make and hand out policies.

mod configs;
mod export;
#[cfg(feature = "train")]
mod progress;
#[cfg(feature = "train")]
mod summary;
#[cfg(feature = "train")]
mod train;

use std::path::PathBuf;

use crate::policy::Device;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Train a policy with asynchronous workers
    #[command(after_help = "Examples:
  mkp train online --set problem.folder=past --set budget.seconds=120 --out runs/mine
  mkp train quick --set algorithm=ppo
  mkp train paper --set problem.family=qi --set problem.capacity=40 --out runs/qi
  mkp train runs/qi --resume --set budget.episodes=80000
  mkp train quick --set problem.folder=my-instances --set init=shipped")]
    Train(TrainArgs),
    /// Write a trained policy to one file, for mkp or for an ONNX runtime
    #[command(after_help = "Examples:
  mkp export runs/quick-1 --out policy.safetensors
  mkp export shipped --out policy.onnx")]
    Export(export::Args),
    /// Print a built-in training config to edit, or list them
    #[command(after_help = "Example:\n  mkp config quick > mine.toml")]
    Config(configs::Args),
}

#[derive(clap::Args)]
pub(super) struct TrainArgs {
    /// A TOML file, or a name that `mkp config` lists; with --resume, also a run folder
    config: PathBuf,
    /// The run's folder [default: a new one under runs/, or with --resume the latest]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Override a config key; any budget key replaces the whole budget
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Go on from the run's last checkpoint, under the run's own config and any overrides
    #[arg(long)]
    resume: bool,
    /// The seed of the weights, the instances and the actions
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// The number of worker threads
    #[arg(long, value_name = "N")]
    workers: Option<usize>,
    /// Where the network runs
    #[arg(long)]
    device: Option<Device>,
    /// Print the summary as JSON
    #[arg(long)]
    json: bool,
}

impl Command {
    pub(super) fn run(self) -> anyhow::Result<()> {
        match self {
            #[cfg(feature = "train")]
            Self::Train(args) => train::run(&args),
            #[cfg(not(feature = "train"))]
            Self::Train(_) => anyhow::bail!(
                "this build cannot train; build with the `train` feature, which is the default"
            ),
            Self::Export(args) => export::run(&args),
            Self::Config(args) => configs::run(&args),
        }
    }
}
