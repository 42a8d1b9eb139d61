//! The flag that gives an online method past streams.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use crate::formats::{ReadSettings, Reader};
use crate::online::History;

#[derive(Clone, Debug, Default, clap::Args)]
pub(super) struct HistoryArgs {
    /// Online: past streams for a rule or the policy to estimate from, as a file or a folder
    /// [default: the items that a trained model keeps]
    #[arg(long, value_name = "FILE")]
    pub history: Option<PathBuf>,
}

impl HistoryArgs {
    /// Reads the past streams as the present ones are read.
    pub fn read(&self, settings: &ReadSettings) -> Result<Option<History>> {
        let Some(path) = &self.history else { return Ok(None) };
        ensure!(settings.online, "--history goes with --online");
        let streams = Reader::new(settings)?.read(path).context("--history")?;
        let history = History::new(&streams).context("--history")?;
        ensure!(history != History::default(), "--history: {} holds no items", path.display());
        Ok(Some(history))
    }
}
