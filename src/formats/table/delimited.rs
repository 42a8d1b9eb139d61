//! CSV, TSV and their relatives.

use std::cmp::Reverse;

use super::header::{HEADER_ROWS, Table};
use super::sheet::{Cell, Content, Sheet};
use crate::formats::{Parsed, ReadSettings, units, within_limit};
use crate::problem::limits::{MAX_COLUMNS, MAX_ROWS};

/// A comma comes last, since it also occurs inside numbers and headings.
const DELIMITERS: [u8; 4] = *b"\t;|,";

/// Splits text into cells, at `delimiter` or else at the one that gives the best header.
pub(crate) fn parse(text: &str, delimiter: Option<u8>, settings: &ReadSettings) -> Parsed<Sheet> {
    within_limit(text.lines().filter(|line| !line.is_empty()).count(), MAX_ROWS, "rows")?;
    let delimiter = delimiter.unwrap_or_else(|| detect(text, settings));
    let mut sheet = Sheet::new(None, Some(delimiter));
    split(text, delimiter, usize::MAX, &mut sheet)?;
    Ok(sheet)
}

fn detect(text: &str, settings: &ReadSettings) -> u8 {
    let merit = |delimiter| {
        let mut sample = Sheet::new(None, Some(delimiter));
        // A fault is reported once the delimiter is known. The rows before it are sample enough.
        let _ = split(text, delimiter, HEADER_ROWS, &mut sample);
        let split_rows = sample.rows().filter(|row| row.cells().len() > 1).count();
        (Table::find(&sample, settings).recognised(), 2 * split_rows > sample.rows().len())
    };
    // The spaces in `10 kg` and `41 1/2` part no cells.
    let is_one_column = || {
        let mut lines = text.lines().take(HEADER_ROWS).skip(1).map(str::trim);
        lines.all(|line| line.is_empty() || units::parse(line).is_ok())
            && text.trim().contains('\n')
    };
    let merits = DELIMITERS.map(|delimiter| (merit(delimiter), delimiter));
    match merits.into_iter().min_by_key(|&(merit, _)| Reverse(merit)) {
        Some(((0, false), _)) | None if merit(b' ').1 && !is_one_column() => b' ',
        Some(((_, false), best)) if !text.contains(char::from(best)) => b',',
        best => best.map_or(b',', |(_, delimiter)| delimiter),
    }
}

fn split(text: &str, delimiter: u8, most_rows: usize, sheet: &mut Sheet) -> Parsed<()> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    // The parser keeps eight bytes for each field of a row, blank or not.
    for line in text.lines().take(most_rows).filter(|line| line.len() > MAX_COLUMNS) {
        let delimiters = line.bytes().filter(|&byte| byte == delimiter).count();
        within_limit(delimiters + 1, MAX_COLUMNS, "columns")?;
    }
    let mut record = csv::StringRecord::new();
    let (mut start, mut line) = (0, 1);
    while sheet.rows().len() < most_rows
        && reader.read_record(&mut record).map_err(|error| error.to_string())?
    {
        let end = reader.position().byte() as usize;
        let source = text.get(start..end).unwrap_or_default();
        let breaks = |text: &str| text.bytes().filter(|&byte| byte == b'\n').count();
        let row = line + breaks(source) - breaks(source.trim_start_matches(['\r', '\n']));
        (start, line) = (end, line + breaks(source));
        let fields = record.iter().filter(|field| delimiter != b' ' || !field.is_empty());
        for (column, field) in fields.enumerate() {
            if field.contains('\n')
                && !source.contains(&format!("\"{}\"", field.replace('"', "\"\"")))
            {
                return Err(format!("row {row}, column {}: a quote is not closed", column + 1));
            }
            sheet.push(row, Cell { column, text: unquoted(field), content: Content::Text })?;
        }
    }
    Ok(())
}

/// A field without the quotes that the parser leaves on: `="007"`, or `"a"` after a space.
fn unquoted(field: &str) -> &str {
    let inner = field.strip_prefix(['=', ' ']).map(str::trim).and_then(|f| f.strip_prefix('"'));
    inner.and_then(|inner| inner.strip_suffix('"')).unwrap_or(field)
}
