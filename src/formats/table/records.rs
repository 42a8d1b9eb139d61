//! The rows of a table that stand for items or knapsacks, and the amounts in them.

use itertools::Itertools;

use super::body;
use super::header::{Table, fault_at, is_numeric};
use super::heading::Heading;
use super::numbers::split_unit;
use super::sheet::{Cell, Row};
use crate::formats::DecimalMark;
use crate::formats::decimal::Decimal;
use crate::formats::names::quote;
use crate::formats::within_limit;
use crate::formats::{Notes, Parsed};
use crate::problem::limits::MAX_FILE_BYTES;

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
        chosen_mark: Option<DecimalMark>,
        notes: &mut Notes,
    ) -> Parsed<Self> {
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
        let rows = std::mem::take(&mut records.rows);
        let values = |row: Row| {
            let values = numeric.iter().zip(&shown).map(|(heading, shown)| {
                let mark = chosen_mark.or(*shown).or(records.table_mark);
                records.amount(row.get(heading.column), mark).map_or(f64::NAN, Decimal::to_f64)
            });
            values.collect()
        };
        records.rows = body::without_totals(rows, values, notes)?;
        Ok(records)
    }

    /// Each record's text in a column.
    pub fn texts(&self, heading: &Heading) -> impl Iterator<Item = &'a str> {
        self.rows.iter().map(|row| row.get(heading.column).text)
    }

    pub fn amounts(&self, heading: &Heading) -> Parsed<Amounts> {
        let mark = self.chosen_mark.or_else(|| self.shown_mark(heading)).or(self.table_mark);
        let mut unit = heading.unit;
        let mut read = |cell: Cell| {
            if let (_, Some(own)) = split_unit(cell.text)
                && *unit.get_or_insert(own) != own
            {
                let (text, unit) = (quote(cell.text), unit.unwrap_or_default());
                return Err(format!("{text} is not in {unit}, as the column is; use one unit"));
            }
            self.amount(cell, mark)
        };
        let values = self
            .rows
            .iter()
            .map(|&row| read(row.get(heading.column)).map_err(fault_at(row, heading)));
        Ok(Amounts { values: values.collect::<Parsed<_>>()?, unit })
    }

    fn amount(&self, cell: Cell, mark: Option<DecimalMark>) -> Parsed<Decimal> {
        if cell.is_number || cell.text.bytes().all(|byte| byte.is_ascii_digit()) {
            return cell.text.parse();
        }
        let (number, _) = split_unit(cell.text);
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
            Some(plain) => plain.parse(),
            None if DecimalMark::shown_by(number).is_none() => number.parse(),
            None => Err(format!(
                "{} is not a number with a decimal {}; write all numbers alike",
                quote(number),
                mark.name()
            )),
        }
    }

    /// How many copies each record stands for, at most `limit` in all.
    pub fn copies(
        &self,
        quantity: Option<&Heading>,
        name: Option<&Heading>,
        (limit, what): (usize, &str),
    ) -> Parsed<Vec<usize>> {
        let Some(heading) = quantity else {
            return Ok(vec![1; within_limit(self.rows.len(), limit, what)?]);
        };
        let (mut total, mut name_bytes) = (0_usize, 0);
        let copies =
            self.amounts(heading)?.values.into_iter().zip(&self.rows).map(|(value, &row)| {
                let mut count = || {
                    let count = value.to_count().ok_or("a quantity must be a whole number")?;
                    total = within_limit(total.saturating_add(count), limit, what)?;
                    name_bytes += count * name.map_or(0, |name| row.get(name.column).text.len());
                    within_limit(name_bytes, MAX_FILE_BYTES as usize, "bytes of names")
                        .and(Ok(count))
                };
                count().map_err(fault_at(row, heading))
            });
        copies.collect()
    }

    /// The decimal mark of the first number in a column that shows one.
    fn shown_mark(&self, heading: &Heading) -> Option<DecimalMark> {
        let cells = self.rows.iter().map(|row| row.get(heading.column));
        let marked = cells.filter(|cell| !cell.is_number && cell.text.contains(['.', ',']));
        let numbers = marked.map(|cell| split_unit(cell.text).0);
        numbers.filter(|number| is_numeric(number)).find_map(DecimalMark::shown_by)
    }

    /// Whether a comma-separated file has numbers such as `1,200` beside `950`, or in dollars.
    fn has_thousands(&self, heading: &Heading) -> bool {
        let is_telling = |text| match split_unit(text) {
            (_, Some("$" | "£")) => true,
            (number, _) => number.len() == 3 && number.bytes().all(|byte| byte.is_ascii_digit()),
        };
        self.table.sheet.delimiter == Some(b',')
            && self.texts(heading).any(|text| text.contains(','))
            && self.texts(heading).any(is_telling)
    }
}
