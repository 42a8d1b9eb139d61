//! From the bytes of one file to its instances.

use encoding_rs::Encoding;

use super::draft::Draft;
use super::table::{self, Capacities, Holds, Sheet, read_items, with_given};
use super::{Format, Input, Notes, Parsed, ReadSettings, json, layouts, source, within_limit};
use crate::problem::limits::{MAX_FILE_INSTANCES, MAX_FILE_KNAPSACKS};

/// All that is known about a file before it is opened.
#[derive(Clone, Copy)]
pub(super) struct Parser<'a> {
    pub settings: &'a ReadSettings,
    pub code_page: Option<&'static Encoding>,
    /// The knapsacks that replace the file's own.
    pub capacities: Option<&'a Capacities>,
}

impl Parser<'_> {
    pub fn parse(self, bytes: &[u8], mut notes: Notes) -> Parsed<Input> {
        let (mut input, mut knapsacks) = (Input::default(), 0);
        self.for_each_draft(bytes, &mut notes, |draft, notes| {
            input.dialect = draft.dialect;
            input.item_rows.clone_from(&draft.item_rows);
            input.knapsack_rows = draft.knapsacks.iter().flat_map(|k| k.rows.clone()).collect();
            let instance = draft.finish(self.settings, notes)?;
            knapsacks += instance.knapsack_count();
            input.instances.push(instance);
            input.readings.push(notes.reading.take());
            within_limit(knapsacks, MAX_FILE_KNAPSACKS, "knapsacks in the file")?;
            within_limit(input.instances.len(), MAX_FILE_INSTANCES, "instances in the file")
                .map(drop)
        })?;
        if input.instances.is_empty() {
            return Err("the file has no instances".into());
        }
        Ok(input.with_notes(notes))
    }

    /// The sheets of a file that is known to be a table.
    pub fn sheets(self, bytes: &[u8], notes: &mut Notes) -> Parsed<Vec<Sheet>> {
        if table::is_workbook(bytes) {
            return self.workbook(bytes);
        }
        let text = source::decode(bytes, self.code_page, notes)?;
        Ok(vec![match json::is_json(&text) {
            true => json::knapsack_table(&text)?,
            false => table::parse_delimited(&text, None, self.settings)?,
        }])
    }

    fn for_each_draft(
        self,
        bytes: &[u8],
        notes: &mut Notes,
        mut visit: impl FnMut(Draft, &mut Notes) -> Parsed<()>,
    ) -> Parsed<()> {
        let Self { settings, capacities: given, .. } = self;
        if settings.format.map_or(table::is_workbook(bytes), |format| format == Format::Xlsx) {
            return visit(read_items(&self.workbook(bytes)?, given, settings, notes)?, notes);
        }
        let text = source::decode(bytes, self.code_page, notes)?;
        if text.trim().is_empty() {
            return Err("the file is empty".into());
        }
        let drafts = match settings.format.or_else(|| detect(&text)) {
            Some(Format::Json) => return json::read(&text, given, settings, notes, visit),
            Some(Format::Csv | Format::Tsv) => None,
            Some(layout) => Some(layouts::parse(&text, layout)?),
            None => layouts::detect(&text, settings, notes)?,
        };
        let Some(drafts) = drafts else {
            let delimiter = (settings.format == Some(Format::Tsv)).then_some(b'\t');
            let sheet = table::parse_delimited(&text, delimiter, settings)?;
            return visit(read_items(&[sheet], given, settings, notes)?, notes);
        };
        drafts
            .into_iter()
            .try_for_each(|draft| visit(with_given(draft, given, settings, notes)?, notes))
    }

    /// What a file in a folder holds. One that cannot be read is left to say so in its turn.
    pub fn holds(self, bytes: &[u8], stem: &str) -> Holds {
        let is_table = match self.settings.format {
            Some(format) => matches!(format, Format::Csv | Format::Tsv | Format::Xlsx),
            None => {
                let text = || source::decode(bytes, self.code_page, &mut Notes::new());
                table::is_workbook(bytes)
                    || text().is_ok_and(|text| detect(&text) == Some(Format::Csv))
            }
        };
        match is_table.then(|| self.sheets(bytes, &mut Notes::new())) {
            Some(Ok(sheets)) => Holds::of(&sheets, stem, self.settings),
            _ => Holds::Instances,
        }
    }

    fn workbook(self, bytes: &[u8]) -> Parsed<Vec<Sheet>> {
        let wanted = [&self.settings.sheet, &self.settings.knapsack_sheet];
        table::parse_workbook(bytes, wanted.into_iter().flatten().map(String::as_str))
    }
}

/// The format of text, or `None` for bare numbers, whose layout shows only in reading them.
fn detect(text: &str) -> Option<Format> {
    if json::is_json(text) {
        return Some(Format::Json);
    }
    layouts::labelled(text).or_else(|| (!layouts::is_bare_numbers(text)).then_some(Format::Csv))
}
