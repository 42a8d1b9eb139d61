//! The flags that every command which reads instances shares.

use std::collections::HashSet;
use std::ops::Deref;
use std::path::Path;

use anyhow::Result;

use super::terminal;
use crate::formats::{Input, ReadSettings, Reader};
use crate::problem::Instance;

#[derive(Clone, Debug, Default, clap::Args)]
pub(super) struct InputArgs {
    #[command(flatten)]
    settings: ReadSettings,
}

impl Deref for InputArgs {
    type Target = ReadSettings;

    fn deref(&self) -> &ReadSettings {
        &self.settings
    }
}

impl InputArgs {
    /// Reads files and folders, in order. The notes go to stderr, and the warnings are left for
    /// the caller to put in its answer.
    pub fn load(&self, paths: &[impl AsRef<Path>]) -> Result<Vec<Input>> {
        let (reader, mut inputs) = (Reader::new(&self.settings)?, Vec::new());
        for path in paths {
            inputs.extend(reader.load(path)?);
        }
        say_once(&inputs, |input| &input.notes);
        Ok(inputs)
    }

    /// The instances of files and folders, in order. Notes and warnings go to stderr.
    pub fn read(&self, paths: &[impl AsRef<Path>]) -> Result<Vec<Instance>> {
        let inputs = self.load(paths)?;
        say_once(&inputs, |input| &input.warnings);
        Ok(inputs.into_iter().flat_map(|input| input.instances).collect())
    }
}

/// Prints each distinct line, for the first file that has it.
fn say_once(inputs: &[Input], lines: fn(&Input) -> &[String]) {
    let mut said = HashSet::new();
    for input in inputs {
        for line in lines(input).iter().filter(|&line| said.insert(line)) {
            terminal::warn(format_args!("{}: {line}", input.origin()));
        }
    }
}
