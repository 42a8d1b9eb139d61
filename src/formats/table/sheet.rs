//! A sparse grid of text, compact enough for millions of rows.

use std::ops::Range;

use crate::formats::{Parsed, within_limit};
use crate::problem::limits::{MAX_CELLS, MAX_COLUMNS, MAX_FILE_BYTES, MAX_ROWS};

/// The cells of a file or a worksheet that are not blank.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sheet {
    /// The name of a worksheet.
    pub name: Option<String>,
    /// The delimiter of a text file.
    pub delimiter: Option<u8>,
    /// All cells' text, end to end.
    text: String,
    cells: Vec<Stored>,
    /// Each row's number and first cell.
    rows: Vec<(u32, u32)>,
    /// Whether each row is hidden; empty in text.
    hidden: Vec<bool>,
    /// The column and the row numbers of each merged cell, in that order.
    merged: Vec<(usize, Range<usize>)>,
}

#[derive(Clone, Copy, Debug)]
struct Stored {
    start: u32,
    column: u16,
    content: Content,
}

/// One cell's content.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cell<'a> {
    pub column: usize,
    pub text: &'a str,
    pub content: Content,
}

/// What a file says a cell is. In all but text, a number has a decimal point and no separators.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Content {
    #[default]
    Text,
    Number,
    /// A time, as a number with its unit.
    Duration,
    /// A formula that adds up its column.
    Total,
    /// A formula without a result.
    Uncalculated,
}

/// A row with at least one cell.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    sheet: &'a Sheet,
    index: usize,
}

impl Sheet {
    pub fn new(name: Option<String>, delimiter: Option<u8>) -> Self {
        Self { name, delimiter, ..Self::default() }
    }

    /// Adds a cell, in reading order. `row` is the number that the user sees.
    pub fn push(&mut self, row: usize, cell: Cell) -> Parsed<()> {
        let text = clean(cell.text);
        if text.is_empty() {
            return Ok(());
        }
        within_limit(cell.column.saturating_add(1), MAX_COLUMNS, "columns")?;
        within_limit(self.cells.len() + 1, MAX_CELLS, "cells")?;
        within_limit(self.text.len() + text.len(), MAX_FILE_BYTES as usize, "bytes of text")?;
        if self.rows.last().is_none_or(|&(last, _)| last != row as u32) {
            within_limit(self.rows.len() + 1, MAX_ROWS, "rows")?;
            self.rows.push((row as u32, self.cells.len() as u32));
        }
        let (start, column) = (self.text.len() as u32, cell.column as u16);
        self.cells.push(Stored { start, column, content: cell.content });
        self.text.push_str(text);
        Ok(())
    }

    pub fn cell_count(&self) -> usize {
        self.cells.len()
    }

    /// Corrects what the cell with this index is.
    pub fn mark(&mut self, cell: usize, content: Content) {
        self.cells[cell].content = content;
    }

    /// Says which rows are hidden, by their number.
    pub fn hide(&mut self, is_hidden: impl Fn(usize) -> bool) {
        self.hidden = self.rows().map(|row| is_hidden(row.number())).collect();
    }

    /// Says which cells of a column are one, by the numbers of their rows.
    pub fn merge(&mut self, cells: impl Iterator<Item = (usize, Range<usize>)>) {
        self.merged = cells.collect();
        self.merged.sort_by_key(|(column, rows)| (*column, rows.start));
    }

    /// Some of the rows and columns, which keep their numbers.
    pub fn part(&self, has_row: impl Fn(Row) -> bool, has_column: impl Fn(usize) -> bool) -> Self {
        let mut part = Self::new(self.name.clone(), self.delimiter);
        for row in self.rows().filter(|&row| has_row(row)) {
            for cell in row.cells().filter(|cell| has_column(cell.column)) {
                part.push(row.number(), cell).expect("a part is within the limits of the whole");
            }
            part.hidden.resize(part.rows.len(), row.is_hidden());
        }
        Self { merged: self.merged.clone(), ..part }
    }

    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'_>> + ExactSizeIterator + Clone {
        (0..self.rows.len()).map(|index| Row { sheet: self, index })
    }

    fn cell(&self, index: usize) -> Cell<'_> {
        let Stored { start, column, content } = self.cells[index];
        let end = self.cells.get(index + 1).map_or(self.text.len(), |next| next.start as usize);
        Cell { column: column.into(), text: &self.text[start as usize..end], content }
    }
}

impl<'a> Row<'a> {
    pub fn number(self) -> usize {
        self.sheet.rows[self.index].0 as usize
    }

    pub fn is_hidden(self) -> bool {
        self.sheet.hidden.get(self.index) == Some(&true)
    }

    /// Whether a blank row comes before this one.
    pub fn follows_gap(self) -> bool {
        self.index > 0 && Self { index: self.index - 1, ..self }.number() + 1 < self.number()
    }

    pub fn cells(self) -> impl DoubleEndedIterator<Item = Cell<'a>> + ExactSizeIterator {
        self.span().map(move |index| self.sheet.cell(index))
    }

    /// The cell in a column; a blank one has no text.
    pub fn get(self, column: usize) -> Cell<'a> {
        let span = self.span();
        let cells = &self.sheet.cells[span.clone()];
        let found = match cells.get(column) {
            // Most rows have no blanks.
            Some(cell) if usize::from(cell.column) == column => Ok(column),
            _ => cells.binary_search_by_key(&column, |cell| cell.column.into()),
        };
        found.map(|index| self.sheet.cell(span.start + index)).unwrap_or_default()
    }

    /// As [`get`](Self::get), but a merged cell stands in all its rows.
    pub fn get_merged(self, column: usize) -> Cell<'a> {
        let (Sheet { merged, rows, .. }, number) = (self.sheet, self.number());
        let after = merged.partition_point(|(own, rows)| (*own, rows.start) <= (column, number));
        let block =
            merged[..after].last().filter(|(own, rows)| *own == column && number < rows.end);
        let top = block.and_then(|(_, block)| {
            rows.binary_search_by_key(&block.start, |&(number, _)| number as usize).ok()
        });
        Self { index: top.unwrap_or(self.index), ..self }.get(column)
    }

    fn span(self) -> Range<usize> {
        let Sheet { rows, cells, .. } = self.sheet;
        let end = rows.get(self.index + 1).map_or(cells.len(), |next| next.1 as usize);
        rows[self.index].1 as usize..end
    }
}

/// Text without the spaces around it, visible or not.
pub(crate) fn clean(text: &str) -> &str {
    text.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
    })
}
