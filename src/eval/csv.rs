//! Results as CSV, at full precision.

use itertools::Itertools;
use serde_json::{Value, json};

use super::finding::Score;
use super::record::Run;
use super::{Records, Summary};
use crate::formats::text_cell;
use crate::text::CsvText;

/// One row per scope and solver.
pub(crate) fn measures(summary: &Summary) -> String {
    let rows = summary.scopes().flat_map(|(level, scope)| {
        scope.solvers.iter().map(move |row| {
            let (name, reference) = (&scope.name, &scope.reference);
            json!({"level": level, "group": name, "": row, "reference": reference})
        })
    });
    table(rows)
}

/// One row per scope and pair of solvers.
pub(crate) fn comparisons(summary: &Summary) -> String {
    let rows = summary.scopes().flat_map(|(level, scope)| {
        let pairs = scope.comparisons.iter();
        pairs.map(move |pair| json!({"level": level, "group": scope.name, "": pair}))
    });
    table(rows)
}

/// One row per run.
pub(crate) fn runs(records: &Records, summary: &Summary) -> String {
    let resources = records.instances.iter().flat_map(|one| &one.resources).unique().collect_vec();
    let header = "group instance solver seed profit closeness seconds items violations \
                  best_profit upper_bound proven";
    let usage_titles = resources.iter().map(|name| format!("usage_{name}"));
    let has_variants = records.instances.iter().any(|record| record.variant.is_some());
    let variant_titles = ["status", "minimized", "best_minimized", "lower_bound"];
    let variant_titles = variant_titles.into_iter().filter(|_| has_variants).map(String::from);
    let mut csv = CsvText::new(b',');
    csv.push(header.split(' ').map(String::from).chain(usage_titles).chain(variant_titles));
    for (record, bounds) in records.instances.iter().zip(&summary.bounds) {
        let (best, bound) = (bounds.best, bounds.best.map(|_| bounds.bound));
        let profit = |score: Option<Score>| Some(record.scale().format(record.profit_at(score?)));
        let minimized = |score: Option<Score>| {
            let score = score.filter(|_| record.objective().minimizes())?;
            Some(record.value_scale().format(score.saturating_abs()))
        };
        let places = resources.iter().map(|&name| record.resources.iter().position(|r| r == name));
        for trial in &record.trials {
            for run @ Run { finding, .. } in &trial.runs {
                let usage = places.clone().map(|place| run.usage.get(place?));
                let (score, status) = (finding.score(), Some(finding.status().to_string()));
                let variant = [status, minimized(score), minimized(best), minimized(bound)];
                csv.push_serialized((
                    [&record.group, &record.name, &trial.solver].map(|name| text_cell(name)),
                    (run.seed, record.scale().format(finding.profit), bounds.closeness(score)),
                    (run.seconds, run.item_count(), run.violations),
                    (profit(best), profit(bound), bounds.proven),
                    usage.collect_vec(),
                    if has_variants { &variant[..] } else { &[] },
                ));
            }
        }
    }
    csv.finish()
}

/// A table with a column for every field that some row has, so it mirrors the JSON.
fn table(rows: impl Iterator<Item = Value>) -> String {
    let rows = rows.map(|row| flatten(String::new(), row)).collect_vec();
    let titles = rows.iter().flatten().map(|(title, _)| title).unique().collect_vec();
    let mut csv = CsvText::new(b',');
    if !rows.is_empty() {
        csv.push(&titles);
    }
    for row in &rows {
        let cell = |title| row.iter().find(|cell| cell.0 == title).map_or("", |cell| &cell.1);
        csv.push(titles.iter().map(|title| cell(title.as_str())));
    }
    csv.finish()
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
