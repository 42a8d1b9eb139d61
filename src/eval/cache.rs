//! Reference solves on disk, by instance content.
//!
//! The cache is 256 files, chosen by the key's first byte, that are only ever appended to, under a
//! file lock where the disk has those. A line is `KEY CHECKSUM JSON`; one that is torn or altered
//! fails its checksum and is passed over. A fault of the cache costs time, never a result.

use std::env;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{self, Path, PathBuf};
use std::sync::OnceLock;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::finding::Finding;
use super::key::Key;
use crate::digest::hex;
use crate::file_lock;

/// The folder carries the format's version, so releases with other formats never meet.
const FOLDER: &str = "references-v1";

/// Names the cache's folder, or is [`OFF`].
const VARIABLE: &str = "MKP_CACHE";
const OFF: &str = "off";

/// The cache that `mkp eval` uses: `$MKP_CACHE`, none if that is `off`, and otherwise `mkp-rl` in
/// the user's cache folder.
pub fn default_cache_folder() -> Option<PathBuf> {
    match variable(VARIABLE) {
        Some(folder) => (folder.as_os_str() != OFF).then_some(folder),
        None => Some(user_cache_folder()?.join("mkp-rl")),
    }
}

/// The variable that gives a process in another folder the same cache, if it needs one.
pub(crate) fn inherited_cache_setting() -> Option<(&'static str, PathBuf)> {
    let folder = variable(VARIABLE).filter(|folder| folder.as_os_str() != OFF)?;
    Some((VARIABLE, path::absolute(folder).ok()?))
}

fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

fn user_cache_folder() -> Option<PathBuf> {
    // The XDG specification has relative paths ignored.
    let named = variable("XDG_CACHE_HOME").filter(|folder| folder.is_absolute());
    named.or_else(|| match env::consts::OS {
        "windows" => variable("LOCALAPPDATA"),
        "macos" => Some(env::home_dir()?.join("Library/Caches")),
        _ => Some(env::home_dir()?.join(".cache")),
    })
}

/// One solve, and the limits that it ran under.
#[derive(Serialize, Deserialize)]
pub(super) struct Entry {
    #[serde(flatten)]
    pub finding: Finding,
    pub seconds: f64,
    pub time_limit: f64,
    pub memory_limit: usize,
    pub assignment: Option<Vec<Option<usize>>>,
}

/// The cache in one folder. Any number of threads and processes may share the folder.
pub(crate) struct Cache {
    folder: PathBuf,
    /// The sorted lines of each file, as they were when it was first needed.
    files: Vec<OnceLock<Vec<String>>>,
    failure: OnceLock<String>,
}

impl Cache {
    pub fn new(root: &Path) -> Self {
        let files = vec![OnceLock::new(); 256];
        Self { folder: root.join(FOLDER), files, failure: OnceLock::new() }
    }

    /// Why entries could not be stored, if any could not.
    pub fn failure(&self) -> Option<&str> {
        self.failure.get().map(String::as_str)
    }

    pub(super) fn entries<'a>(&'a self, key: &'a Key) -> impl Iterator<Item = Entry> + 'a {
        let lines = self.files[usize::from(key.file)].get_or_init(|| {
            let bytes = fs::read(self.path(key)).unwrap_or_default();
            String::from_utf8_lossy(&bytes).lines().map(String::from).sorted().collect()
        });
        let first = lines.partition_point(|line| *line < key.text);
        lines[first..].iter().map_while(|line| line.strip_prefix(&key.text)).filter_map(|rest| {
            let (sum, json) = rest.trim_start().split_once(' ')?;
            serde_json::from_str(json).ok().filter(|_| sum == checksum(key, json))
        })
    }

    pub(super) fn add(&self, key: &Key, entry: &Entry) {
        if let Err(error) = self.append(key, entry) {
            self.failure.get_or_init(|| format!("{}: {error}", self.folder.display()));
        }
    }

    fn append(&self, key: &Key, entry: &Entry) -> io::Result<()> {
        let json = serde_json::to_string(entry)?;
        // The line break comes first, to close whatever a killed process left unfinished.
        let line = format!("\n{} {} {json}", key.text, checksum(key, &json));
        let open = || File::options().create(true).read(true).append(true).open(self.path(key));
        let mut file =
            open().or_else(|_| fs::create_dir_all(&self.folder).and_then(|()| open()))?;
        file_lock::wait_for(&file);
        file.write_all(line.as_bytes())
    }

    fn path(&self, key: &Key) -> PathBuf {
        self.folder.join(format!("{:02x}.log", key.file))
    }
}

fn checksum(key: &Key, json: &str) -> String {
    hex(&Sha256::new_with_prefix(&key.text).chain_update(json).finalize()[..8])
}
