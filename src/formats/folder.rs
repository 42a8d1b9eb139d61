//! The instance files under a folder.

use std::fs;
use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::ReadError;

/// The files under `folder` in natural order, without those that hold no instances by convention.
pub(crate) fn files_under(folder: &Path) -> Result<Vec<PathBuf>, ReadError> {
    let mut files = Vec::new();
    walk(folder, &mut Vec::new(), &mut files)?;
    Ok(files)
}

fn walk(folder: &Path, seen: &mut Vec<PathBuf>, files: &mut Vec<PathBuf>) -> Result<(), ReadError> {
    // A link may lead back to a folder on the way here.
    let real = fs::canonicalize(folder).map_err(ReadError::io(folder))?;
    if seen.contains(&real) {
        return Ok(());
    }
    seen.push(real);
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut entries = entries.map_err(ReadError::io(folder))?;
    entries.retain(|entry| !is_skipped(&entry.file_name().to_string_lossy().to_lowercase()));
    entries.sort_by_cached_key(|entry| {
        (natural_key(&entry.file_name().to_string_lossy()), entry.file_name())
    });
    for path in entries.iter().map(fs::DirEntry::path) {
        let metadata = fs::metadata(&path).map_err(ReadError::io(&path))?;
        if metadata.is_dir() {
            walk(&path, seen, files)?;
        } else if metadata.is_file() {
            files.push(path);
        }
    }
    Ok(())
}

fn is_skipped(name: &str) -> bool {
    [".", "~$", "readme", "license", "licence"].iter().any(|start| name.starts_with(start))
        || ["best_known.csv", "thumbs.db", "desktop.ini", "__macosx"].contains(&name)
        || name.ends_with(".md")
}

/// A key under which `run2` sorts before `run10`.
fn natural_key(name: &str) -> String {
    let runs = name.chars().chunk_by(char::is_ascii_digit);
    let padded = runs.into_iter().map(|(digits, run)| {
        let run: String = run.collect();
        if digits { format!("{run:0>20}") } else { run.to_lowercase() }
    });
    padded.collect()
}
