//! The rows of a table that stand for items or knapsacks, and the amounts in them.

use itertools::Itertools;

use super::header::{Table, fault_at};
use super::heading::Heading;
use super::numbers::{is_numeric, is_plain, split_unit, without_minus};
use super::sheet::{Cell, Content, Row};
use super::units::is_measure;
use super::{body, totals};
use crate::formats::decimal::Decimal;
use crate::formats::names::quote;
use crate::formats::{DecimalMark, Dialect, Notes, Parsed, ReadSettings, within_limit};
use crate::problem::limits::MAX_FILE_BYTES;

const UNCALCULATED: &str = "the formula has never been calculated; open the workbook in a \
    spreadsheet program, recalculate it and save it";

/// A table's rows of data, and how their numbers are written.
pub(super) struct Records<'a> {
    table: &'a Table<'a>,
    rows: Vec<Row<'a>>,
    /// The user's choice, which holds whatever the numbers show.
    chosen_mark: Option<DecimalMark>,
    /// The mark for a column that shows none itself.
    table_mark: Option<DecimalMark>,
}

/// The amounts of one column.
pub(super) struct Amounts {
    pub values: Vec<Decimal>,
    pub unit: Option<&'static str>,
}

impl<'a> Records<'a> {
    /// `numeric` are the columns whose amounts will be read.
    pub fn new(
        table: &'a Table<'a>,
        numeric: &[&Heading],
        settings: &ReadSettings,
        notes: &mut Notes,
    ) -> Parsed<Self> {
        let chosen_mark = settings.decimal;
        let rows = body::data_rows(table, numeric, notes)?;
        let mut records = Self { table, rows, chosen_mark, table_mark: None };
        let shown = numeric.iter().map(|heading| records.shown_mark(heading)).collect_vec();
        records.table_mark = shown.iter().flatten().copied().all_equal_value().ok();
        if chosen_mark.is_none()
            && shown.iter().all(Option::is_none)
            && let Some(heading) = numeric.iter().find(|heading| records.has_thousands(heading))
        {
            notes.push(format!(
                "commas in {heading} separate thousands; if not, pass --decimal comma"
            ));
            records.table_mark = Some(DecimalMark::Point);
        }
        if chosen_mark.or(records.table_mark).is_none()
            && let Some(heading) =
                numeric.iter().find(|heading| records.may_have_thousands(heading))
        {
            notes.warn(format!(
                "points in {heading} are decimal points; if they separate thousands, pass \
                 --decimal comma"
            ));
        }
        let rows = std::mem::take(&mut records.rows);
        let values = |row: Row| {
            let values = numeric.iter().zip(&shown).map(|(heading, shown)| {
                let mark = chosen_mark.or(*shown).or(records.table_mark);
                let cell =
                    Some(row.get(heading.column)).filter(|c| c.content != Content::Uncalculated);
                let amount = cell.and_then(|cell| records.amount(cell, mark).ok());
                amount.map_or(f64::NAN, Decimal::to_f64)
            });
            values.collect()
        };
        let rows = totals::without_totals(rows, numeric, values, notes)?;
        records.rows = if settings.hidden_rows { rows } else { body::visible(rows, notes)? };
        Ok(records)
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn dialect(&self) -> Option<Dialect> {
        let delimiter = self.table.sheet.delimiter?;
        let implied = if delimiter == b';' { DecimalMark::Comma } else { DecimalMark::Point };
        Some(Dialect {
            delimiter,
            decimal_mark: self.chosen_mark.or(self.table_mark).unwrap_or(implied),
        })
    }

    /// Each record's text in a column. A formula without a result has none.
    pub fn texts(&self, heading: &Heading) -> impl Iterator<Item = &'a str> {
        let cells = self.rows.iter().map(|row| row.get(heading.column));
        cells.map(|cell| if cell.content == Content::Uncalculated { "" } else { cell.text })
    }

