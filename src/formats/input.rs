//! What a file held.

use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::{Dialect, Notes, source};
use crate::problem::Instance;

/// The instances of one file, and what the user should know about how it was read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Input {
    /// The file; `-` for standard input, and empty for bytes in memory.
    pub path: PathBuf,
    /// The file that the knapsacks came from, if it is another.
    pub knapsack_path: Option<PathBuf>,
    /// At least one instance.
    pub instances: Vec<Instance>,
    /// How the file was read, such as which column is which.
    pub notes: Vec<String>,
    /// What belongs beside the answer, since it may change it: a column that looks like a quantity,
    /// a limit or a rule and was not used, or rows that were left out. Each names its flag.
    pub warnings: Vec<String>,
    /// For each instance, a line on which columns were the size and the quantity, and in which
    /// unit. An instance that came as plain numbers has none.
    pub readings: Vec<Option<String>>,
    /// How the file is written, if it is a text table.
    pub dialect: Option<Dialect>,
    /// If the items are a table: the number of each row that was read, and its quantity.
    pub item_rows: Vec<(usize, usize)>,
    /// The same for a table of knapsacks, in which an unlimited supply counts as one.
    pub knapsack_rows: Vec<(usize, usize)>,
    /// Whether the file is the `items.csv` of a folder that is named for the instance.
    pub(super) fills_folder: bool,
}

impl Input {
    pub(super) fn with_notes(self, Notes { remarks, warnings, .. }: Notes) -> Self {
        let distinct = |notes: Vec<String>| notes.into_iter().unique().collect();
        Self { notes: distinct(remarks), warnings: distinct(warnings), ..self }
    }

    /// What stands for the instances: their file, or the folder of a pair of tables.
    pub(crate) fn location(&self) -> &Path {
        self.path.parent().filter(|_| self.fills_folder).unwrap_or(&self.path)
    }

    /// What messages call the file.
    pub(crate) fn origin(&self) -> String {
        source::origin(&self.path)
    }

    /// Names the instances that have no name after their file, with a number if it has several.
    pub(super) fn with_instances_named(mut self) -> Self {
        let name = if self.fills_folder { Path::file_name } else { Path::file_stem };
        let stem = match name(self.location()).or(self.path.file_stem()) {
            Some(stem) if !source::is_stdin(&self.path) => stem.to_string_lossy().into_owned(),
            _ => "stdin".into(),
        };
        let several = self.instances.len() > 1;
        let named = |(instance, number): (Instance, usize)| match instance.name() {
            Some(_) => instance,
            None if several => instance.with_name(format!("{stem}-{number}")),
            None => instance.with_name(stem.clone()),
        };
        self.instances = self.instances.into_iter().zip(1..).map(named).collect();
        self
    }
}
