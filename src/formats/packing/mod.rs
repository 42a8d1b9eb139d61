//! Packings as JSON and as CSV, read back.

mod csv;
mod json;

use std::path::Path;

pub(crate) use csv::{instance_labels, knapsack_labels};

use super::ReadSettings;
use super::decimal::Decimal;
use super::table::{is_workbook, parse_delimited, parse_workbook};
use super::{Notes, Parsed, ReadError, source};
use crate::problem::limits::MAX_FILE_BYTES;
use crate::problem::{Instance, Scale, Solution};

/// A packing from a file, with what the file claims for it.
#[derive(Default)]
pub(crate) struct Claim {
    /// None if the file says that there is no packing.
    pub solution: Option<Solution>,
    profit: Option<Stated>,
    knapsacks_used: Option<Stated>,
    cost: Option<Stated>,
    load: Option<Stated>,
}

/// A number, and how it was written.
struct Stated(Decimal, String);

impl Claim {
    fn bare(solution: Solution) -> Self {
        Self { solution: Some(solution), ..Self::default() }
    }

    /// A sentence for each claim that the packing does not bear out.
    pub fn false_statements(&self, instance: &Instance) -> Vec<String> {
        let Some(solution) = &self.solution else { return Vec::new() };
        let used = solution.used_knapsacks().len() as i64;
        let figures = [
            ("profit", &self.profit, Some(solution.profit(instance)), instance.profit_scale()),
            ("number of knapsacks", &self.knapsacks_used, Some(used), Scale::WHOLE),
            ("cost", &self.cost, solution.cost(instance), instance.cost_scale()),
            ("load", &self.load, solution.load(instance), instance.objective_scale()),
        ];
        let wrong = figures.into_iter().filter_map(|(what, stated, actual, scale)| {
            let (stated @ Stated(_, text), actual) = (stated.as_ref()?, actual?);
            (!stated.equals(actual, scale)).then(|| {
                format!(
                    "the claimed {what} is {text}, but the packing has {}",
                    scale.format(actual)
                )
            })
        });
        wrong.collect()
    }
}

impl Stated {
    fn equals(&self, actual: i64, scale: Scale) -> bool {
        let (Self(stated, _), places) = (self, scale.places());
        let is_exact = stated.places() <= places && stated.scaled(places) == Some(actual);
        // Another program may have summed the decimals as floats.
        let actual = scale.to_f64(actual);
        is_exact || places > 0 && (stated.to_f64() - actual).abs() <= 1e-12 * actual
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
        parse_delimited(&text, None, &ReadSettings::default())?
    };
    let solutions = csv::parse(&sheet, instances)?;
    Ok(solutions.into_iter().map(Claim::bare).collect())
}
