//! Rows that add up the other rows.

use std::sync::LazyLock;

use itertools::Itertools;

use super::heading::Heading;
use super::numbers::is_amount;
use super::sheet::{Cell, Content, Row};
use super::sums::{Statistic, Sums};
use super::vocabulary::Role;
use super::words::{folded, words};
use crate::formats::{Notes, Parsed};

/// A longer table is added up only if something in it hints at a total.
const SHORT: usize = 1000;
/// Only so many rows get a note.
const MOST_NOTES: usize = 10;
/// A spreadsheet may have rounded a sum.
const ROUNDED: f64 = 0.005;
const EXACT: f64 = 1e-12;
const NO_SUM: &str = "is called a total, but is no sum";
const BY_SUM: &str = "since it is the sum of the rows above";

/// What a row calls itself.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Label {
    /// It has a formula over its own column.
    Formula,
    /// `Total`, and nothing else.
    Total,
    /// `North Total`, or `Total Recall`.
    MentionsTotal,
    /// `Average`, `Max` or the like.
    Statistic(Statistic),
    /// Nothing, although most rows have a name.
    Missing,
    Other,
}

enum Verdict {
    Data,
    /// Data, for all that is said against it.
    Doubtful(&'static str),
    Total,
    /// A total, but only for this reason.
    Guessed(&'static str),
}

/// The rows without those that sum up the others. An item may be called `Total`, so a label alone
/// is not enough. `values` gives a row's amounts in `numeric`, with NaN where there is none.
pub(super) fn without_totals<'a>(
    rows: Vec<Row<'a>>,
    numeric: &[&Heading],
    values: impl Fn(Row) -> Vec<f64>,
    notes: &mut Notes,
) -> Parsed<Vec<Row<'a>>> {
    if numeric.is_empty() {
        let (totals, kept): (Vec<_>, _) = rows.into_iter().partition(|&row| is_plainly_total(row));
        totals.into_iter().for_each(|row| Verdict::Guessed("by its name").note(row, notes));
        return Ok(kept);
    } else if rows.len() > SHORT && !hints_at_totals(&rows, numeric, &values) {
        return Ok(rows);
    }
    let labels = labels(&rows, numeric);
    let has_one_unnamed = labels.iter().filter(|&&label| label == Label::Missing).count() == 1;
    let last_item = labels.iter().rposition(|&label| label == Label::Other);
    let starts_with_total = starts_with_total(&rows, &labels, &values);
    let (mut kept, mut all, mut section) = (Vec::new(), Sums::default(), Sums::default());
    let mut noted = 0;
    for (index, (&row, &label)) in rows.iter().zip(&labels).enumerate() {
        let (values, is_last) = (values(row), index + 1 == rows.len());
        let is_at_end = Some(index) > last_item;
        let is_only_bare = is_last && index > 1 && has_one_unnamed && !has_text(row);
        let adds_up = |least_rows, tolerance| {
            [&all, &section].iter().any(|s| s.rows() >= least_rows && s.equal(&values, tolerance))
        };
        let shows_sum = |sums: &Sums| sums.matches(&values, ROUNDED).any(|is_sum| is_sum);
        let has_two_amounts = || !values.iter().filter(|value| !value.is_nan()).all_equal();
        let verdict = match label {
            _ if index == 0 && starts_with_total => Verdict::Total,
            Label::Formula if has_text(row) && !mentions_total(row) => {
                Verdict::Guessed("by its formula")
            }
            Label::Formula => Verdict::Total,
            Label::Total if shows_sum(&all) || shows_sum(&section) => Verdict::Total,
            Label::Total if !is_last => Verdict::Doubtful(NO_SUM),
            Label::Total if values.iter().all(|value| value.is_nan()) => Verdict::Total,
            Label::Total => {
                return Err(format!(
                    "row {} is called a total, but is not the sum of the rows above; delete the \
                     row, or rename it if it is data",
                    row.number()
                ));
            }
            Label::MentionsTotal if adds_up(1, ROUNDED) => Verdict::Total,
            Label::MentionsTotal if is_at_end && values[0].is_nan() => {
                Verdict::Guessed("by its name")
            }
            Label::MentionsTotal if is_at_end && row.cells().any(is_total_label) => {
                Verdict::Doubtful(NO_SUM)
            }
            Label::Statistic(which) if is_at_end && all.have(which, &values) => {
                Verdict::Guessed("by its name")
            }
            Label::Missing if is_only_bare && all.equal(&values[..1], EXACT) => Verdict::Total,
            Label::Missing if adds_up(2, EXACT) => Verdict::Guessed(BY_SUM),
            Label::Missing if is_at_end => Verdict::Doubtful("has no name"),
            // A few small numbers, or those of a single column, may add up by chance.
            _ if is_last && adds_up(5, EXACT) && has_two_amounts() => Verdict::Guessed(BY_SUM),
            _ if adds_up(3, EXACT) && has_two_amounts() || is_last && adds_up(4, EXACT) => {
                Verdict::Doubtful("is the sum of the rows above")
            }
            _ => Verdict::Data,
        };
        if noted < MOST_NOTES && !matches!(verdict, Verdict::Data) {
            verdict.note(row, notes);
            noted += 1;
        }
        if let Verdict::Total | Verdict::Guessed(_) = verdict {
            section = Sums::default();
        } else {
            all.add(&values, row.is_hidden());
            section.add(&values, row.is_hidden());
            kept.push(row);
        }
    }
    Ok(kept)
}

