//! The files and folders that jobs read, known by their content.

use std::collections::HashMap;
use std::path::Path;
use std::{fs, io};

use itertools::Itertools;
use sha2::{Digest, Sha256};

use super::error::Checked;
use crate::digest::hex;
use crate::formats;

pub(super) struct Inputs<'a> {
    /// What paths are relative to.
    folder: &'a Path,
    /// The digest of each input, by its absolute path.
    digests: HashMap<String, String>,
}

impl<'a> Inputs<'a> {
    pub fn new(folder: &'a Path) -> Self {
        Self { folder, digests: HashMap::new() }
    }

    /// Registers an input, and gives the absolute path by which commands must name it.
    pub fn add(&mut self, relative: &str) -> Checked<String> {
        let path = Path::new(".").join(self.folder).join(relative);
        // A link keeps its own name, which is also that of its instance or group.
        let absolute = match path.parent().zip(path.file_name()) {
            Some((folder, name)) => folder.canonicalize().map(|folder| folder.join(name)),
            None => path.canonicalize(),
        };
        let path = absolute.map_err(unreadable(&path))?;
        let text = path.to_str().ok_or_else(|| format!("{} is not Unicode", path.display()))?;
        if !self.digests.contains_key(text) {
            self.digests.insert(text.into(), content_digest(&path)?);
        }
        Ok(text.into())
    }

    /// The input that the argument is, or ends with after a `=`.
    pub fn find<'b>(&self, argument: &'b str) -> Option<&'b str> {
        let ends = argument.match_indices('=').map(|(place, _)| &argument[place + 1..]);
        [argument].into_iter().chain(ends).find(|end| self.digests.contains_key(*end))
    }

    /// A short digest of a command and of what it reads, wherever that lies.
    pub fn digest(&self, command: &[String]) -> String {
        let mut portable = command.iter().map(|argument| match self.find(argument) {
            Some(path) => argument.replace(path, &self.digests[path]),
            None => argument.clone(),
        });
        hex(&Sha256::digest(portable.join("\0"))[..5])
    }
}

/// A digest of the name and bytes of a file, or of each file under a folder.
fn content_digest(path: &Path) -> Checked<String> {
    let files = match path.is_dir() {
        true => formats::files_under(path).map_err(|error| error.to_string())?,
        false => vec![path.to_owned()],
    };
    let mut hasher = Sha256::new();
    for file in files {
        let name = file.strip_prefix(path.parent().unwrap_or(path)).unwrap_or(&file);
        let bytes = fs::read(&file).map_err(unreadable(&file))?;
        hasher.update(name.as_os_str().as_encoded_bytes());
        hasher.update(Sha256::digest(bytes));
    }
    Ok(hex(&hasher.finalize()))
}

fn unreadable(path: &Path) -> impl Fn(io::Error) -> String {
    move |cause| format!("cannot read {}: {cause}", path.display())
}
