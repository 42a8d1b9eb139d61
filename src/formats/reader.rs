//! The one way from a path or from bytes to instances.

use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use super::draft::{Draft, within_limit};
use super::table::{self, Sheet, TableSettings};
use super::{
    Capacities, Format, Notes, Objective, Parsed, ReadError, files_under, json, layouts, source,
};
use crate::problem::Instance;
use crate::problem::limits::{MAX_FILE_BYTES, MAX_FILE_INSTANCES, MAX_FILE_KNAPSACKS};

/// Hears a file's origin, and a note on how it was read.
type Listener<'a> = &'a mut dyn FnMut(&str, String);

/// Reads the instances of a file or a folder, as [`Reader::read`] does with no settings.
pub fn read(path: impl AsRef<Path>) -> Result<Vec<Instance>, ReadError> {
    Reader::default().read(path)
}

/// Reads instances, with settings for what a file leaves open.
#[derive(Clone, Debug, Default)]
pub struct Reader {
    pub(crate) format: Option<Format>,
    pub(crate) code_page: Option<&'static Encoding>,
    pub(crate) objective: Objective,
    pub(crate) table: TableSettings,
    pub(super) capacities: Option<Capacities>,
    /// The file of the knapsacks, which holds no instance if it is found in a folder.
    knapsack_file: Option<PathBuf>,
}

impl Reader {
    /// Sets the format, which is otherwise detected.
    #[must_use]
    pub fn with_format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Replaces the knapsacks of every instance with a list such as `100,100,80` or `2x100,80`.
    /// Colons separate the capacities of several resources.
    pub fn with_capacities(self, list: &str) -> Result<Self, ReadError> {
        let invalid = |cause| ReadError::Invalid { origin: "capacities".into(), cause };
        Ok(Self { capacities: Some(Capacities::List(list.parse().map_err(invalid)?)), ..self })
    }

    /// Replaces the knapsacks of every instance with those of a CSV, TSV or xlsx table.
    pub fn with_knapsack_table(self, path: impl AsRef<Path>) -> Result<Self, ReadError> {
        self.with_knapsack_table_noting(path.as_ref(), &mut |_, _| {})
    }

    pub(crate) fn with_knapsack_table_noting(
        self,
        path: &Path,
        note: Listener,
    ) -> Result<Self, ReadError> {
        let sheets = parse_file(path, note, |bytes, notes| match table::is_workbook(bytes) {
            true => table::parse_workbook(bytes, None),
            false => self.delimited(&source::decode(bytes, self.code_page, notes)?, None),
        })?;
        let capacities = Some(Capacities::Table(sheets));
        Ok(Self { capacities, knapsack_file: path.canonicalize().ok(), ..self })
    }

