//! The one way from a path or from bytes to instances.

use std::path::Path;

use encoding_rs::Encoding;

use super::draft::Draft;
use super::{Format, Knapsacks, Notes, Parsed, ReadError, folder, json, layouts, source};
use crate::problem::Instance;
use crate::problem::limits::MAX_FILE_BYTES;

/// Reads the instances of a file or a folder, as [`Reader::read`] does with no settings.
pub fn read(path: impl AsRef<Path>) -> Result<Vec<Instance>, ReadError> {
    Reader::default().read(path)
}

/// Reads instances, with settings for what a file leaves open.
#[derive(Clone, Debug, Default)]
pub struct Reader {
    pub(crate) format: Option<Format>,
    pub(crate) code_page: Option<&'static Encoding>,
    pub(crate) knapsacks: Option<Knapsacks>,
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
        Ok(Self { knapsacks: Some(list.parse().map_err(invalid)?), ..self })
    }

    /// Reads a file, standard input for `-`, or every file under a folder.
    ///
    /// Folders are read in natural order, without `best_known.csv`, READMEs and hidden files. An
    /// instance without a name takes its file's stem, numbered if the file has several.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Vec<Instance>, ReadError> {
        self.read_noting(path.as_ref(), &mut |_, _| {})
    }

    /// Reads the content of a file.
    pub fn parse(&self, bytes: &[u8]) -> Result<Vec<Instance>, ReadError> {
        let instances = self.instances(bytes, &mut Notes::new());
        instances.map_err(|cause| ReadError::Invalid { origin: "input".into(), cause })
    }

    /// As [`read`](Self::read), and tells `note` each file's origin and what to know about it.
    pub(crate) fn read_noting(
        &self,
        path: &Path,
        note: &mut dyn FnMut(&str, String),
    ) -> Result<Vec<Instance>, ReadError> {
        let is_folder = !source::is_stdin(path) && path.is_dir();
        let files = if is_folder { folder::files(path)? } else { vec![path.to_owned()] };
        if files.is_empty() {
            return Err(ReadError::invalid(path)("the folder has no instance files".into()));
        }
        let mut all = Vec::new();
        for file in &files {
            let mut notes = Notes::new();
            let instances = self.instances(&source::read_bytes(file, MAX_FILE_BYTES)?, &mut notes);
            notes.into_iter().for_each(|text| note(&source::origin(file), text));
            all.extend(named_after(file, instances.map_err(ReadError::invalid(file))?));
        }
        Ok(all)
    }

    fn instances(&self, bytes: &[u8], notes: &mut Notes) -> Parsed<Vec<Instance>> {
        let text = source::decode(bytes, self.code_page, notes)?;
        let mut instances = Vec::new();
        let mut finish = |draft: Draft| {
            let knapsacks = self.knapsacks.clone().or(draft.knapsacks);
            instances.push(Draft { knapsacks, ..draft }.finish(notes)?);
            Ok(())
        };
        let format = self.format.or_else(|| match text.trim_start() {
            start if start.starts_with(['{', '[']) => Some(Format::Json),
            start => layouts::is_pisinger(start).then_some(Format::Pisinger),
        });
        match format {
            _ if text.trim().is_empty() => return Err("the file is empty".into()),
            Some(Format::Json) => json::for_each_object(&text, |o| finish(json::parse(o)?))?,
            Some(Format::Pisinger) => layouts::pisinger(&text, finish)?,
            Some(Format::Dellamico) => finish(layouts::dellamico(&text)?)?,
            Some(Format::Plain) => finish(layouts::plain(&text)?)?,
            Some(Format::Jooken) => finish(layouts::jooken(&text)?)?,
            None => finish(layouts::detect(&text)?)?,
        }
        if instances.is_empty() { Err("the file has no instances".into()) } else { Ok(instances) }
    }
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
