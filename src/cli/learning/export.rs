//! `mkp export`.

use std::path::PathBuf;

use anyhow::Result;

use crate::cli::terminal;
use crate::online::features::Job;
use crate::policy::Model;

#[derive(clap::Args)]
pub(in crate::cli) struct Args {
    /// A run folder (its best checkpoint), a checkpoint or a model; or an embedded policy:
    /// shipped, shipped-resources, shipped-online, shipped-online-bins or shipped-online-vector-bins
    #[arg(value_name = "RUN-OR-CHECKPOINT")]
    source: PathBuf,
    /// The file to write, ending in .safetensors or .onnx
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
}

pub(super) fn run(Args { source, out }: &Args) -> Result<()> {
    let model = match source.to_str().filter(|_| !source.exists()) {
        Some("shipped") => Model::embedded(1),
        Some("shipped-resources") => Model::embedded(2),
        name => {
            match Job::ALL.iter().find(|job| name == Some(&format!("shipped-{}", job.name()))) {
                Some(job) => Model::clone(&job.shipped()),
                None => Model::load(source)?,
            }
        }
    };
    model.export(out)?;
    terminal::warn(format_args!("wrote {}", out.display()));
    Ok(())
}
