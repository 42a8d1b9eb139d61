//! The one way from a path or from bytes to instances.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use itertools::Itertools;

use super::content::Parser;
use super::pairs::{Pair, paired};
use super::table::{Capacities, Holds};
use super::{Format, Input, Knapsacks, Notes, ReadError, ReadSettings, files_under, source};
use crate::problem::Instance;
use crate::problem::limits::MAX_FILE_BYTES;

/// Reads the instances of a file or a folder, as [`Reader::read`] does with no settings.
pub fn read(path: impl AsRef<Path>) -> Result<Vec<Instance>, ReadError> {
    Reader::default().read(path)
}

/// Reads instances, with settings for what a file leaves open.
#[derive(Clone, Debug, Default)]
pub struct Reader {
    settings: ReadSettings,
    code_page: Option<&'static Encoding>,
    knapsacks: Option<Given>,
}

/// Knapsacks that are given beside the items.
#[derive(Clone, Debug)]
struct Given {
    capacities: Capacities,
    path: Option<PathBuf>,
    notes: Notes,
}

impl Reader {
    /// A reader with these settings. A table of knapsacks that they name is opened at once.
    pub fn new(settings: &ReadSettings) -> Result<Self, ReadError> {
        settings.validate().map_err(ReadError::about("settings"))?;
        let code_page = settings.encoding.as_deref().map(source::code_page).transpose();
        let code_page = code_page.map_err(ReadError::about("--encoding"))?;
        let reader = Self { settings: settings.clone(), code_page, knapsacks: None };
        match &settings.capacities {
            Some(text) if is_path(text) => reader.with_knapsack_table(text),
            Some(list) => reader.with_capacities(list),
            None => match settings.knapsacks {
                Some(count) => Ok(reader.with_list(
                    Knapsacks::without_limits(count).map_err(ReadError::about("--knapsacks"))?,
                )),
                None => Ok(reader),
            },
        }
    }

    fn with_list(self, list: Knapsacks) -> Self {
        let capacities = Capacities::List(list);
        Self { knapsacks: Some(Given { capacities, path: None, notes: Notes::new() }), ..self }
    }

    /// Sets the format, which is otherwise detected.
    #[must_use]
    pub fn with_format(mut self, format: Format) -> Self {
        self.settings.format = Some(format);
        self
    }

    /// Replaces the knapsacks of every instance with a list such as `100,100,80`, `2x100,80` or
    /// `nx100`. Colons separate the capacities of several resources, and `@` starts a cost.
    pub fn with_capacities(self, list: &str) -> Result<Self, ReadError> {
        Ok(self.with_list(list.parse().map_err(ReadError::about("capacities"))?))
    }

    /// Replaces the knapsacks of every instance with those of a text table or a workbook.
    pub fn with_knapsack_table(self, path: impl AsRef<Path>) -> Result<Self, ReadError> {
        Ok(Self { knapsacks: Some(self.knapsack_file(path.as_ref())?), ..self })
    }

    /// As [`with_knapsack_table`](Self::with_knapsack_table), from the content of a file.
    pub fn with_knapsack_bytes(self, bytes: &[u8]) -> Result<Self, ReadError> {
        Ok(Self { knapsacks: Some(self.knapsack_table(bytes, "knapsacks")?), ..self })
    }

