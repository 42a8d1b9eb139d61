//! The rows of a table that stand for items or knapsacks, and the amounts in them.

use itertools::{Itertools, izip};

use super::header::{Table, fault_at};
use super::heading::Heading;
use super::numbers::{is_numeric, is_plain, without_minus};
use super::sheet::{Cell, Content, Row};
use super::unit_column::unit_column;
use super::words::is_error_value;
use super::{body, totals};
use crate::formats::decimal::Decimal;
use crate::formats::names::quote;
use crate::formats::units::{self, Column, Dimension, Sizes, Unit, period, split_unit};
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
        // A total may have another unit than its rows.
        let first_unit =
            |column| rows.iter().take(20).find_map(|row| split_unit(row.get(column).text).1);
        let common = numeric.iter().map(|h| h.unit.or_else(|| first_unit(h.column))).collect_vec();
        let values = |row: Row| {
            let values = izip!(numeric, &shown, &common).map(|(heading, shown, &unit)| {
                let mark = chosen_mark.or(*shown).or(records.table_mark);
                let cell =
                    Some(row.get(heading.column)).filter(|c| c.content != Content::Uncalculated);
                let amount = cell.and_then(|cell| records.amount(cell, mark).ok());
                amount.map_or(f64::NAN, |own| units::convert(own, unit).unwrap_or(own).to_f64())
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

    /// The number that the user sees for a record's row.
    pub fn row_number(&self, record: usize) -> usize {
        self.rows[record].number()
    }

    /// Each record's row number, with its quantity.
    pub fn numbered(&self, quantities: impl Iterator<Item = usize>) -> Vec<(usize, usize)> {
        self.rows.iter().map(|row| row.number()).zip(quantities).collect()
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
        mut parse: impl FnMut(Cell<'a>) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.each(heading, Row::get_merged, |cell| match is_error_value(cell.text) {
            true => Err(format!("{} is a formula's error; mend the cell", quote(cell.text))),
            false => parse(cell),
        })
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

    /// A column's weights or capacities, each with the unit that its cell, its row or the heading
    /// gives it.
    pub fn sizes(&self, heading: &Heading, notes: &mut Notes) -> Parsed<Vec<Decimal>> {
        let mut sizes = self.amounts(heading, |_| false, Decimal::at_least_zero, notes)?;
        if let Some(column) = unit_column(self.table, heading) {
            let units = self.labels(column, |cell| match Unit::after_number(cell.text) {
                None if !cell.text.is_empty() => Err(format!("{} is no unit", quote(cell.text))),
                unit => Ok(unit),
            })?;
            for (size, unit) in sizes.iter_mut().zip(units) {
                *size = size.with_unit(size.unit().or(unit));
            }
        }
        Ok(sizes)
    }

    /// A column's profits or costs, as plain numbers of one unit. A cell that `is_void` has 0.
    pub fn values(
        &self,
        heading: &Heading,
        is_void: fn(&str) -> bool,
        check: fn(Decimal, &str) -> Parsed<Decimal>,
        notes: &mut Notes,
    ) -> Parsed<Vec<Decimal>> {
        let mut values = self.amounts(heading, is_void, check, notes)?;
        let column = Column { name: &heading.text, unit: heading.unit, dimension: None };
        Sizes::new(column, &mut values, &mut []).align(notes)?;
        Ok(values)
    }

    fn amounts(
        &self,
        heading: &Heading,
        is_void: fn(&str) -> bool,
        check: fn(Decimal, &str) -> Parsed<Decimal>,
        notes: &mut Notes,
    ) -> Parsed<Vec<Decimal>> {
        let mark = self.mark(heading);
        let has_durations = self.table.sheet.delimiter.is_none()
            && self.rows.iter().any(|row| row.get(heading.column).content == Content::Duration);
        let (mut seen, mut first_period) = (Vec::from_iter(heading.unit), None);
        let amounts = self.parsed(heading, |cell| {
            if is_void(cell.text) {
                return Ok(Decimal::default());
            }
            let (amount, text) = (check(self.amount(cell, mark)?, cell.text)?, || quote(cell.text));
            let Some(unit) = amount.unit() else {
                if has_durations && !amount.is_zero() {
                    return Err(format!(
                        "{} is a plain number among durations; write all alike",
                        text()
                    ));
                }
                return Ok(amount.with_unit(heading.unit));
            };
            if !seen.contains(&unit) {
                seen.push(unit);
                if unit.symbol() == "K" && heading.measure == Some("weight") {
                    return Err(format!("{} is not a number; write kg, or all digits", text()));
                } else if Dimension::shared(&seen, None)
                    .is_none_or(|shared| shared == Dimension::Other && seen.len() > 1)
                {
                    let first = seen[0];
                    return Err(format!(
                        "{} does not convert to {first}, which the column is in; use one unit",
                        text()
                    ));
                }
            }
            match period(cell.text) {
                own if own == *first_period.get_or_insert(own) => Ok(amount),
                _ => Err(format!("{} is for another period than the first; use one", text())),
            }
        })?;
        if let (true, [unit]) = (has_durations, &seen[..]) {
            notes.warn(format!("{heading} holds durations, which are counted in {unit}"));
        }
        Ok(amounts)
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
            let is_multiple =
                amount.unit().is_some_and(|unit| unit.dimension() == Dimension::Number);
            let amount = if is_multiple { units::convert(amount, None)? } else { amount };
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
        match cell.content {
            Content::Text => units::parse_with(cell.text, &|number| self.number(number, mark)),
            _ => units::parse_with(cell.text, &Decimal::signed),
        }
    }

    /// A number as a person wrote it.
    fn number(&self, number: &str, mark: Option<DecimalMark>) -> Parsed<Decimal> {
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
            (_, Some(unit)) if ["$", "£"].contains(&unit.symbol()) => true,
            (number, _) => number.len() == 3 && number.bytes().all(|byte| byte.is_ascii_digit()),
        };
        self.table.sheet.delimiter == Some(b',')
            && self.texts(heading).any(|text| text.bytes().any(|byte| byte == b','))
            && self.texts(heading).any(is_telling)
    }
}
