//! `mkp train`: which config, and which folder.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::progress::Progress;
use super::{TrainArgs, configs, summary};
use crate::cli::terminal;
use crate::formats;
use crate::train::run::folder::CONFIG;
use crate::train::{Config, Run, train};

const RUNS: &str = "runs";

pub(super) fn run(args: &TrainArgs) -> Result<()> {
    let stop = terminal::stop_flag();
    let is_run = args.config.join(CONFIG).is_file();
    let mut config =
        read(&if is_run { args.config.join(CONFIG) } else { args.config.clone() }, args)?;
    let name = args.config.file_stem().unwrap_or_default().to_string_lossy();
    let folder = match &args.out {
        Some(folder) => folder.clone(),
        None if args.resume && is_run => args.config.clone(),
        None if args.resume => latest_folder(&name)?,
        None => fresh_folder(&name)?,
    };
    if args.resume {
        config = config_to_resume(&folder, config, args)?;
    }

    let progress = Progress::new(&folder);
    let run =
        Run { resume: args.resume, stop, listener: Some(progress.listener()), ..Run::new(&folder) };
    let result = train(&config, &run);
    drop(progress);
    if result.is_err() && args.out.is_none() {
        // This removes the folder only if it is still empty.
        let _ = fs::remove_dir(&folder);
    }
    let summary = result?;
    summary::present(&summary, &folder, args.json)?;
    if summary.finished { Ok(()) } else { Err(terminal::Interrupted.into()) }
}

fn read(path: &Path, args: &TrainArgs) -> Result<Config> {
    let name = path.to_string_lossy();
    let text = if path.exists() && !path.is_dir() {
        formats::read_text(path)?
    } else {
        configs::built_in(&name).with_context(|| format!("{name} is not a file"))?.into()
    };
    let mut overrides = args.set.clone();
    overrides.extend(args.seed.map(|seed| format!("seed={seed}")));
    overrides.extend(args.workers.map(|workers| format!("workers={workers}")));
    overrides.extend(args.device.map(|device| format!("device={device}")));
    Config::from_toml(&text, &overrides).with_context(|| format!("config {name}"))
}

/// The run's own config with the overrides; or the `given` one if the run never got as far.
fn config_to_resume(folder: &Path, given: Config, args: &TrainArgs) -> Result<Config> {
    let path = folder.join(CONFIG);
    if !path.exists() {
        terminal::warn(format_args!(
            "warning: {} holds no run yet, so it starts from the beginning",
            folder.display()
        ));
        return Ok(given);
    }
    let stored = read(&path, args)?;
    let mut keys = stored.differences(&given);
    keys.retain(|key| key != "network.hidden");
    if !keys.is_empty() {
        let keys = keys.join(", ");
        terminal::warn(format_args!(
            "note: the run keeps its own {keys}; use --set to change a key"
        ));
    }
    Ok(stored)
}

fn numbered(name: &str, number: u64) -> PathBuf {
    Path::new(RUNS).join(format!("{name}-{number}"))
}

/// The greatest number among the default folders of this name, or 0.
fn last_number(name: &str) -> u64 {
    let entries = fs::read_dir(RUNS).into_iter().flatten().flatten();
    let number = |entry: fs::DirEntry| {
        entry.file_name().to_str()?.strip_prefix(name)?.strip_prefix('-')?.parse().ok()
    };
    entries.filter_map(number).max().unwrap_or(0)
}

fn latest_folder(name: &str) -> Result<PathBuf> {
    let number = last_number(name);
    ensure!(
        number > 0,
        "there is no run of `{name}` under {RUNS}/ to resume; name its folder with --out"
    );
    Ok(numbered(name, number))
}

/// Makes a folder that no other process has made.
fn fresh_folder(name: &str) -> Result<PathBuf> {
    let advice = || format!("cannot make a folder under {RUNS}/; name another with --out");
    fs::create_dir_all(RUNS).with_context(advice)?;
    loop {
        let folder = numbered(name, last_number(name).checked_add(1).with_context(advice)?);
        match fs::create_dir(&folder) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            made => return made.map(|()| folder).with_context(advice),
        }
    }
}
