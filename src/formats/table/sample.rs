//! What the first cells of a column look like, before the column has a role.

use itertools::Itertools;

use super::body::is_decoration;
use super::header::Table;
use super::heading::Heading;
use super::numbers::is_amount;
use super::sheet::{Cell, Content, Row};
use super::totals::is_labelled_total;
use super::words::yes_or_no;
use crate::formats::units::split_unit;

const ROWS: usize = 1000;
/// Only so many of the unused columns are looked at.
pub(super) const COLUMNS: usize = 50;

/// The first rows of data.
pub(super) fn rows<'a>(table: &Table<'a>) -> impl Iterator<Item = Row<'a>> {
    table.body().take(ROWS).filter(|&row| !is_decoration(table, row) && !is_labelled_total(row))
}

/// The cells of a column that are not blank, in the first rows of data.
pub(super) struct Sample<'a>(Vec<Cell<'a>>);

impl<'a> Sample<'a> {
    pub fn of(table: &Table<'a>, heading: &Heading) -> Self {
        let cells = rows(table).map(|row| row.get(heading.column));
        Self(cells.filter(|cell| !cell.text.is_empty() && cell.content != Content::Total).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn texts(&self) -> impl Iterator<Item = &'a str> {
        self.0.iter().map(|cell| cell.text)
    }

    /// Whether at least half of the cells are numbers.
    pub fn has_amounts(&self) -> bool {
        let amounts = self.0.iter().filter(|&&cell| is_amount(cell)).count();
        amounts > 0 && 2 * amounts >= self.0.len()
    }

    /// The cells as numbers, if all are plain ones.
    fn numbers(&self) -> Option<Vec<f64>> {
        self.texts().map(|text| split_unit(text).0.replace(',', ".").parse().ok()).collect()
    }

    /// The least and the greatest number, or NaN unless all cells are plain numbers.
    pub fn range(&self) -> (f64, f64) {
        let numbers = self.numbers().unwrap_or_default();
        numbers.into_iter().minmax().into_option().unwrap_or((f64::NAN, f64::NAN))
    }

    /// Whether the cells could count copies, and would make a difference as such.
    pub fn has_counts(&self) -> bool {
        let is_count = |number: &f64| number.fract() == 0.0 && (0.0..=1000.0).contains(number);
        self.numbers().is_some_and(|all| all.iter().all(is_count) && all.iter().any(|&n| n != 1.0))
    }

    pub fn ascends(&self) -> bool {
        self.numbers().is_some_and(|numbers| numbers.is_sorted_by(|a, b| a < b))
    }

    /// Whether the cells tell the rows apart: they count them, or they are many and all differ.
    pub fn identifies_rows(&self) -> bool {
        self.counts_rows() || (self.0.len() >= 5 && self.texts().all_unique())
    }

    /// Whether the cells count the rows, from 0 or 1.
    pub fn counts_rows(&self) -> bool {
        self.numbers().is_some_and(|numbers| {
            numbers.first().is_some_and(|first| [0.0, 1.0].contains(first))
                && numbers.iter().tuple_windows().all(|(a, b)| a + 1.0 == *b)
        })
    }

    /// Whether each cell says yes or no, and some say yes.
    pub fn is_yes_or_no(&self) -> bool {
        self.texts().all(|text| yes_or_no(text).is_some())
            && self.texts().any(|text| yes_or_no(text) == Some(true))
    }
}
