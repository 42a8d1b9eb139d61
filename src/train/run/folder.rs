//! The folder of a run, held by one process at a time.

use std::fs;
use std::path::{Path, PathBuf};

use crate::atomic_file::{self, PARTIAL_PREFIX};
use crate::file_lock::FolderLock;
use crate::policy::model::BEST_CHECKPOINT;
use crate::train::{Config, TrainError};

pub(crate) const CONFIG: &str = "config.toml";
pub(crate) const METRICS: &str = "metrics.jsonl";
pub(crate) const LAST_CHECKPOINT: &str = "last.safetensors";

pub(crate) struct Folder {
    pub path: PathBuf,
    _lock: FolderLock,
}

impl Folder {
    /// Makes and locks the folder. Unless resuming, it must hold none of a run's files.
    pub fn open(path: &Path, resume: bool) -> Result<Self, TrainError> {
        let lock = FolderLock::acquire(path).map_err(TrainError::at(path))?;
        let lock = lock.ok_or_else(|| TrainError::Locked(path.into()))?;
        let files = [CONFIG, METRICS, LAST_CHECKPOINT, BEST_CHECKPOINT];
        if !resume && files.iter().any(|name| path.join(name).exists()) {
            return Err(TrainError::Exists(path.into()));
        }
        for entry in fs::read_dir(path).map_err(TrainError::at(path))?.flatten() {
            if entry.file_name().to_string_lossy().starts_with(PARTIAL_PREFIX) {
                let _ = fs::remove_file(entry.path());
            }
        }
        Ok(Self { path: path.into(), _lock: lock })
    }

    pub fn write_config(&self, config: &Config) -> Result<(), TrainError> {
        let path = self.path.join(CONFIG);
        atomic_file::write(&path, config.to_toml().as_bytes()).map_err(TrainError::at(&path))
    }
}
