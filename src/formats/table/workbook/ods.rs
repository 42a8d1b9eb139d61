//! OpenDocument spreadsheets, as LibreOffice saves them.

use std::collections::HashMap;
use std::io::Cursor;
use std::ops::Range;

use calamine::{Ods, Reader};

use super::cells::{Fallible, Markup, Position, whole_sheet};
use super::number_format::Shown;
use super::xml::{Archive, Element, Node, walk};
use crate::formats::table::sheet::Sheet;
use crate::formats::units::{Dimension, Unit, split_unit};

pub(super) fn parse(
    bytes: &[u8],
    mut archive: Archive,
    is_read: impl Fn(&calamine::Sheet) -> bool,
) -> Fallible<Vec<Sheet>> {
    let mut workbook = Ods::new(Cursor::new(bytes))?;
    let mut awaits_calculation = true;
    walk(&mut archive, "meta.xml", |node| {
        if let Node::End("generator", program) = node {
            awaits_calculation = !program.contains("Office");
        }
    })?;
    let mut scan = Scan::default();
    for part in ["styles.xml", "content.xml"] {
        walk(&mut archive, part, |node| scan.visit(node))?;
    }
    let sheets = workbook.sheets_metadata().to_vec().into_iter().filter(is_read).map(|sheet| {
        let Grid { hidden_rows, merged, units } =
            scan.grids.remove(&sheet.name).unwrap_or_default();
        let markup = Markup { hidden_rows, merged, awaits_calculation, ..Markup::default() };
        whole_sheet(&mut workbook, &sheet.name, markup, |position| shown(&units, position))
    });
    sheets.collect()
}

/// Equal rows and cells are written once, so what is known of them holds for a block.
type Block = (Range<u32>, Range<u32>, Unit);

#[derive(Default)]
struct Grid {
    hidden_rows: Vec<Range<u32>>,
    merged: Vec<(u32, Range<u32>)>,
    /// The rows and columns that show a unit, in reading order.
    units: Vec<Block>,
}

fn shown(units: &[Block], (row, column): Position) -> Shown {
    let is_before = |(rows, columns, _): &Block| {
        rows.end <= row || (rows.start <= row && columns.end <= column)
    };
    match units.get(units.partition_point(is_before)) {
        Some((rows, columns, unit)) if rows.contains(&row) && columns.contains(&column) => {
            Shown::WithUnit(*unit)
        }
        _ => Shown::Plain,
    }
}

/// One pass over the styles and the sheets.
#[derive(Default)]
struct Scan {
    grids: HashMap<String, Grid>,
    /// The unit of each number style and cell style that has one.
    styles: HashMap<String, Unit>,
    /// The name of the style or the sheet that is being read.
    name: String,
    grid: Grid,
    rows: Range<u32>,
    columns: Range<u32>,
    unit: Option<Unit>,
    is_in_comment: bool,
}

impl Scan {
    fn visit(&mut self, node: Node) {
        let after = |last: &Range<u32>, element: &Element, repeats| {
            last.end..last.end.saturating_add(element.number(repeats).unwrap_or(1))
        };
        match node {
            Node::Start("annotation", _) => self.is_in_comment = true,
            Node::End("annotation", _) => self.is_in_comment = false,
            _ if self.is_in_comment => {}
            Node::Start("number-style" | "currency-style" | "time-style" | "date-style", style) => {
                self.name = style.get("name").unwrap_or_default();
            }
            Node::End("text" | "currency-symbol", text) => {
                self.styles.extend(Unit::named(text.trim()).map(|unit| (self.name.clone(), unit)));
            }
            Node::Start("style", style) => {
                let unit = self.unit_of(&style, "data-style-name");
                self.styles.extend(style.get("name").zip(unit));
            }
            Node::Start("table", table) => {
                (self.name, self.rows) = (table.get("name").unwrap_or_default(), 0..0);
            }
            Node::Start("table-row", row) => {
                (self.rows, self.columns) = (after(&self.rows, &row, "number-rows-repeated"), 0..0);
                if row.get("visibility").is_some_and(|visibility| visibility != "visible") {
                    self.grid.hidden_rows.push(self.rows.clone());
                }
            }
            Node::Start("table-cell" | "covered-table-cell", cell) => {
                self.columns = after(&self.columns, &cell, "number-columns-repeated");
                let currency = cell.get("currency").and_then(|code| Unit::named(&code));
                self.unit = self.unit_of(&cell, "style-name").or(currency);
                if let Some(rows) = cell.number("number-rows-spanned") {
                    let top = self.rows.start;
                    self.grid.merged.push((self.columns.start, top..top.saturating_add(rows)));
                }
            }
            Node::End("p", text) => {
                let shown = split_unit(text.trim()).1;
                // A format that shows `5 K` has divided the number.
                self.unit = self.unit.or(shown.filter(|u| u.dimension() != Dimension::Number));
            }
            Node::End("table-cell", _) if let Some(unit) = self.unit => {
                self.grid.units.push((self.rows.clone(), self.columns.clone(), unit));
            }
            Node::End("table", _) => {
                self.grids.insert(self.name.clone(), std::mem::take(&mut self.grid));
            }
            _ => {}
        }
    }

    fn unit_of(&self, element: &Element, attribute: &str) -> Option<Unit> {
        self.styles.get(&element.get(attribute)?).copied()
    }
}