    /// Reads a file, standard input for `-`, or every file under a folder.
    ///
    /// Folders are read in natural order, without `best_known.csv`, READMEs and hidden files. A
    /// table of items there takes the table of knapsacks beside it. An instance without a name
    /// takes its file's stem, numbered if the file has several.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Vec<Instance>, ReadError> {
        Ok(self.load(path)?.into_iter().flat_map(|input| input.instances).collect())
    }

    /// Reads the content of a file.
    pub fn parse(&self, bytes: &[u8]) -> Result<Vec<Instance>, ReadError> {
        Ok(self.load_bytes(bytes)?.instances)
    }

    /// As [`read`](Self::read), file by file and with the notes and warnings for the user.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Vec<Input>, ReadError> {
        let path = path.as_ref();
        if source::is_stdin(path) || !path.is_dir() {
            return Ok(vec![self.load_file(path, self.knapsacks.as_ref())?.with_instances_named()]);
        }
        let mut files = files_under(path)?;
        let table = self.knapsacks.as_ref().and_then(|given| given.path.as_ref());
        if let Some(table) = table.and_then(|table| table.canonicalize().ok()) {
            files.retain(|file| !file.canonicalize().is_ok_and(|file| file == table));
        }
        if files.is_empty() {
            return Err(ReadError::invalid(path)("the folder has no instance files".into()));
        }
        let files = files.into_iter().map(|file| {
            let holds = self.holds(&file);
            (file, holds)
        });
        paired(&files.collect_vec()).iter().map(|pair| self.load_pair(pair)).collect()
    }

    /// As [`parse`](Self::parse), with the notes and warnings for the user.
    pub fn load_bytes(&self, bytes: &[u8]) -> Result<Input, ReadError> {
        self.input(bytes, self.knapsacks.as_ref()).map_err(ReadError::about("input"))
    }

    fn holds(&self, file: &Path) -> Holds {
        let stem = file.file_stem().unwrap_or_default().to_string_lossy();
        let is_json = file.extension().is_some_and(|ending| ending == "json" || ending == "jsonl");
        match (!is_json).then(|| source::read_bytes(file, MAX_FILE_BYTES)) {
            Some(Ok(bytes)) => match self.parser().holds(&bytes, &stem) {
                Holds::PerhapsKnapsacks if self.knapsacks.is_some() => Holds::Items,
                holds => holds,
            },
            _ => Holds::Instances,
        }
    }

    fn load_pair(&self, pair: &Pair) -> Result<Input, ReadError> {
        let own = pair.knapsacks.filter(|_| self.knapsacks.is_none());
        let own = own.map(|table| self.knapsack_file(table)).transpose()?;
        let mut input = self.load_file(pair.file, self.knapsacks.as_ref().or(own.as_ref()))?;
        if let Some(table) = pair.knapsacks.and_then(Path::file_name) {
            let verb = if own.is_some() { "the knapsacks are" } else { "--capacities replaces" };
            input.notes.push(format!("{verb} those of {}", table.display()));
        }
        Ok(Input { fills_folder: pair.fills_folder(), ..input }.with_instances_named())
    }

    fn load_file(&self, path: &Path, knapsacks: Option<&Given>) -> Result<Input, ReadError> {
        let input = self.input(&source::read_bytes(path, MAX_FILE_BYTES)?, knapsacks);
        Ok(Input { path: path.into(), ..input.map_err(ReadError::invalid(path))? })
    }

    fn input(&self, bytes: &[u8], knapsacks: Option<&Given>) -> Result<Input, String> {
        let parser =
            Parser { capacities: knapsacks.map(|given| &given.capacities), ..self.parser() };
        let mut input =
            parser.parse(bytes, knapsacks.map(|given| given.notes.clone()).unwrap_or_default())?;
        for instance in input.instances.iter_mut().filter(|_| self.settings.online) {
            if let Cow::Owned(ample) = instance.with_ample_supply() {
                *instance = ample;
            }
        }
        Ok(Input { knapsack_path: knapsacks.and_then(|given| given.path.clone()), ..input })
    }

    fn knapsack_file(&self, path: &Path) -> Result<Given, ReadError> {
        let bytes = source::read_bytes(path, MAX_FILE_BYTES)?;
        Ok(Given { path: Some(path.into()), ..self.knapsack_table(&bytes, &source::origin(path))? })
    }

    fn knapsack_table(&self, bytes: &[u8], origin: &str) -> Result<Given, ReadError> {
        let (mut notes, mut own) = (Notes::new(), Notes::new());
        let sheets = self.parser().sheets(bytes, &mut own).map_err(ReadError::about(origin))?;
        notes.absorb(origin, own);
        Ok(Given { capacities: Capacities::Table(sheets), path: None, notes })
    }

    fn parser(&self) -> Parser<'_> {
        Parser { settings: &self.settings, code_page: self.code_page, capacities: None }
    }
}

/// Whether capacities mean a file, even one that is missing, and not a list.
pub(super) fn is_path(text: &str) -> bool {
    let path = Path::new(text);
    let is_word =
        |extension: &str| extension.chars().all(char::is_alphabetic) && extension.len() > 1;
    let has_extension =
        path.extension().and_then(|extension| extension.to_str()).is_some_and(is_word);
    text == "-" || has_extension || (text.contains(char::is_alphabetic) && path.exists())
}
