//! The rows of a table that stand for items or knapsacks, and the amounts in them.

use super::DecimalMark;
use super::header::{Table, is_numeric};
use super::heading::Heading;
use super::numbers::split_unit;
use super::sheet::{Cell, Row};
use crate::formats::decimal::Decimal;
use crate::formats::draft::within_limit;
use crate::formats::names::quote;
use crate::formats::{Notes, Parsed};
use crate::problem::limits::MAX_FILE_BYTES;

const TOTALS: [&str; 7] = ["total", "sum", "subtotal", "grand total", "summe", "gesamt", "average"];

/// A table's body without repeated headers, comments, totals and footnotes.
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
        let has_amounts = |row: Row| numeric.iter().any(|h| is_amount(row.get(h.column)));
        let mut rows: Vec<_> = table.body().filter(|&row| !is_decoration(table, row)).collect();
        let tail = rows.iter().rposition(|&row| has_amounts(row)).map_or(0, |last| last + 1);
        let is_footnote = |row: &Row| row.cells().len() == 1;
        if let Some(first) = rows.get(tail).filter(|first| tail > 0 && first.follows_gap())
            && rows[tail..].iter().all(is_footnote)
        {
            notes.push(format!("skipped the text from row {} on", first.number()));
            rows.truncate(tail);
        }
        let totals: Vec<_> = rows.extract_if(.., |&mut row| is_total(row)).collect();
        notes.extend(
            totals.iter().take(10).map(|row| format!("skipped row {}, a total", row.number())),
        );
        if table.sheet.delimiter.is_some() {
            rows.iter().try_for_each(|&row| require_no_extra_cell(table, row))?;
        }
        let mut records = Self { table, rows, chosen_mark, table_mark: None };
        let mut marks = numeric.iter().filter_map(|heading| records.shown_mark(heading));
        records.table_mark = marks.next().filter(|&first| marks.all(|mark| mark == first));
        if let Some(&first) = numeric.first() {
            records.drop_unlabelled_total(first, notes);
        }
        Ok(records)
    }

    /// Drops a last row that has no text, unlike the others, and holds the sum of a column.
    fn drop_unlabelled_total(&mut self, heading: &Heading, notes: &mut Notes) {
        let [others @ .., last] = &self.rows[..] else { return };
        let has_text = |row: &Row| row.cells().any(|cell| !is_amount(cell));
        if others.len() < 2 || has_text(last) || !others.iter().all(has_text) {
            return;
        }
        let Ok(Amounts { values, .. }) = self.amounts(heading) else { return };
        let sum: f64 = values[..others.len()].iter().map(|value| value.to_f64()).sum();
        if (sum - values[others.len()].to_f64()).abs() < 1e-12 * sum {
            notes.push(format!("skipped row {}, a total", last.number()));
            self.rows.pop();
        }
    }

    /// Each record's text in a column.
    pub fn texts(&self, heading: &Heading) -> impl Iterator<Item = &'a str> {
        self.rows.iter().map(|row| row.get(heading.column).text)
    }

    pub fn amounts(&self, heading: &Heading) -> Parsed<Amounts> {
        let mark = self.chosen_mark.or_else(|| self.shown_mark(heading)).or(self.table_mark);
        let mut unit = heading.unit;
        let mut read = |cell: Cell| {
            if cell.is_number {
                return cell.text.parse();
            }
            let (number, own_unit) = split_unit(cell.text);
            if let Some(own) = own_unit
                && *unit.get_or_insert(own) != own
            {
                let (text, unit) = (quote(cell.text), unit.unwrap_or_default());
                return Err(format!("{text} is not in {unit}, as the column is; use one unit"));
            }
            self.amount(number, mark)
        };
        let values = self.rows.iter().map(|&row| {
            read(row.get(heading.column))
                .map_err(|cause| format!("{}: {cause}", self.table.place(row, heading)))
        });
        Ok(Amounts { values: values.collect::<Parsed<_>>()?, unit })
    }

    fn amount(&self, number: &str, mark: Option<DecimalMark>) -> Parsed<Decimal> {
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
                count().map_err(|cause| format!("{}: {cause}", self.table.place(row, heading)))
            });
        copies.collect()
    }

    /// The decimal mark of the first number in a column that shows one.
    fn shown_mark(&self, heading: &Heading) -> Option<DecimalMark> {
        let cells = self.rows.iter().map(|row| row.get(heading.column));
        let numbers = cells.filter(|cell| !cell.is_number).map(|cell| split_unit(cell.text).0);
        numbers
            .filter(|number| number.contains(|c: char| c.is_ascii_digit()))
            .find_map(DecimalMark::shown_by)
    }
}

fn is_amount(cell: Cell) -> bool {
    cell.is_number || is_numeric(split_unit(cell.text).0) || cell.text.parse::<Decimal>().is_ok()
}

/// Whether a row is a repeated header, a rule of dashes or a `#` comment.
fn is_decoration(table: &Table, row: Row) -> bool {
    let is_rule = |text: &str| text.len() >= 3 && text.chars().all(|c| "-=:+".contains(c));
    let is_comment = row.cells().next().is_some_and(|first| first.text.starts_with("# "));
    row.cells().map(|cell| cell.text).eq(table.headings.iter().map(|h| h.text.as_str()))
        || row.cells().all(|cell| is_rule(cell.text))
        || (is_comment && !row.cells().any(is_amount))
}

/// Whether the only text of a row is a word such as `Total`.
fn is_total(row: Row) -> bool {
    let is_label = |cell: &Cell| {
        let label = cell.text.trim_end_matches([':', 's', 'S']);
        TOTALS.iter().any(|total| label.eq_ignore_ascii_case(total))
    };
    row.cells().any(|cell| is_label(&cell)) && row.cells().all(|c| is_label(&c) || is_amount(c))
}

/// A cell beyond the header means that a delimiter inside a value has shifted the row.
fn require_no_extra_cell(table: &Table, row: Row) -> Parsed<()> {
    let last = table.headings.last().map_or(0, |heading| heading.column);
    match row.cells().next_back().filter(|cell| cell.column > last) {
        Some(Cell { column, text, .. }) => Err(format!(
            "row {}, column {}: {} is beyond the last heading; quote values that contain the \
             delimiter, or give the column a heading",
            row.number(),
            column + 1,
            quote(text)
        )),
        None => Ok(()),
    }
}
