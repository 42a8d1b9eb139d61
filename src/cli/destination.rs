//! Where a flag sends its output: a file, or `-` for standard output.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::builder::{PathBufValueParser, TypedValueParser};
use itertools::Itertools;

use crate::atomic_file::{self, is_same_file};
use crate::formats::Input;

/// A file's path, or `-`.
#[derive(Clone, Debug)]
pub(super) struct Destination(PathBuf);

impl From<OsString> for Destination {
    fn from(argument: OsString) -> Self {
        Self(argument.into())
    }
}

impl Destination {
    pub fn file(path: PathBuf) -> Self {
        Self(path)
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    pub fn is_stdout(&self) -> bool {
        self.0.as_os_str() == "-"
    }

    /// The extension in lower case, or nothing.
    pub fn extension(&self) -> String {
        self.0.extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }

    pub fn write(&self, text: &str) -> Result<()> {
        if self.is_stdout() {
            return Ok(io::stdout().write_all(text.as_bytes())?);
        }
        atomic_file::write_for_all_links(&self.0, text.as_bytes())
            .with_context(|| self.cannot_write())
    }

    fn cannot_write(&self) -> String {
        format!("cannot write {}", self.0.display())
    }
}

/// Refuses, before any time is spent, what cannot be written, or would cost an input or another
/// output. With `prints_json`, standard output is taken.
pub(super) fn check(outputs: &[&Destination], inputs: &[&Path], prints_json: bool) -> Result<()> {
    let (dashes, files): (Vec<_>, Vec<&Destination>) = outputs.iter().partition(|o| o.is_stdout());
    ensure!(
        dashes.len() + usize::from(prints_json) <= 1,
        "only one output can go to standard output, which `-` and --json both mean; name a file"
    );
    for file in &files {
        ensure!(!file.0.as_os_str().is_empty(), "an output's name is empty; name a file");
        ensure!(
            !inputs.iter().any(|input| is_same_file(input, &file.0)),
            "{} is an input and would be overwritten; choose another name",
            file.0.display()
        );
        atomic_file::probe(&file.0).with_context(|| file.cannot_write())?;
    }
    for [one, other] in files.iter().array_combinations() {
        if is_same_file(&one.0, &other.0) && !atomic_file::is_stream(&one.0) {
            bail!("two outputs are both {}; they need different files", other.0.display());
        }
    }
    Ok(())
}

/// The files that instances were read from.
pub(super) fn files_of(inputs: &[Input]) -> impl Iterator<Item = &Path> {
    let paths = inputs.iter().flat_map(|input| [Some(&input.path), input.knapsack_path.as_ref()]);
    // Standard input may be redirected from a file.
    paths.flatten().map(|path| if path.as_os_str() == "-" { Path::new("/dev/stdin") } else { path })
}

/// Where a command prints for people: standard output, or standard error if `-` has taken that.
pub(super) fn console(outputs: &[&Destination]) -> Box<dyn Write> {
    match outputs.iter().any(|output| output.is_stdout()) {
        true => Box::new(io::stderr()),
        false => Box::new(io::stdout()),
    }
}

/// Parses the name of a folder to write into.
pub(super) fn folder() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path| match path.as_os_str() == "-" {
        true => Err("a folder cannot go to standard output; give its name"),
        false => Ok(path),
    })
}

/// The first failure, where a reader that closed its pipe is the least of them.
pub(super) fn first_failure(results: impl IntoIterator<Item = Result<()>>) -> Result<()> {
    let failures = results.into_iter().filter_map(Result::err);
    failures.min_by_key(is_closed_pipe).map_or(Ok(()), Err)
}

pub(super) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
