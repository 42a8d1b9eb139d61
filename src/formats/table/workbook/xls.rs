//! Excel's binary workbooks. The records are those of Microsoft's specification MS-XLS.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use calamine::{Reader, Xls};

use super::cells::{Fallible, Markup, Position, whole_sheet};
use super::number_format::Shown;
use crate::formats::table::sheet::Sheet;

const FORMULA: u16 = 0x0006;
const END: u16 = 0x000a;
const SHEET: u16 = 0x0085;
const PACKED_NUMBERS: u16 = 0x00bd;
const STYLE: u16 = 0x00e0;
const MERGED_CELLS: u16 = 0x00e5;
const NUMBER: u16 = 0x0203;
const ROW: u16 = 0x0208;
const PACKED_NUMBER: u16 = 0x027e;
const FORMAT: u16 = 0x041e;
const BEGIN: u16 = 0x0809;
/// The flag of a row that is hidden.
const ZERO_HEIGHT: u16 = 0x20;

pub(super) fn parse(
    bytes: &[u8],
    is_read: impl Fn(&calamine::Sheet) -> bool,
) -> Fallible<Vec<Sheet>> {
    let mut workbook = Xls::new(Cursor::new(bytes))?;
    let (mut file, mut stream) = (cfb::CompoundFile::open(Cursor::new(bytes))?, Vec::new());
    file.open_stream("Workbook").or_else(|_| file.open_stream("Book"))?.read_to_end(&mut stream)?;
    let (starts, styles) = globals(&stream);
    let sheets = workbook.sheets_metadata().to_vec().into_iter().zip(starts);
    let sheets = sheets.filter(|(sheet, _)| is_read(sheet)).map(|(sheet, start)| {
        let (markup, formats) = markup(stream.get(start..).unwrap_or_default(), &styles);
        let shown = |position| formats.get(&position).copied().unwrap_or_default();
        whole_sheet(&mut workbook, &sheet.name, markup, shown)
    });
    sheets.collect()
}

/// The kind and the content of each record of the part that `stream` starts with, without the
/// parts inside it, such as charts.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    let mut depth = 0;
    let all = std::iter::from_fn(move || {
        let (kind, length) = (word(stream, 0), word(stream, 1));
        let (content, rest) = stream.get(4..)?.split_at_checked(length.into())?;
        stream = rest;
        depth += i32::from(kind == BEGIN) - i32::from(kind == END);
        (depth > 0).then_some((depth == 1).then_some((kind, content)))
    });
    all.flatten()
}

/// One of the 16-bit words that a record starts with, or 0 beyond its end.
fn word(record: &[u8], index: usize) -> u16 {
    record.as_chunks().0.get(index).map_or(0, |&bytes| u16::from_le_bytes(bytes))
}

/// Where each sheet starts, and how each style shows a number.
fn globals(stream: &[u8]) -> (Vec<usize>, Vec<Shown>) {
    let (mut starts, mut styles, mut formats) = (Vec::new(), Vec::new(), HashMap::new());
    for (kind, record) in records(stream) {
        match kind {
            SHEET => starts.push(usize::from(word(record, 0)) | usize::from(word(record, 1)) << 16),
            FORMAT => _ = formats.insert(word(record, 0), Shown::by_code(&format_code(record))),
            STYLE => styles.push(word(record, 1)),
            _ => {}
        }
    }
    let shown = |id: u16| Shown::numbered(id.into(), formats.get(&id).copied().unwrap_or_default());
    (starts, styles.into_iter().map(shown).collect())
}

/// The text after a format's number, length and flags. It has one or two bytes per character.
fn format_code(record: &[u8]) -> String {
    match record {
        [_, _, _, _, 0, text @ ..] => text.iter().copied().map(char::from).collect(),
        [_, _, _, _, 1, text @ ..] => encoding_rs::UTF_16LE.decode(text).0.into_owned(),
        _ => String::new(),
    }
}

/// A sheet's hidden rows, and the formats that show more than a number.
fn markup(stream: &[u8], styles: &[Shown]) -> (Markup, HashMap<Position, Shown>) {
    let (mut markup, mut formats) = (Markup::default(), HashMap::new());
    for (kind, record) in records(stream) {
        let (row, first) = (u32::from(word(record, 0)), u32::from(word(record, 1)));
        if kind == ROW && word(record, 6) & ZERO_HEIGHT != 0 {
            markup.hidden_rows.push(row..row + 1);
        } else if kind == MERGED_CELLS {
            // After their count, each has its first and last row, and its first and last column.
            markup.merged.extend(record.get(2..).unwrap_or_default().chunks(8).map(|cells| {
                let [top, bottom, left] = [0, 1, 2].map(|index| u32::from(word(cells, index)));
                (left, top..bottom + 1)
            }));
        }
        let cells = match kind {
            NUMBER | PACKED_NUMBER | FORMULA => 1,
            PACKED_NUMBERS => record.len().saturating_sub(6) / 6,
            _ => 0,
        };
        for (cell, column) in (0..cells).zip(first..) {
            let shown = styles.get(usize::from(word(record, 2 + 3 * cell)));
            formats.extend(shown.filter(|&&s| s != Shown::Plain).map(|&s| ((row, column), s)));
        }
    }
    (markup, formats)
}
