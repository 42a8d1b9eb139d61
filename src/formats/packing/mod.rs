//! Packings as JSON and as CSV, written and read back.

mod csv;
mod json;

use std::path::Path;

pub(crate) use csv::to_csv;

use super::decimal::Decimal;
use super::table::{TableSettings, is_workbook, parse_delimited, parse_workbook};
use super::{Notes, Parsed, ReadError, source};
use crate::problem::limits::MAX_FILE_BYTES;
use crate::problem::{Instance, Scale, Solution};

/// A packing from a file, with the profit that the file claims for it.
pub(crate) struct Claim {
    pub solution: Solution,
    profit: Option<(Decimal, String)>,
}

impl Claim {
    /// The claimed profit as it was written, if it is not `actual`.
    pub fn wrong_profit(&self, actual: i64, scale: Scale) -> Option<&str> {
        let (claimed, text) = self.profit.as_ref()?;
        let places = scale.places();
        let is_exact = claimed.places() <= places && claimed.scaled(places) == Some(actual);
        // Another program may have summed the decimals as floats.
        let actual = scale.to_f64(actual);
        let is_close = places > 0 && (claimed.to_f64() - actual).abs() <= 1e-12 * actual;
        (!is_exact && !is_close).then_some(text)
    }
}

/// Reads one packing for each of `instances`.
pub(crate) fn read_packings(path: &Path, instances: &[Instance]) -> Result<Vec<Claim>, ReadError> {
    parse(&source::read_bytes(path, MAX_FILE_BYTES)?, instances).map_err(ReadError::invalid(path))
}

fn parse(bytes: &[u8], instances: &[Instance]) -> Parsed<Vec<Claim>> {
    let sheet = if is_workbook(bytes) {
        parse_workbook(bytes, None)?.into_iter().next().unwrap_or_default()
    } else {
        let text = source::decode(bytes, None, &mut Notes::new())?;
        if text.trim_start().starts_with(['{', '[']) {
            return json::parse(&text, instances.len());
        }
        parse_delimited(&text, None, &TableSettings::default())?
    };
    let solutions = csv::parse(&sheet, instances)?;
    Ok(solutions.into_iter().map(|solution| Claim { solution, profit: None }).collect())
}
