//! A sparse grid of text, compact enough for millions of rows.

use crate::formats::Parsed;
use crate::formats::within_limit;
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
}

#[derive(Clone, Copy, Debug)]
struct Stored {
    start: u32,
    column: u16,
    is_number: bool,
}

/// One cell's content.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cell<'a> {
    pub column: usize,
    pub text: &'a str,
    /// Whether a workbook stored it as a number, which leaves no doubt about its decimal mark.
    pub is_number: bool,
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
        self.cells.push(Stored { start, column, is_number: cell.is_number });
        self.text.push_str(text);
        Ok(())
    }

    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'_>> + ExactSizeIterator + Clone {
        (0..self.rows.len()).map(|index| Row { sheet: self, index })
    }

    fn cell(&self, index: usize) -> Cell<'_> {
        let Stored { start, column, is_number } = self.cells[index];
        let end = self.cells.get(index + 1).map_or(self.text.len(), |next| next.start as usize);
        Cell { column: column.into(), text: &self.text[start as usize..end], is_number }
    }
}

impl<'a> Row<'a> {
    pub fn number(self) -> usize {
        self.sheet.rows[self.index].0 as usize
    }

    /// Whether a blank row comes before this one.
    pub fn follows_gap(self) -> bool {
        self.index > 0 && Self { index: self.index - 1, ..self }.number() + 1 < self.number()
    }

    pub fn cells(self) -> impl DoubleEndedIterator<Item = Cell<'a>> + ExactSizeIterator {
        let Sheet { rows, cells, .. } = self.sheet;
        let end = rows.get(self.index + 1).map_or(cells.len(), |next| next.1 as usize);
        (rows[self.index].1 as usize..end).map(move |index| self.sheet.cell(index))
    }

    /// The cell in a column; a blank one has no text.
    pub fn get(self, column: usize) -> Cell<'a> {
        self.cells().find(|cell| cell.column == column).unwrap_or_default()
    }
}

/// Text without the spaces around it, visible or not.
pub(crate) fn clean(text: &str) -> &str {
    text.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
    })
}