impl Verdict {
    fn note(&self, row: Row, notes: &mut Notes) {
        let row = row.number();
        match self {
            Self::Data => {}
            Self::Doubtful(doubt) => notes.warn(format!(
                "row {row} {doubt}, and is read like any other; if it is a total, delete it"
            )),
            Self::Total => notes.push(format!("skipped row {row}, a total")),
            Self::Guessed(reason) => notes.warn(format!("skipped row {row}, a total {reason}")),
        }
    }
}

fn hints_at_totals(rows: &[Row], numeric: &[&Heading], values: impl Fn(Row) -> Vec<f64>) -> bool {
    let ends = [rows[0], rows[1], rows[2], rows[rows.len() - 1]];
    let first_amounts: f64 = rows[..SHORT].iter().map(|&row| values(row)[0]).sum();
    values(ends[3])[0] >= first_amounts
        || labels(&ends, numeric).iter().any(|&label| label != Label::Other)
        || rows.iter().any(|&row| has_formula(row, numeric) || mentions_total(row))
}

/// Whether the first row is the sum of those below.
fn starts_with_total(rows: &[Row], labels: &[Label], values: impl Fn(Row) -> Vec<f64>) -> bool {
    let tolerance = match labels.first() {
        Some(Label::Total | Label::MentionsTotal) => ROUNDED,
        Some(Label::Missing) => EXACT,
        _ => return false,
    };
    let mut below = Sums::default();
    for (&row, _) in rows.iter().zip(labels).filter(|&(_, &label)| label == Label::Other) {
        below.add(&values(row), row.is_hidden());
    }
    below.rows() > 1 && below.equal(&values(rows[0]), tolerance)
}

fn labels(rows: &[Row], numeric: &[&Heading]) -> Vec<Label> {
    // The first rows show what a name is: any text, or what stands before the amounts.
    let are_words = rows.iter().take(2).any(|&row| has_text(row));
    let first = rows.iter().take(2).filter_map(|row| Some(row.cells().next()?.column)).min();
    let first = first.filter(|&first| numeric.iter().all(|heading| heading.column != first));
    let lacks_first = |row: Row| first.is_some_and(|column| row.get(column).text.is_empty());
    let label = |&row: &Row| match has_text(row) {
        _ if has_formula(row, numeric) => Label::Formula,
        false if are_words || lacks_first(row) => Label::Missing,
        false => Label::Other,
        // `du` ends with the folder itself.
        true if row.cells().len() == 2 && row.get(1).text == "." => Label::Total,
        true if is_labelled_total(row) => Label::Total,
        true if mentions_total(row) => Label::MentionsTotal,
        true if lacks_first(row) => Label::Missing,
        true => statistic(row).map_or(Label::Other, Label::Statistic),
    };
    let mut labels = rows.iter().map(label).collect_vec();
    if 2 * labels.iter().filter(|&&label| label == Label::Missing).count() >= labels.len() {
        labels.iter_mut().filter(|label| **label == Label::Missing).for_each(|l| *l = Label::Other);
    }
    labels
}

/// Whether a row has more than amounts. A first cell such as `2B` is more likely a name.
fn has_text(row: Row) -> bool {
    let is_code =
        |cell: Cell| cell.text.len() <= 4 && cell.text.ends_with(['B', 'K', 'P', 'd', 'n', 's']);
    !row.cells().all(is_amount) || row.cells().next().is_some_and(is_code)
}

fn has_formula(row: Row, numeric: &[&Heading]) -> bool {
    numeric.iter().any(|heading| row.get(heading.column).content == Content::Total)
}

/// Whether a row shows itself to be a total, by its label or by a formula.
pub(super) fn is_plainly_total(row: Row) -> bool {
    row.cells().any(|cell| cell.content == Content::Total) || is_labelled_total(row)
}

/// Whether the only text of a row is a label such as `Grand total`.
pub(super) fn is_labelled_total(row: Row) -> bool {
    row.cells().any(is_total_label)
        && row.cells().all(|cell| is_total_label(cell) || is_amount(cell))
}

fn is_total_label(cell: Cell) -> bool {
    let is_part = |word: &String| {
        Role::Total.has(word) || ["grand", "sub", "sou", "general", "weight"].contains(&&**word)
    };
    names_total(cell) && words(cell.text).iter().all(is_part)
}

/// Whether a row has a label such as `North Total`, as a spreadsheet's subtotals do.
fn mentions_total(row: Row) -> bool {
    row.cells().any(names_total)
}

/// The statistic that the only text of a row names.
fn statistic(row: Row) -> Option<Statistic> {
    Statistic::called(row.cells().filter(|&cell| !is_amount(cell)).exactly_one().ok()?.text)
}

/// Every cell of a table comes by here, so plain words are compared as they are.
fn names_total(cell: Cell) -> bool {
    static BY_LENGTH: LazyLock<[Vec<&str>; 24]> = LazyLock::new(|| {
        std::array::from_fn(|length| Role::Total.listed().filter(|w| w.len() == length).collect())
    });
    let is_listed = |word: &str| {
        let totals = BY_LENGTH.get(word.len()).map_or(&[][..], Vec::as_slice);
        totals.iter().any(|total| total.eq_ignore_ascii_case(word))
    };
    let mut words = cell.text.split(|c: char| !c.is_alphabetic()).filter(|word| word.len() >= 3);
    let is_total = |word: &str| match word.is_ascii() {
        true => is_listed(word) || word.strip_suffix(['s', 'S']).is_some_and(is_listed),
        false => Role::Total.has(&folded(word)),
    };
    cell.text.bytes().any(|byte| byte >= b'A') && words.any(is_total)
}
