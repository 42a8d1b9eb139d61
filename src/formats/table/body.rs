//! Which rows below the header are data, and which are comments, footnotes or totals.

use super::header::{Table, is_numeric};
use super::heading::Heading;
use super::numbers::split_unit;
use super::sheet::{Cell, Row};
use crate::formats::decimal::Decimal;
use crate::formats::names::quote;
use crate::formats::{Notes, Parsed};

const TOTALS: [&str; 6] = ["total", "sum", "subtotal", "grand total", "summe", "gesamt"];

/// The body without repeated headers, rules, comments and footnotes. `numeric` are the columns
/// whose amounts will be read.
pub(super) fn data_rows<'a>(
    table: &Table<'a>,
    numeric: &[&Heading],
    notes: &mut Notes,
) -> Parsed<Vec<Row<'a>>> {
    if let Some(row) = table.row_below_titles() {
        notes.push(format!("skipped all above the header in row {row}"));
    }
    let mut rows: Vec<_> = table.body().filter(|&row| !is_decoration(table, row)).collect();
    let has_amounts = |row: &Row| numeric.iter().any(|heading| is_amount(row.get(heading.column)));
    let tail = rows.iter().rposition(has_amounts).map_or(0, |last| last + 1);
    if let Some(first) = rows.get(tail).filter(|first| tail > 0 && first.follows_gap())
        && rows[tail..].iter().all(|row| row.cells().len() == 1)
    {
        notes.push(format!("skipped the text from row {} on", first.number()));
        rows.truncate(tail);
    }
    if table.sheet.delimiter.is_some() {
        rows.iter().try_for_each(|&row| require_no_extra_cell(table, row))?;
    }
    Ok(rows)
}

/// Whether a row is a repeated header, a rule of dashes or a `#` comment.
fn is_decoration(table: &Table, row: Row) -> bool {
    let is_rule = |text: &str| text.len() >= 3 && text.chars().all(|c| "-=:+`".contains(c));
    let is_comment = row.cells().next().is_some_and(|first| first.text.starts_with("# "));
    table.is_header(row)
        || row.cells().all(|cell| is_rule(cell.text))
        || (is_comment && !row.cells().any(is_amount))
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

/// The rows without those that sum the rows above. An item may be called `Total`, so a label
/// alone is not enough. `values` gives a row's amounts, with NaN where there is none.
pub(super) fn without_totals<'a>(
    rows: Vec<Row<'a>>,
    values: impl Fn(Row) -> Vec<f64>,
    notes: &mut Notes,
) -> Parsed<Vec<Row<'a>>> {
    let has_text = |row: &Row| row.cells().any(|cell| !is_amount(cell));
    let ends_unlabelled = matches!(&rows[..], [others @ .., last]
        if others.len() > 1 && !has_text(last) && others.iter().all(has_text));
    if !ends_unlabelled && !rows.iter().any(|&row| is_labelled_total(row)) {
        return Ok(rows);
    }
    let (mut kept, mut all, mut section) = (Vec::new(), Sums::default(), Sums::default());
    for (index, &row) in rows.iter().enumerate() {
        let (values, is_last) = (values(row), index + 1 == rows.len());
        let is_total = if is_labelled_total(row) {
            // A spreadsheet may have rounded the sum, or not have computed it yet.
            let is_sum = all.match_any(&values, 0.005) || section.match_any(&values, 0.005);
            if is_last && !is_sum && values.iter().any(|value| !value.is_nan()) {
                return Err(format!(
                    "row {} is called a total, but is not the sum of the rows above; delete the \
                     row, or rename it if it is data",
                    row.number()
                ));
            }
            is_sum || is_last
        } else {
            is_last && ends_unlabelled && all.match_any(&values[..1], 1e-12)
        };
        if is_total {
            if index - kept.len() < 10 {
                notes.push(format!("skipped row {}, a total", row.number()));
            }
            section = Sums::default();
        } else {
            all.add(&values);
            section.add(&values);
            kept.push(row);
        }
    }
    Ok(kept)
}

/// Each column's sum: plain, and weighted by the last column, where a quantity would be.
#[derive(Default)]
struct Sums(Vec<[f64; 2]>);

impl Sums {
    fn add(&mut self, values: &[f64]) {
        self.0.resize(values.len(), [0.0; 2]);
        for ([plain, weighted], value) in self.0.iter_mut().zip(values) {
            *plain += value;
            *weighted += value * values[values.len() - 1];
        }
    }

    fn match_any(&self, values: &[f64], tolerance: f64) -> bool {
        let mut columns = self.0.iter().zip(values);
        columns.any(|(sums, value)| sums.iter().any(|sum| (sum - value).abs() < tolerance * sum))
    }
}

/// Whether the only text of a row is a word such as `Total`.
fn is_labelled_total(row: Row) -> bool {
    let is_label = |cell: Cell| {
        let label = cell.text.trim_end_matches([':', 's', 'S']);
        let label = label.strip_suffix(" weight").unwrap_or(label);
        TOTALS.iter().any(|total| label.eq_ignore_ascii_case(total))
    };
    row.cells().any(is_label) && row.cells().all(|cell| is_label(cell) || is_amount(cell))
}

fn is_amount(cell: Cell) -> bool {
    cell.is_number || cell.text.parse::<Decimal>().is_ok() || is_numeric(split_unit(cell.text).0)
}
