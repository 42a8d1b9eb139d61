//! Finding the header row below any titles, and columns in it.

use std::cmp::Reverse;

use itertools::Itertools;

use super::heading::Heading;
use super::numbers::{is_amount, is_dash, is_numeric};
use super::sheet::{Row, Sheet};
use super::vocabulary::{Role, measure};
use crate::formats::Parsed;
use crate::formats::ReadSettings;
use crate::formats::names::quote;
use crate::formats::units::{Unit, split_unit};

/// The header is among this many first rows.
pub(super) const HEADER_ROWS: usize = 50;

/// A sheet with its header.
pub(crate) struct Table<'a> {
    pub sheet: &'a Sheet,
    pub headings: Vec<Heading>,
    /// How many rows come before the body.
    body_start: usize,
    recognised: usize,
}

impl<'a> Table<'a> {
    /// Takes the row with the most known headings as the header, or else the widest. If that
    /// holds numbers, there is no header, and columns go by their number.
    pub fn find(sheet: &'a Sheet, settings: &ReadSettings) -> Self {
        let candidates = sheet.rows().take(HEADER_ROWS).zip(1..).map(|(row, body_start)| {
            let headings = row.cells().map(|cell| Heading::new(cell.column, cell.text));
            let headings = headings.collect_vec();
            let known = headings.iter().filter(|heading| is_known(heading, settings)).count();
            // A number beside one known word is a title such as `Capacity: 100`, or an item.
            let is_item = (has_numbers(row) && known < 2) || has_chosen_weight(row, settings);
            let recognised = if is_item { 0 } else { known };
            (Self { sheet, headings, body_start, recognised }, has_numbers(row))
        });
        let best = candidates.min_by_key(|(table, is_data)| {
            let heads_numbers = !is_data && table.body().next().is_some_and(has_numbers);
            let is_wordy = !is_data && table.recognised > 0;
            Reverse((table.recognised, is_wordy, table.headings.len(), heads_numbers))
        });
        match best {
            Some((table, true)) if table.recognised == 0 => table.without_header(),
            Some((table, _)) => table.at_first_repeat().with_row_of_units(),
            None => Self { sheet, headings: Vec::new(), body_start: 0, recognised: 0 },
        }
    }

    /// Starts the body below the first copy of a header that is repeated.
    fn at_first_repeat(self) -> Self {
        let first = self.sheet.rows().position(|row| self.is_header(row));
        Self { body_start: first.map_or(self.body_start, |index| index + 1), ..self }
    }

    pub(super) fn is_header(&self, row: Row) -> bool {
        row.cells().map(|cell| cell.text).eq(self.headings.iter().map(|h| h.text.as_str()))
    }