    /// Reads a file, standard input for `-`, or every file under a folder.
    ///
    /// Folders are read in natural order, without `best_known.csv`, READMEs and hidden files. An
    /// instance without a name takes its file's stem, numbered if the file has several.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Vec<Instance>, ReadError> {
        let files = self.read_by_file(path.as_ref(), &mut |_, _| {})?;
        Ok(files.into_iter().flat_map(|(_, instances)| instances).collect())
    }

    /// Reads the content of a file.
    pub fn parse(&self, bytes: &[u8]) -> Result<Vec<Instance>, ReadError> {
        let instances = self.instances(bytes, &mut Notes::new());
        instances.map_err(|cause| ReadError::Invalid { origin: "input".into(), cause })
    }

    /// Each file with its instances.
    pub(crate) fn read_by_file(
        &self,
        path: &Path,
        note: Listener,
    ) -> Result<Vec<(PathBuf, Vec<Instance>)>, ReadError> {
        let is_folder = !source::is_stdin(path) && path.is_dir();
        let mut files = if is_folder { files_under(path)? } else { vec![path.to_owned()] };
        if is_folder && self.knapsack_file.is_some() {
            files.retain(|file| file.canonicalize().ok() != self.knapsack_file);
        }
        if files.is_empty() {
            return Err(ReadError::invalid(path)("the folder has no instance files".into()));
        }
        let read = files.into_iter().map(|file| {
            let instances = parse_file(&file, note, |bytes, notes| self.instances(bytes, notes))?;
            let instances = named_after(&file, instances).collect();
            Ok((file, instances))
        });
        read.collect()
    }

    fn instances(&self, bytes: &[u8], notes: &mut Notes) -> Parsed<Vec<Instance>> {
        if self.format.map_or(table::is_workbook(bytes), |format| format == Format::Xlsx) {
            let sheets = table::parse_workbook(bytes, self.table.sheet.as_deref())?;
            return Ok(vec![self.finish(table::read_items(&sheets, self, notes)?, notes)?]);
        }
        let text = source::decode(bytes, self.code_page, notes)?;
        if text.trim().is_empty() {
            return Err("the file is empty".into());
        }
        let format = self.format.or_else(|| self.detect(&text));
        if let Some(format @ (Format::Csv | Format::Tsv)) = format {
            let sheets = self.delimited(&text, (format == Format::Tsv).then_some(b'\t'))?;
            return Ok(vec![self.finish(table::read_items(&sheets, self, notes)?, notes)?]);
        }
        if self.table.chosen().next().is_some() {
            notes.push("this is not a table, so the choice of columns does not apply".into());
        }
        let (mut instances, mut knapsacks) = (Vec::new(), 0);
        let mut add = |mut draft: Draft| {
            if instances.is_empty() && draft.knapsacks.is_some() && self.capacities.is_some() {
                notes.push("--capacities replaces the file's own knapsacks".into());
            }
            if let Some(Capacities::Table(sheets)) = &self.capacities {
                let resources = draft.resource_names();
                draft.knapsacks =
                    Some(table::read_knapsacks(&resources, sheets, &self.table, notes)?);
            }
            let instance = self.finish(draft, notes)?;
            knapsacks += instance.knapsack_count();
            instances.push(instance);
            within_limit(knapsacks, MAX_FILE_KNAPSACKS, "knapsacks in the file")?;
            within_limit(instances.len(), MAX_FILE_INSTANCES, "instances in the file").map(drop)
        };
        match format {
            Some(Format::Json) => json::for_each_object(&text, |object| add(json::parse(object)?))?,
            Some(Format::Pisinger) => layouts::pisinger(&text, add)?,
            Some(Format::Dellamico) => add(layouts::dellamico(&text)?)?,
            Some(Format::Plain) => add(layouts::plain(&text)?)?,
            Some(Format::Jooken) => add(layouts::jooken(&text)?)?,
            _ => add(layouts::detect(&text)?)?,
        }
        if instances.is_empty() { Err("the file has no instances".into()) } else { Ok(instances) }
    }

    /// The format of text, or `None` for bare numbers, whose layout shows only in reading them.
    fn detect(&self, text: &str) -> Option<Format> {
        if json::is_json(text) {
            Some(Format::Json)
        } else if layouts::is_pisinger(text) {
            Some(Format::Pisinger)
        } else if layouts::is_bare_numbers(text) && self.table.weights.is_empty() {
            None
        } else {
            Some(Format::Csv)
        }
    }

    fn delimited(&self, text: &str, delimiter: Option<u8>) -> Parsed<Vec<Sheet>> {
        Ok(vec![table::parse_delimited(text, delimiter, &self.table)?])
    }

    fn finish(&self, mut draft: Draft, notes: &mut Notes) -> Parsed<Instance> {
        if let Some(Capacities::List(knapsacks)) = &self.capacities {
            draft.knapsacks = Some(knapsacks.clone());
        }
        draft.finish(self.objective, notes)
    }
}

fn parse_file<T>(
    path: &Path,
    note: Listener,
    parse: impl FnOnce(&[u8], &mut Notes) -> Parsed<T>,
) -> Result<T, ReadError> {
    let mut notes = Notes::new();
    let parsed = parse(&source::read_bytes(path, MAX_FILE_BYTES)?, &mut notes);
    notes.into_iter().for_each(|text| note(&source::origin(path), text));
    parsed.map_err(ReadError::invalid(path))
}

fn named_after(file: &Path, instances: Vec<Instance>) -> impl Iterator<Item = Instance> {
    let stem = match file.file_stem() {
        Some(stem) if !source::is_stdin(file) => stem.to_string_lossy(),
        _ => "stdin".into(),
    };
    let several = instances.len() > 1;
    instances.into_iter().zip(1..).map(move |(instance, number)| match instance.name() {
        Some(_) => instance,
        None if several => instance.with_name(format!("{stem}-{number}")),
        None => instance.with_name(stem.clone()),
    })
}
