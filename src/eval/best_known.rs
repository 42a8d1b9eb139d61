//! Published results, read from CSV: the columns `name` and `best`, and optionally `proven` and
//! `upper_bound`.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use crate::problem::Scale;
use crate::problem::limits::MAX_TOTAL;

/// What the file says of one instance, in the instance's scaled units.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Known {
    pub best: i64,
    /// How far the true value may lie from `best`, if the file has fewer decimals than the
    /// instance.
    pub rounding: i64,
    pub upper_bound: Option<i64>,
}

/// Why a best-known file cannot be used.
#[derive(Debug, thiserror::Error)]
pub(crate) enum BestKnownError {
    #[error("the first row must name the columns `name` and `best`, but `{0}` is missing")]
    Column(&'static str),
    #[error("row {row}, column `{column}`: expected {expected}, found `{text}`")]
    Value { row: u64, column: &'static str, expected: &'static str, text: String },
    #[error("row {row}: `{name}` is already listed with other values")]
    Repeated { row: u64, name: String },
    #[error(transparent)]
    Csv(#[from] csv::Error),
}

/// Best-known profits by instance name.
#[derive(Default)]
pub(crate) struct BestKnown {
    /// Each name's best profit and upper bound.
    rows: HashMap<String, (Decimal, Option<Decimal>)>,
}

impl BestKnown {
    /// Adds the rows of one file.
    pub fn read(&mut self, text: &str) -> Result<(), BestKnownError> {
        let first_line = text.lines().next().unwrap_or_default();
        let delimiter =
            [b',', b';', b'\t'].into_iter().find(|&b| first_line.contains(char::from(b)));
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(delimiter.unwrap_or(b','))
            .trim(csv::Trim::All)
            .from_reader(text.as_bytes());
        let headers = reader.headers()?.clone();
        let place = |column: &str| headers.iter().position(|one| one.eq_ignore_ascii_case(column));
        if let Some(missing) = ["name", "best"].into_iter().find(|column| place(column).is_none()) {
            return Err(BestKnownError::Column(missing));
        }
        for record in reader.records() {
            let record = record?;
            let row = record.position().map_or(0, csv::Position::line);
            let cell = |column| place(column).and_then(|place| record.get(place)).unwrap_or("");
            let invalid = |column, expected| BestKnownError::Value {
                row,
                column,
                expected,
                text: cell(column).into(),
            };
            let number = |column| {
                Decimal::parse(cell(column)).ok_or_else(|| invalid(column, "a number such as 12.5"))
            };
            if record.iter().all(str::is_empty) {
                continue;
            }
            let best = number("best")?;
            let upper_bound = match cell("proven").to_lowercase().as_str() {
                "1" | "true" | "yes" => Some(best),
                "" | "0" | "false" | "no" if cell("upper_bound").is_empty() => None,
                "" | "0" | "false" | "no" => Some(number("upper_bound")?),
                _ => return Err(invalid("proven", "1 or 0")),
            };
            let earlier = self.rows.insert(cell("name").into(), (best, upper_bound));
            if earlier.is_some_and(|earlier| earlier != (best, upper_bound)) {
                return Err(BestKnownError::Repeated { row, name: cell("name").into() });
            }
        }
        Ok(())
    }

    pub(super) fn get(&self, name: &str, scale: Scale) -> Option<Known> {
        let (best, bound) = self.rows.get(name)?;
        let upper_bound = bound.map(|bound| bound.at(scale) + bound.rounding(scale));
        Some(Known { best: best.at(scale), rounding: best.rounding(scale), upper_bound })
    }
}

/// A number with the decimals that it was written with.
#[derive(Clone, Copy, PartialEq)]
struct Decimal {
    digits: u64,
    scale: Scale,
}

impl Decimal {
    fn parse(text: &str) -> Option<Self> {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let digits = format!("{whole}{fraction}").parse().ok()?;
        Some(Self { digits, scale: Scale::new(fraction.len().try_into().ok()?)? })
    }

    /// The nearest amount at `scale`. One that no instance can reach stays out of reach.
    fn at(self, scale: Scale) -> i64 {
        let (from, to) = (i128::from(self.scale.factor()), i128::from(scale.factor()));
        ((i128::from(self.digits) * to + from / 2) / from).min(i128::from(MAX_TOTAL) + 1) as i64
    }

    /// Half a unit of the last decimal. A whole number is taken as exact.
    fn rounding(self, scale: Scale) -> i64 {
        if self.scale == Scale::WHOLE { 0 } else { scale.factor() / self.scale.factor() / 2 }
    }
}
