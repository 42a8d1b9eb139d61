//! `mkp export`.

use std::path::PathBuf;

use anyhow::Result;

use crate::cli::terminal;
use crate::policy::Model;

#[derive(clap::Args)]
pub(in crate::cli) struct Args {
    /// A run folder (its best checkpoint), a checkpoint or a model; or `shipped` or
    /// `shipped-resources` for an embedded policy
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
        _ => Model::load(source)?,
    };
    model.export(out)?;
    terminal::warn(format_args!("wrote {}", out.display()));
    Ok(())
}
