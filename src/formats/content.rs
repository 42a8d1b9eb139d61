//! From the bytes of one file to its instances.

use encoding_rs::Encoding;

use super::draft::Draft;
use super::table::{self, Capacities, Sheet};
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
            let instance = draft.finish(self.settings, notes)?;
            knapsacks += instance.knapsack_count();
            input.instances.push(instance);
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
            return table::parse_workbook(bytes, self.settings.knapsack_sheet.as_deref());
        }
        let text = source::decode(bytes, self.code_page, notes)?;
        Ok(vec![table::parse_delimited(&text, None, self.settings)?])
    }

    fn for_each_draft(
        self,
        bytes: &[u8],
        notes: &mut Notes,
        mut visit: impl FnMut(Draft, &mut Notes) -> Parsed<()>,
    ) -> Parsed<()> {
        let settings = self.settings;
        if settings.format.map_or(table::is_workbook(bytes), |format| format == Format::Xlsx) {
            let sheets = table::parse_workbook(bytes, settings.sheet.as_deref())?;
            return visit(self.items(&sheets, notes)?, notes);
        }
        let text = source::decode(bytes, self.code_page, notes)?;
        if text.trim().is_empty() {
            return Err("the file is empty".into());
        }
        let drafts = match settings.format.or_else(|| detect(&text)) {
            Some(Format::Json) => {
                return json::read(&text, settings, notes, |draft, notes| {
                    visit(self.without_columns(draft, notes)?, notes)
                });
            }
            Some(Format::Csv | Format::Tsv) => None,
            Some(layout) => Some(layouts::parse(&text, layout)?),
            None => layouts::detect(&text, settings, notes)?,
        };
        let Some(drafts) = drafts else {
            let delimiter = (settings.format == Some(Format::Tsv)).then_some(b'\t');
            let sheet = table::parse_delimited(&text, delimiter, settings)?;
            return visit(self.items(&[sheet], notes)?, notes);
        };
        drafts.into_iter().try_for_each(|draft| visit(self.without_columns(draft, notes)?, notes))
    }

    fn items(self, sheets: &[Sheet], notes: &mut Notes) -> Parsed<Draft> {
        let mut draft = table::read_items(sheets, self.capacities, self.settings, notes)?;
        if let Some(Capacities::List(list)) = self.capacities {
            draft.knapsacks = Some(list.clone());
        }
        Ok(draft)
    }

    /// Applies the settings to an instance that did not come from a table.
    fn without_columns(self, mut draft: Draft, notes: &mut Notes) -> Parsed<Draft> {
        let settings = self.settings;
        if settings.rule_columns().into_iter().flatten().any(|column| column != "none") {
            return Err("this is not a table, so no column holds a rule; JSON has `rules`".into());
        }
        if settings.item_columns().next().is_some() {
            notes.push("this is not a table, so the choice of columns does not apply".into());
        }
        let Some(capacities) = self.capacities else { return Ok(draft) };
        if draft.knapsacks.is_some() {
            notes.push("--capacities replaces the file's own knapsacks".into());
        }
        draft.knapsacks = Some(match capacities {
            Capacities::List(list) => list.clone(),
            Capacities::Table(sheets) => {
                table::read_knapsacks(&draft.resource_names(), sheets, settings, notes)?
            }
        });
        Ok(draft)
    }
}

/// The format of text, or `None` for bare numbers, whose layout shows only in reading them.
fn detect(text: &str) -> Option<Format> {
    if json::is_json(text) {
        return Some(Format::Json);
    }
    layouts::labelled(text).or_else(|| (!layouts::is_bare_numbers(text)).then_some(Format::Csv))
}
