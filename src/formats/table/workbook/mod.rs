//! Workbooks: xlsx, xls and ods.
//!
//! calamine reads the values. What else a user sees, such as hidden rows and the units in number
//! formats, each format's module takes from the file itself.

mod cells;
mod formula;
mod number_format;
mod ods;
mod panics;
mod xls;
mod xlsx;
mod xml;

use std::io::Cursor;

use calamine::{SheetType, SheetVisible};

use self::panics::caught;
use super::sheet::Sheet;
use crate::formats::Parsed;
use crate::problem::limits::MAX_FILE_BYTES;

const ZIP: &[u8] = b"PK\x03\x04";
/// The container of `.xls` files and of workbooks with a password.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// The visible worksheets, and the hidden ones that are `wanted` by name.
pub(crate) fn parse<'a>(
    bytes: &[u8],
    wanted: impl IntoIterator<Item = &'a str>,
) -> Parsed<Vec<Sheet>> {
    let wanted = Vec::from_iter(wanted);
    let is_read = |sheet: &calamine::Sheet| {
        let is_wanted = wanted.iter().any(|wanted| wanted.eq_ignore_ascii_case(&sheet.name));
        sheet.typ == SheetType::WorkSheet && (sheet.visible == SheetVisible::Visible || is_wanted)
    };
    if bytes.starts_with(COMPOUND_FILE) {
        return caught(|| xls::parse(bytes, is_read)).map_err(|cause| {
            format!(
                "this is not a readable .xls workbook, or it has a password ({cause}); save it as \
                 plain .xlsx"
            )
        });
    }
    let unreadable = |kind: &str, cause: Box<dyn std::error::Error>| {
        format!(
            "this is not a readable {kind} workbook ({cause}); save it again as .xlsx or as CSV"
        )
    };
    let archive = zip::ZipArchive::new(Cursor::new(bytes));
    let archive = archive.map_err(|cause| unreadable("xlsx", cause.into()))?;
    if archive.decompressed_size().is_some_and(|size| size > MAX_FILE_BYTES.into()) {
        let limit = MAX_FILE_BYTES >> 20;
        return Err(format!("unpacked, the workbook exceeds the size limit of {limit} MiB"));
    }
    match archive.index_for_name("content.xml") {
        Some(_) => {
            caught(|| ods::parse(bytes, archive, is_read)).map_err(|cause| unreadable("ods", cause))
        }
        None => caught(|| xlsx::parse(bytes, archive, is_read))
            .map_err(|cause| unreadable("xlsx", cause)),
    }
}
