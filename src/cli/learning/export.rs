//! `mkp export`.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use crate::cli::terminal;
use crate::env::features::FeatureSet;
use crate::policy::{Model, file};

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
    let model = load(source)?;
    let extension = out.extension().unwrap_or_default().to_ascii_lowercase();
    if extension == "onnx" {
        model.save_onnx(out)?;
    } else if extension == "safetensors" {
        let is_checkpoint =
            out.is_file() && file::read(out).is_ok_and(|(_, extra)| !extra.trainer.is_null());
        ensure!(
            !is_checkpoint,
            "{} is a checkpoint, whose run could no longer resume; choose another --out",
            out.display()
        );
        model.save(out)?;
    } else {
        bail!("cannot tell the format of {}; end its name in .safetensors or .onnx", out.display());
    }
    terminal::warn(format_args!("wrote {}", out.display()));
    Ok(())
}

fn load(source: &Path) -> Result<Model> {
    let features = match source.to_str().filter(|_| !source.exists()) {
        Some("shipped") => FeatureSet::OneResource,
        Some("shipped-resources") => FeatureSet::SeveralResources,
        _ => return Ok(Model::load(source)?),
    };
    Ok(Model::clone(&Model::shipped(features)))
}
