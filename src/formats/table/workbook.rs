//! Excel workbooks.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use itertools::Itertools;

use super::sheet::{Cell, Sheet};
use crate::formats::Parsed;
use crate::formats::decimal::FLOAT_DIGITS;
use crate::problem::limits::MAX_FILE_BYTES;

const ZIP: &[u8] = b"PK\x03\x04";
/// The container of `.xls` files and of workbooks with a password.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// The visible worksheets, and the hidden one called `wanted` if there is one.
pub(crate) fn parse(bytes: &[u8], wanted: Option<&str>) -> Parsed<Vec<Sheet>> {
    if bytes.starts_with(COMPOUND_FILE) {
        return Err("this is an .xls workbook or has a password; save it as plain .xlsx".into());
    }
    let archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    if archive.decompressed_size().is_some_and(|size| size > MAX_FILE_BYTES.into()) {
        let limit = MAX_FILE_BYTES >> 20;
        return Err(format!("unpacked, the workbook exceeds the size limit of {limit} MiB"));
    }
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let is_read = |sheet: &&calamine::Sheet| {
        let is_wanted = wanted.is_some_and(|wanted| wanted.eq_ignore_ascii_case(&sheet.name));
        sheet.typ == SheetType::WorkSheet && (sheet.visible == SheetVisible::Visible || is_wanted)
    };
    let names = workbook.sheets_metadata().iter().filter(is_read).map(|sheet| sheet.name.clone());
    let names = names.collect_vec();
    names.into_iter().map(|name| worksheet(&mut workbook, name)).collect()
}

/// Streams the cells, so that one stray cell far from the rest costs nothing.
fn worksheet(workbook: &mut Xlsx<Cursor<&[u8]>>, name: String) -> Parsed<Sheet> {
    let mut cells = workbook.worksheet_cells_reader(&name).map_err(unreadable)?;
    let mut sheet = Sheet::new(Some(name), None);
    while let Some(cell) = cells.next_cell().map_err(unreadable)? {
        let (row, column) = cell.get_position();
        let is_number = matches!(cell.get_value(), DataRef::Int(_) | DataRef::Float(_));
        let text = &shown(cell.get_value());
        sheet.push(row as usize + 1, Cell { column: column as usize, text, is_number })?;
    }
    Ok(sheet)
}

fn shown<'a>(value: &'a DataRef) -> Cow<'a, str> {
    match value {
        DataRef::Empty => "".into(),
        DataRef::SharedString(text) => (*text).into(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.into()
        }
        DataRef::Int(number) => number.to_string().into(),
        DataRef::Float(number) if number.fract() == 0.0 => number.to_string().into(),
        // Excel shows 15 digits, and users take =0.1+0.2 to be the 0.3 that they see.
        DataRef::Float(number) => {
            let rounded = format!("{number:.*e}", FLOAT_DIGITS as usize - 1);
            rounded.parse().unwrap_or(*number).to_string().into()
        }
        DataRef::Bool(value) => value.to_string().into(),
        DataRef::DateTime(date) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}").into()
        }
        DataRef::Error(error) => error.to_string().into(),
    }
}

fn unreadable(cause: impl Display) -> String {
    format!("this is not a readable xlsx workbook ({cause}); save it again as .xlsx or as CSV")
}
