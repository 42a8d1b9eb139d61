//! Published results, read from CSV.

use std::collections::HashMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::formats::{ReadError, read_text};
use crate::problem::limits::MAX_TOTAL;
use crate::problem::{Instance, Scale};

/// What the file says of one instance, in the instance's scaled units.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Known {
    pub best: i64,
    /// How far the true value may lie from `best`, if the file has fewer decimals than the
    /// instance.
    pub rounding: i64,
    pub upper_bound: Option<i64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lower_bound: Option<i64>,
}

/// What is wrong in a table.
#[derive(Debug, thiserror::Error)]
enum Fault {
    #[error("the first row must name the columns `name` and `best`, but `{0}` is missing")]
    Column(&'static str),
    #[error("row {row}, column `{column}`: expected {expected}, found `{text}`")]
    Value { row: u64, column: &'static str, expected: &'static str, text: String },
    #[error("row {row}: `{name}` is already listed with other values")]
    Repeated { row: u64, name: String },
    #[error(transparent)]
    Csv(#[from] csv::Error),
}

/// Best-known values by instance name: profits, or what the instance minimizes.
#[derive(Clone, Debug, Default)]
pub struct BestKnown {
    rows: HashMap<String, Row>,
    has_table: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Row {
    best: Decimal,
    upper_bound: Option<Decimal>,
    lower_bound: Option<Decimal>,
}

impl BestKnown {
    /// Adds the rows of a CSV file with the columns `name` and `best`, and optionally `proven`,
    /// `upper_bound` and `lower_bound`.
    pub fn add_file(&mut self, path: impl AsRef<Path>) -> Result<(), ReadError> {
        let origin = path.as_ref().display().to_string();
        self.has_table = true;
        let added = self.add(&read_text(path.as_ref())?);
        added.map_err(|fault| ReadError::Invalid { origin, cause: fault.to_string() })
    }

    /// Whether any file was added, even one without rows.
    pub(super) fn has_table(&self) -> bool {
        self.has_table
    }

    fn add(&mut self, text: &str) -> Result<(), Fault> {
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
            return Err(Fault::Column(missing));
        }
        for record in reader.records() {
            let record = record?;
            let row = record.position().map_or(0, csv::Position::line);
            let cell = |column| place(column).and_then(|place| record.get(place)).unwrap_or("");
            let invalid = |column, expected| Fault::Value {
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
            let bound = |column| match cell("proven").to_lowercase().as_str() {
                "1" | "true" | "yes" => Ok(Some(best)),
                "" | "0" | "false" | "no" if cell(column).is_empty() => Ok(None),
                "" | "0" | "false" | "no" => number(column).map(Some),
                _ => Err(invalid("proven", "1 or 0")),
            };
            let values = Row {
                best,
                upper_bound: bound("upper_bound")?,
                lower_bound: bound("lower_bound")?,
            };
            if self
                .rows
                .insert(cell("name").into(), values)
                .is_some_and(|earlier| earlier != values)
            {
                return Err(Fault::Repeated { row, name: cell("name").into() });
            }
        }
        Ok(())
    }

    /// The row of an instance, with the bound that its objective needs.
    pub(super) fn get(&self, name: &str, instance: &Instance) -> Option<Known> {
        let Row { best, upper_bound, lower_bound } = self.rows.get(name)?;
        let (scale, minimizes) = (instance.objective_scale(), instance.objective().minimizes());
        let above = upper_bound.filter(|_| !minimizes);
        let below = lower_bound.filter(|_| minimizes);
        Some(Known {
            best: best.at(scale),
            rounding: best.rounding(scale),
            upper_bound: above.map(|bound| bound.at(scale) + bound.rounding(scale)),
            lower_bound: below.map(|bound| (bound.at(scale) - bound.rounding(scale)).max(0)),
        })
    }
}

/// A number with the decimals that it was written with.
#[derive(Clone, Copy, Debug, PartialEq)]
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
