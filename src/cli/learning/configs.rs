//! `mkp config`.

use std::io::{self, Write};

use anyhow::{Result, anyhow};
use itertools::Itertools;

use crate::policy::configs::{CONFIGS, find};

#[derive(clap::Args)]
pub(in crate::cli) struct Args {
    /// The config to print
    name: Option<String>,
}

pub(super) fn run(args: &Args) -> Result<()> {
    let mut out = io::stdout().lock();
    let Some(name) = &args.name else {
        for (name, text) in CONFIGS {
            let purpose = text.lines().next().unwrap_or_default().trim_start_matches("# ");
            writeln!(out, "{name:<26} {purpose}")?;
        }
        return Ok(());
    };
    Ok(out.write_all(built_in(name)?.as_bytes())?)
}

pub(super) fn built_in(name: &str) -> Result<&'static str> {
    find(name).ok_or_else(|| {
        let names = CONFIGS.iter().map(|config| config.0).join(", ");
        anyhow!("there is no built-in config `{name}`; choose from {names}")
    })
}
