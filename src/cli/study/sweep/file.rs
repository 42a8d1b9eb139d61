//! The sweep file.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use itertools::Itertools;
use serde::Deserialize;
use toml::{Table, Value};

use crate::{formats, settings};

const VERSION: i64 = 1;

const BUILT_IN: [(&str, &str); 2] = [
    ("paper", include_str!("../../../../configs/sweeps/paper.toml")),
    ("solvers", include_str!("../../../../configs/sweeps/solvers.toml")),
];

#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Sweep {
    version: i64,
    /// Each job is repeated with each seed, and those become the runs of the merged result.
    pub seeds: Vec<u32>,
    /// The threads of each job.
    pub threads: NonZeroUsize,
    /// A table of lists, or several such tables.
    pub grid: Value,
    pub train: Option<Train>,
    pub eval: Eval,
    /// What the file's paths are relative to.
    #[serde(skip)]
    pub folder: PathBuf,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Train {
    /// A path or a built-in name.
    pub config: String,
    /// What the trained models are called in the results.
    pub label: Option<String>,
    #[serde(default)]
    pub checkpoint: Checkpoint,
    /// Config values for every job.
    #[serde(default)]
    pub set: Table,
    /// Config values that are paths, whose content travels with the job.
    #[serde(default)]
    pub files: BTreeMap<String, String>,
}

/// Which of a run's models is evaluated.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Checkpoint {
    #[default]
    Best,
    Last,
}

#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Eval {
    pub suite: Option<String>,
    pub paths: Vec<String>,
    pub instances: Option<u32>,
    pub solvers: Vec<String>,
    pub models: Vec<String>,
    pub best_known: Vec<String>,
    /// The runs for each seed.
    pub runs: u32,
    pub shards: NonZeroUsize,
    /// Any other arguments of `mkp eval`.
    pub flags: Vec<String>,
}

impl Default for Sweep {
    fn default() -> Self {
        Self {
            version: VERSION,
            seeds: vec![0],
            threads: NonZeroUsize::MIN,
            grid: Table::new().into(),
            train: None,
            eval: Eval::default(),
            folder: PathBuf::new(),
        }
    }
}

impl Default for Eval {
    fn default() -> Self {
        Self {
            suite: None,
            paths: Vec::new(),
            instances: None,
            solvers: Vec::new(),
            models: Vec::new(),
            best_known: Vec::new(),
            runs: 1,
            shards: NonZeroUsize::MIN,
            flags: Vec::new(),
        }
    }
}

impl Sweep {
    /// Reads a file or a built-in sweep, with `key=value` overrides.
    pub fn read(path: &Path, overrides: &[String]) -> Result<Self> {
        let text = match BUILT_IN.iter().find(|(name, _)| path == Path::new(name)) {
            Some((_, text)) if !path.is_file() => text.to_string(),
            _ => formats::read_text(path)?,
        };
        let sweep = Self::parse(&text, overrides).with_context(|| path.display().to_string())?;
        Ok(Self { folder: path.parent().unwrap_or(path).into(), ..sweep })
    }

    fn parse(text: &str, overrides: &[String]) -> Result<Self> {
        let mut table: Table = text.parse()?;
        for assignment in overrides {
            settings::apply_override(&mut table, assignment).map_err(|cause| anyhow!(cause))?;
        }
        let version = table.get("version").and_then(Value::as_integer).unwrap_or(VERSION);
        ensure!(
            version <= VERSION,
            "it has version {version}, and this mkp reads {VERSION}; upgrade"
        );
        let sweep: Self = settings::from_table(table).map_err(|cause| anyhow!(cause))?;
        let Self { seeds, train, eval, .. } = &sweep;
        ensure!(!seeds.is_empty() && seeds.iter().all_unique(), "`seeds` must list distinct seeds");
        ensure!(eval.solvers.iter().all_unique(), "`eval.solvers` names a solver twice");
        ensure!(eval.models.iter().all_unique(), "`eval.models` names a model twice");
        ensure!(
            eval.suite.is_some() || !eval.paths.is_empty(),
            "give `eval.suite` or `eval.paths`"
        );
        if train.is_some() {
            ensure!(eval.shards.get() == 1, "a training cannot be split; remove `eval.shards`");
            ensure!(
                !eval.solvers.iter().any(|solver| solver == "policy"),
                "the trained model is always evaluated; remove `policy` from `eval.solvers`"
            );
        } else {
            ensure!(
                eval.solvers.len() + eval.models.len() > 0,
                "there is nothing to run; give `eval.solvers`, `eval.models` or a [train] section"
            );
        }
        Ok(sweep)
    }
}
