//! Reference solves on disk, by instance content.
//!
//! The cache is 256 files, chosen by the key's first byte, that are only ever appended to, under a
//! file lock. A line is `KEY CHECKSUM JSON`; one that is torn or altered fails its checksum and is
//! passed over. A fault of the cache costs time, never a result.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::digest::hex;
use crate::problem::Instance;

/// The folder carries the format's version, so releases with other formats never meet.
const FOLDER: &str = "references-v1";

/// Identifies an instance by its numbers, whatever it and its items are called.
pub(super) struct Key {
    file: u8,
    pub text: String,
}

impl Key {
    pub fn of(instance: &Instance) -> Self {
        // A bound cannot be checked again, so each release trusts only its own.
        let mut hasher = Sha256::new_with_prefix(env!("CARGO_PKG_VERSION"));
        let resources = instance.resources().iter().flat_map(|r| [r.weights(), r.capacities()]);
        for amounts in [instance.profits()].into_iter().chain(resources) {
            hasher.update((amounts.len() as u64).to_le_bytes());
            amounts.iter().for_each(|amount| hasher.update(amount.to_le_bytes()));
        }
        let digest = hasher.finalize();
        Self { file: digest[0], text: hex(&digest[..16]) }
    }
}

/// One solve, and the limits that it ran under.
#[derive(Serialize, Deserialize)]
pub(super) struct Entry {
    pub upper_bound: i64,
    pub seconds: f64,
    pub time_limit: f64,
    pub memory_limit: usize,
    pub assignment: Vec<Option<usize>>,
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
        let open = || File::options().create(true).append(true).open(self.path(key));
        let mut file =
            open().or_else(|_| fs::create_dir_all(&self.folder).and_then(|()| open()))?;
        file.lock()?;
        file.write_all(line.as_bytes())
    }

    fn path(&self, key: &Key) -> PathBuf {
        self.folder.join(format!("{:02x}.log", key.file))
    }
}

fn checksum(key: &Key, json: &str) -> String {
    hex(&Sha256::new_with_prefix(&key.text).chain_update(json).finalize()[..8])
}
