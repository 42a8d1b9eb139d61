//! The sweep file.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde::Deserialize;
use toml::{Table, Value};

use super::error::{Checked, SweepError, require};
use crate::{formats, settings};

const VERSION: i64 = 1;

const BUILT_IN: [(&str, &str); 2] = [
    ("paper", include_str!("../../configs/sweeps/paper.toml")),
    ("solvers", include_str!("../../configs/sweeps/solvers.toml")),
];

/// A sweep file, read and checked.
pub struct Sweep {
    pub(super) file: PathBuf,
    pub(super) settings: Settings,
}

#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Settings {
    version: i64,
    /// Each job is repeated with each seed, and those become the runs of the merged result.
    pub seeds: Vec<u32>,
    /// The threads of each job.
    pub threads: NonZeroUsize,
    /// A table of lists, or several such tables.
    pub grid: Value,
    pub train: Option<Train>,
    pub eval: Eval,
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

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: VERSION,
            seeds: vec![0],
            threads: NonZeroUsize::MIN,
            grid: Table::new().into(),
            train: None,
            eval: Eval::default(),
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
    /// Reads a TOML file, or the built-in sweep `paper` or `solvers`, with `key=value` overrides.
    pub fn read(path: impl AsRef<Path>, overrides: &[String]) -> Result<Self, SweepError> {
        let path = path.as_ref();
        let text = match BUILT_IN.iter().find(|(name, _)| path == Path::new(name)) {
            Some((_, text)) if !path.is_file() => text.to_string(),
            _ => formats::read_text(path)?,
        };
        let settings = Settings::parse(&text, overrides).map_err(SweepError::invalid(path))?;
        Ok(Self { file: path.into(), settings })
    }

    /// What the file's paths are relative to.
    pub(super) fn folder(&self) -> &Path {
        self.file.parent().unwrap_or(&self.file)
    }
}

impl Settings {
    fn parse(text: &str, overrides: &[String]) -> Checked<Self> {
        let mut table = text.parse::<Table>().map_err(|error| error.to_string())?;
        for assignment in overrides {
            settings::apply_override(&mut table, assignment)?;
        }
        let version = table.get("version").and_then(Value::as_integer).unwrap_or(VERSION);
        if version > VERSION {
            return Err(format!("it has version {version}, and this mkp reads {VERSION}; upgrade"));
        }
        let settings: Self = settings::from_table(table)?;
        settings.validate().map(|()| settings)
    }

    fn validate(&self) -> Checked<()> {
        let Self { seeds, train, eval, .. } = self;
        require(
            !seeds.is_empty() && seeds.iter().all_unique(),
            "`seeds` must list distinct seeds",
        )?;
        require(eval.solvers.iter().all_unique(), "`eval.solvers` names a solver twice")?;
        require(eval.models.iter().all_unique(), "`eval.models` names a model twice")?;
        require(
            eval.suite.is_some() || !eval.paths.is_empty(),
            "give `eval.suite` or `eval.paths`",
        )?;
        if train.is_none() {
            return require(
                eval.solvers.len() + eval.models.len() > 0,
                "there is nothing to run; give `eval.solvers`, `eval.models` or a [train] section",
            );
        }
        require(eval.shards.get() == 1, "a training cannot be split; remove `eval.shards`")?;
        require(
            !eval.solvers.iter().any(|solver| solver == "policy"),
            "the trained model is always evaluated; remove `policy` from `eval.solvers`",
        )
    }
}
