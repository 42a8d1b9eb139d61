//! Results as CSV, at full precision.

use itertools::Itertools;
use serde_json::{Value, json};

use super::{Records, Summary};
use crate::formats::text_cell;

/// One row per scope and solver.
pub(crate) fn measures(summary: &Summary) -> csv::Result<Vec<u8>> {
    let rows = summary.scopes().flat_map(|(level, scope)| {
        scope.solvers.iter().map(move |row| {
            let (name, reference) = (&scope.name, &scope.reference);
            json!({"level": level, "group": name, "": row, "reference": reference})
        })
    });
    table(rows)
}

/// One row per scope and pair of solvers.
pub(crate) fn comparisons(summary: &Summary) -> csv::Result<Vec<u8>> {
    let rows = summary.scopes().flat_map(|(level, scope)| {
        let pairs = scope.comparisons.iter();
        pairs.map(move |pair| json!({"level": level, "group": scope.name, "": pair}))
    });
    table(rows)
}

/// One row per run.
pub(crate) fn runs(records: &Records, summary: &Summary) -> csv::Result<Vec<u8>> {
    let resources = records.instances.iter().flat_map(|one| &one.resources).unique().collect_vec();
    let mut writer = csv::Writer::from_writer(Vec::new());
    let header = "group instance solver seed profit closeness seconds items violations \
                  best_profit upper_bound proven";
    let usage_titles = resources.iter().map(|name| format!("usage_{name}"));
    writer.write_record(header.split(' ').map(String::from).chain(usage_titles))?;
    for (record, yardstick) in records.instances.iter().zip(&summary.yardsticks) {
        let amount = |amount| record.scale().format(amount);
        let places = resources.iter().map(|&name| record.resources.iter().position(|r| r == name));
        for trial in &record.trials {
            for run in &trial.runs {
                let usage = places.clone().map(|place| run.usage.get(place?));
                writer.serialize((
                    [&record.group, &record.name, &trial.solver].map(|name| text_cell(name)),
                    (run.seed, amount(run.profit), yardstick.closeness(run.profit), run.seconds),
                    (run.item_count(), run.violations),
                    (amount(yardstick.best), amount(yardstick.bound), yardstick.proven),
                    usage.collect_vec(),
                ))?;
            }
        }
    }
    Ok(writer.into_inner().map_err(csv::IntoInnerError::into_error)?)
}

/// A table with a column for every field that some row has, so it mirrors the JSON.
fn table(rows: impl Iterator<Item = Value>) -> csv::Result<Vec<u8>> {
    let rows = rows.map(|row| flatten(String::new(), row)).collect_vec();
    let titles = rows.iter().flatten().map(|(title, _)| title).unique().collect_vec();
    let mut writer = csv::Writer::from_writer(Vec::new());
    if !rows.is_empty() {
        writer.write_record(&titles)?;
    }
    for row in &rows {
        let cell = |title| row.iter().find(|cell| cell.0 == title).map_or("", |cell| &cell.1);
        writer.write_record(titles.iter().map(|title| cell(title.as_str())))?;
    }
    Ok(writer.into_inner().map_err(csv::IntoInnerError::into_error)?)
}

/// The leaves of a value, each under its path: `profit_mean`, `profit_quartiles_1`.
fn flatten(path: String, value: Value) -> Vec<(String, String)> {
    let below = |(key, value): (String, Value)| {
        flatten([&path, &key].into_iter().filter(|part| !part.is_empty()).join("_"), value)
    };
    match value {
        Value::Object(fields) => fields.into_iter().flat_map(below).collect(),
        Value::Array(values) => (1..).map(|n| n.to_string()).zip(values).flat_map(below).collect(),
        Value::Null => Vec::new(),
        Value::String(text) => vec![(path, text_cell(&text).into_owned())],
        other => vec![(path, other.to_string())],
    }
}