    /// The rows above the header, or above the first item if there is none.
    pub(super) fn titles(&self) -> impl Iterator<Item = Row<'a>> {
        self.sheet.rows().take(self.body_start).take_while(|&row| !self.is_header(row))
    }

    /// Moves a row of units below the header into the headings.
    fn with_row_of_units(mut self) -> Self {
        const BRACKETS: [char; 4] = ['(', ')', '[', ']'];
        let unit = |text: &str| Unit::named(text.trim_matches(BRACKETS));
        if let Some(row) = self.body().next()
            && row.cells().any(|cell| unit(cell.text).is_some())
            && row
                .cells()
                .all(|cell| unit(cell.text).is_some() || is_dash(cell.text.trim_matches(BRACKETS)))
        {
            for heading in &mut self.headings {
                heading.unit = unit(row.get(heading.column).text).or(heading.unit);
            }
            self.body_start += 1;
        }
        self
    }

    fn without_header(self) -> Self {
        let width = self.headings.last().map_or(0, |last| last.column + 1);
        let numbered = |column| Heading::new(column, &format!("column {}", column + 1));
        let body_start = self.sheet.rows().take_while(|&row| !has_numbers(row)).count();
        Self { headings: (0..width).map(numbered).collect(), body_start, ..self }
    }

    /// How many headings have a usual name or one that the user chose.
    pub fn recognised(&self) -> usize {
        self.recognised
    }

    /// The rows below the header.
    pub fn body(&self) -> impl ExactSizeIterator<Item = Row<'a>> + Clone + use<'a> {
        self.sheet.rows().skip(self.body_start)
    }

    /// The column that the user chose with `flag`, none for `none`, or else the one of least rank.
    pub(super) fn optional(
        &self,
        choice: Option<&str>,
        rank: impl Fn(&Heading) -> Option<usize>,
        flag: &str,
    ) -> Parsed<Option<&Heading>> {
        match choice {
            Some("none") => Ok(None),
            Some(choice) => self.chosen(choice, flag).map(Some),
            None => self.best(rank, flag),
        }
    }

    /// The first column that starts with a word, which serves for names if none is headed so.
    pub(super) fn column_of_words(&self) -> Option<&Heading> {
        let first = self.body().find(|row| !row.cells().all(|cell| is_dash(cell.text)))?;
        let is_word = |text: &str| split_unit(text).0.contains(char::is_alphabetic);
        self.headings.iter().find(|heading| is_word(first.get(heading.column).text))
    }

    /// The column with this heading or number.
    pub(super) fn chosen(&self, choice: &str, flag: &str) -> Parsed<&Heading> {
        let numbered = || self.headings.iter().find(|h| choice.parse() == Ok(h.column + 1));
        let found = self.best(|heading| heading.distance(choice), flag)?.or_else(numbered);
        found
            .ok_or_else(|| format!("{flag}: there is no column {}; {}", quote(choice), self.list()))
    }

    /// The one column of least rank.
    pub(super) fn best(
        &self,
        rank: impl Fn(&Heading) -> Option<usize>,
        flag: &str,
    ) -> Parsed<Option<&Heading>> {
        let ranked = self.headings.iter().filter_map(|heading| Some((rank(heading)?, heading)));
        match ranked.min_set_by_key(|&(rank, _)| rank)[..] {
            [] => Ok(None),
            [(_, only)] => Ok(Some(only)),
            [(_, a), (_, b), ..] => Err(format!(
                "columns {} ({a}) and {} ({b}) are ambiguous; choose one with {flag}",
                a.column + 1,
                b.column + 1
            )),
        }
    }

    /// Says which columns there are, for a message.
    pub(super) fn list(&self) -> String {
        match self.headings.len() {
            0 => "the table is empty".into(),
            1..=20 => format!("the columns are {}", self.headings.iter().format(", ")),
            _ => format!("the columns are {}, ...", self.headings[..20].iter().format(", ")),
        }
    }

    pub(super) fn unused(&self, used: &[(String, &Heading)]) -> Vec<&Heading> {
        let is_unused = |h: &&Heading| used.iter().all(|(_, used)| used.column != h.column);
        self.headings.iter().filter(is_unused).collect()
    }

    /// Says what each of the `used` columns is, and which others there are.
    pub(super) fn describe(&self, used: &[(String, &Heading)]) -> String {
        let roles = used.iter().map(|(role, heading)| format!("{role} is {heading}")).join(", ");
        match self.unused(used).iter().take(10).join(", ") {
            unused if unused.is_empty() => roles,
            unused => format!("{roles}; not used: {unused}"),
        }
    }
}

/// Adds a cell's place to the cause of an error.
pub(crate) fn fault_at(row: Row, heading: &Heading) -> impl Fn(String) -> String {
    move |cause| format!("row {}, column {} ({heading}): {cause}", row.number(), heading.column + 1)
}

fn has_numbers(row: Row) -> bool {
    row.cells().any(is_amount)
}

/// Whether a row has an amount in a column that `--weight` names by number. A year may head one.
fn has_chosen_weight(row: Row, settings: &ReadSettings) -> bool {
    let columns = settings.weight.iter().filter_map(|w| w.parse::<usize>().ok()?.checked_sub(1));
    let is_year = |text: &str| text.parse().is_ok_and(|year| (1990..2100).contains(&year));
    columns.map(|column| row.get(column)).any(|cell| is_amount(cell) && !is_year(cell.text))
}

fn is_known(heading: &Heading, settings: &ReadSettings) -> bool {
    use Role::{Knapsack, Name, Price, Profit, Quantity, Weight};
    let is_chosen = |choice| !is_numeric(choice) && heading.distance(choice).is_some();
    let is_unit = Unit::named(&heading.text).is_some();
    heading.is_limit
        || measure(&heading.subject).is_some()
        || (!is_unit
            && [Profit, Price, Weight, Quantity, Name, Knapsack]
                .into_iter()
                .any(|role| heading.is(role)))
        || settings.item_columns().chain(settings.knapsack_columns()).any(is_chosen)
}