    /// What `parse` makes of each record's cell in a column. An error gets the cell's place.
    fn parsed<T>(
        &self,
        heading: &Heading,
        parse: impl FnMut(Cell<'a>) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.each(heading, Row::get, parse)
    }

    /// As [`parsed`](Self::parsed), for labels, which a merged cell gives to all its rows.
    pub fn labels<T>(
        &self,
        heading: &Heading,
        parse: impl FnMut(Cell<'a>) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.each(heading, Row::get_merged, parse)
    }

    fn each<T>(
        &self,
        heading: &Heading,
        get: impl Fn(Row<'a>, usize) -> Cell<'a>,
        mut parse: impl FnMut(Cell<'a>) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let values = self.rows.iter().map(|&row| {
            let value = match get(row, heading.column) {
                Cell { content: Content::Uncalculated, .. } => Err(UNCALCULATED.into()),
                cell => parse(cell),
            };
            value.map_err(fault_at(row, heading))
        });
        values.collect()
    }

    /// A column's amounts, of zero or more.
    pub fn amounts(&self, heading: &Heading, notes: &mut Notes) -> Parsed<Amounts> {
        self.checked_amounts(heading, Decimal::at_least_zero, notes)
    }

    pub fn signed_amounts(&self, heading: &Heading, notes: &mut Notes) -> Parsed<Amounts> {
        self.checked_amounts(heading, |amount, _| Ok(amount), notes)
    }

    fn checked_amounts(
        &self,
        heading: &Heading,
        check: fn(Decimal, &str) -> Parsed<Decimal>,
        notes: &mut Notes,
    ) -> Parsed<Amounts> {
        let (mark, mut unit) = (self.mark(heading), heading.unit);
        let has_durations = self.table.sheet.delimiter.is_none()
            && self.rows.iter().any(|row| row.get(heading.column).content == Content::Duration);
        let mut has_bare = false;
        let values = self.parsed(heading, |cell| {
            let own = match is_plain(cell.text) {
                true => None,
                false => split_unit(without_minus(cell.text).unwrap_or(cell.text)).1,
            };
            if let Some(own) = own.filter(|&own| *unit.get_or_insert(own) != own) {
                let (text, unit) = (quote(cell.text), unit.unwrap_or_default());
                return Err(format!(
                    "{text} is not in {unit}, as the column is, but in {own}; use one unit"
                ));
            }
            let amount = check(self.amount(cell, mark)?, cell.text)?;
            has_bare |= own.is_none() && amount != Decimal::default();
            if has_durations && has_bare {
                return Err(format!(
                    "{} is a plain number among durations; write all alike",
                    quote(cell.text)
                ));
            }
            Ok(amount)
        })?;
        if let Some(unit) = unit.filter(|_| has_durations) {
            let unit =
                [("h", "hours"), ("min", "minutes")].iter().find(|(short, _)| *short == unit);
            let unit = unit.map_or("seconds", |(_, long)| long);
            notes.warn(format!("{heading} holds durations, which are counted in {unit}"));
        } else if let Some(unit) = unit.filter(|&unit| has_bare && is_measure(unit))
            && heading.unit.is_none()
        {
            notes.warn(format!("only some cells of {heading} show {unit}; all are taken to be so"));
        }
        Ok(Amounts { values, unit })
    }

    /// A column's whole numbers, with `None` where a cell `is_open`.
    pub fn counts(
        &self,
        heading: &Heading,
        is_open: fn(&str) -> bool,
    ) -> Parsed<Vec<Option<usize>>> {
        let mark = self.mark(heading);
        self.parsed(heading, |cell| {
            if is_open(cell.text) {
                return Ok(None);
            }
            let amount = self.amount(cell, mark)?.at_least_zero(cell.text)?;
            Ok(Some(amount.to_count().ok_or("a quantity must be a whole number")?))
        })
    }

    /// Refuses more `copies` of the records than `limit`, or than there is memory for their names.
    pub fn require_room(
        &self,
        copies: impl Iterator<Item = usize>,
        name: Option<&Heading>,
        limit: usize,
        what: &str,
    ) -> Parsed<()> {
        let (mut total, mut name_bytes) = (0_usize, 0);
        copies.zip(&self.rows).try_for_each(|(count, row)| {
            let in_row = |cause| format!("row {}: {cause}", row.number());
            total = within_limit(total.saturating_add(count), limit, what).map_err(in_row)?;
            name_bytes += count * name.map_or(0, |name| row.get(name.column).text.len());
            within_limit(name_bytes, MAX_FILE_BYTES as usize, "bytes of names")
                .map(drop)
                .map_err(in_row)
        })
    }

    fn mark(&self, heading: &Heading) -> Option<DecimalMark> {
        self.chosen_mark.or_else(|| self.shown_mark(heading)).or(self.table_mark)
    }

    fn amount(&self, cell: Cell, mark: Option<DecimalMark>) -> Parsed<Decimal> {
        let is_clear = || mark == Some(DecimalMark::Point) || !cell.text.contains('.');
        if is_plain(cell.text) && is_clear() {
            return Decimal::signed(cell.text);
        } else if let Some(text) = without_minus(cell.text) {
            return Ok(self.amount(Cell { text, ..cell }, mark)?.negated());
        }
        let (number, _) = split_unit(cell.text);
        if cell.content != Content::Text {
            return Decimal::signed(number);
        } else if number.contains(':') && is_numeric(number) {
            return Err(format!(
                "{} looks like a duration, and is not a number; write all durations in one unit, \
                 as in 90 or 1.5",
                quote(number)
            ));
        }
        let has_two_readings = || {
            let readings = (DecimalMark::Point.plain(number), DecimalMark::Comma.plain(number));
            matches!(readings, (Some(a), Some(b)) if a != b && is_numeric(number))
        };
        // A lone point is a decimal point, except where semicolons hint at decimal commas.
        let is_suspect = |c| c == ',' || (c == '.' && self.table.sheet.delimiter == Some(b';'));
        if mark.is_none() && number.contains(is_suspect) && has_two_readings() {
            return Err(format!(
                "{} is ambiguous: it may have decimals or thousands; pass --decimal point or \
                 --decimal comma",
                quote(number)
            ));
        }
        let mark = mark.unwrap_or(DecimalMark::Point);
        match mark.plain(number) {
            Some(plain) => Decimal::signed(&plain),
            None if DecimalMark::shown_by(number).is_none() => Decimal::signed(number),
            None => Err(format!(
                "{} is not a number with a decimal {}; write all numbers alike",
                quote(number),
                mark.name()
            )),
        }
    }

    /// The decimal mark of the first number in a column that shows one.
    fn shown_mark(&self, heading: &Heading) -> Option<DecimalMark> {
        let has_mark = |text: &str| text.bytes().any(|byte| byte == b'.' || byte == b',');
        let cells = self.rows.iter().map(|row| row.get(heading.column));
        let marked = cells.filter(|cell| cell.content == Content::Text && has_mark(cell.text));
        let numbers = marked.map(|cell| split_unit(cell.text).0);
        numbers.filter(|number| is_numeric(number)).find_map(DecimalMark::shown_by)
    }

    /// Whether a column of text has numbers such as `1.200` beside `950`.
    fn may_have_thousands(&self, heading: &Heading) -> bool {
        let cells = self.rows.iter().take(1000).map(|row| row.get(heading.column));
        let numbers = cells.filter(|c| c.content == Content::Text).map(|c| split_unit(c.text).0);
        let (pointed, whole): (Vec<_>, Vec<_>) = numbers.partition(|number| number.contains('.'));
        !pointed.is_empty()
            && pointed.iter().all(|number| DecimalMark::shown_by(number).is_none())
            && whole.iter().any(|number| number.len() == 3)
    }

    /// Whether a comma-separated file has numbers such as `1,200` beside `950`, or in dollars.
    fn has_thousands(&self, heading: &Heading) -> bool {
        let is_telling = |text| match split_unit(text) {
            (_, Some("$" | "£")) => true,
            (number, _) => number.len() == 3 && number.bytes().all(|byte| byte.is_ascii_digit()),
        };
        self.table.sheet.delimiter == Some(b',')
            && self.texts(heading).any(|text| text.bytes().any(|byte| byte == b','))
            && self.texts(heading).any(is_telling)
    }
}
