//! Rows that add up the rows above them.

use std::sync::LazyLock;

use super::heading::Heading;
use super::numbers::is_amount;
use super::sheet::{Cell, Content, Row};
use super::vocabulary::Role;
use super::words::{folded, words};
use crate::formats::{Notes, Parsed};

/// The rows without those that sum the rows above. An item may be called `Total`, so a label
/// alone is not enough. `values` gives a row's amounts in `numeric`, with NaN where there is none.
pub(super) fn without_totals<'a>(
    rows: Vec<Row<'a>>,
    numeric: &[&Heading],
    values: impl Fn(Row) -> Vec<f64>,
    notes: &mut Notes,
) -> Parsed<Vec<Row<'a>>> {
    let has_text = |row: &Row| row.cells().any(|cell| !is_amount(cell));
    let ends_unlabelled = matches!(&rows[..], [others @ .., last]
        if others.len() > 1 && !has_text(last) && others.iter().all(has_text));
    let has_formula =
        |row: Row| numeric.iter().any(|h| row.get(h.column).content == Content::Total);
    if !ends_unlabelled && !rows.iter().any(|&row| has_formula(row) || mentions_total(row)) {
        return Ok(rows);
    }
    let (mut kept, mut all, mut section) = (Vec::new(), Sums::default(), Sums::default());
    for (index, &row) in rows.iter().enumerate() {
        let (values, is_last) = (values(row), index + 1 == rows.len());
        // A spreadsheet may have rounded the sum, or not have computed it yet.
        let matches = |sums: &Sums| sums.matches(&values, 0.005).collect::<Vec<_>>();
        let is_total = if has_formula(row) {
            true
        } else if is_labelled_total(row) {
            let is_sum = matches(&all).contains(&true) || matches(&section).contains(&true);
            if is_last && !is_sum && values.iter().any(|value| !value.is_nan()) {
                return Err(format!(
                    "row {} is called a total, but is not the sum of the rows above; delete the \
                     row, or rename it if it is data",
                    row.number()
                ));
            }
            is_sum || is_last
        } else if mentions_total(row) {
            let is_sum = |matches: Vec<bool>| !matches.is_empty() && !matches.contains(&false);
            is_sum(matches(&all)) || is_sum(matches(&section))
        } else {
            is_last && ends_unlabelled && all.matches(&values[..1], 1e-12).any(|is_sum| is_sum)
        };
        if is_total {
            let note = format!("skipped row {}, a total", row.number());
            match index - kept.len() {
                10.. => {}
                _ if has_text(&row) && !mentions_total(row) => notes.warn(note + " by its formula"),
                _ => notes.push(note),
            }
            section = Sums::default();
        } else {
            all.add(&values, row.is_hidden());
            section.add(&values, row.is_hidden());
            kept.push(row);
        }
    }
    Ok(kept)
}

/// Each column's sum: plain, and weighted by the last column, where a quantity would be. Both
/// come with the hidden rows and without.
#[derive(Default)]
struct Sums(Vec<[f64; 4]>);

impl Sums {
    fn add(&mut self, values: &[f64], is_hidden: bool) {
        self.0.resize(values.len(), [0.0; 4]);
        for (sums, &value) in self.0.iter_mut().zip(values) {
            let terms = [value, value * values[values.len() - 1]].into_iter().cycle();
            for (sum, term) in sums.iter_mut().zip(terms).take(if is_hidden { 2 } else { 4 }) {
                *sum += term;
            }
        }
    }

    /// Whether each of the values that are not NaN is a sum of its column.
    fn matches(&self, values: &[f64], tolerance: f64) -> impl Iterator<Item = bool> {
        let columns = self.0.iter().zip(values).filter(|(_, value)| !value.is_nan());
        columns
            .map(move |(sums, value)| sums.iter().any(|sum| (sum - value).abs() < tolerance * sum))
    }
}

/// Whether a row shows itself to be a total, by its label or by a formula.
pub(super) fn is_plainly_total(row: Row) -> bool {
    row.cells().any(|cell| cell.content == Content::Total) || is_labelled_total(row)
}

/// Whether the only text of a row is a label such as `Grand total`.
pub(super) fn is_labelled_total(row: Row) -> bool {
    let is_label = |cell: Cell| {
        let is_part = |word: &String| {
            Role::Total.has(word) || ["grand", "sub", "sou", "general", "weight"].contains(&&**word)
        };
        names_total(cell) && words(cell.text).iter().all(is_part)
    };
    row.cells().any(is_label) && row.cells().all(|cell| is_label(cell) || is_amount(cell))
}

/// Whether a row has a label such as `North Total`, as a spreadsheet's subtotals do.
fn mentions_total(row: Row) -> bool {
    row.cells().any(names_total)
}

/// Every cell of a table comes by here, so plain words are compared as they are.
fn names_total(cell: Cell) -> bool {
    static TOTALS: LazyLock<Vec<&str>> = LazyLock::new(|| Role::Total.listed().collect());
    let mut words = cell.text.split(|c: char| !c.is_alphabetic()).filter(|word| word.len() >= 3);
    let is_listed = |word: &str| TOTALS.iter().any(|total| total.eq_ignore_ascii_case(word));
    words.any(|word| match word.is_ascii() {
        true => is_listed(word) || word.strip_suffix(['s', 'S']).is_some_and(is_listed),
        false => Role::Total.has(&folded(word)),
    })
}
