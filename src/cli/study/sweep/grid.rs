//! The points of a grid, and texts that depend on them.

use anyhow::{Result, bail, ensure};
use itertools::Itertools;
use toml::{Table, Value};

/// The most jobs in a sweep.
pub(super) const MAX_JOBS: usize = 100_000;

/// One value for each of a grid's dotted keys.
pub(super) struct Point(pub Vec<(String, Value)>);

impl Point {
    /// Every combination of a table's lists. For several tables, those of each in turn.
    pub fn all(grid: &Value) -> Result<Vec<Self>> {
        let tables = grid.as_array().map_or(std::slice::from_ref(grid), Vec::as_slice);
        let mut points = Vec::new();
        for table in tables {
            let Value::Table(table) = table else { bail!("`grid` must be [grid] or [[grid]]") };
            let axes = leaves(table).into_iter().map(|(key, values)| match values {
                Value::Array(values) if !values.is_empty() => {
                    Ok(values.into_iter().map(|value| (key.clone(), value)).collect_vec())
                }
                _ => bail!("`grid.{key}` must be a list of one or more values"),
            });
            let product = axes.collect::<Result<Vec<_>>>()?.into_iter().multi_cartesian_product();
            points.extend(product.take(MAX_JOBS + 1).map(Self));
            ensure!(points.len() <= MAX_JOBS, "the grid has more than {MAX_JOBS} points");
        }
        ensure!(!points.is_empty(), "`grid` is an empty list; remove it");
        Ok(points)
    }

    pub fn get(&self, key: &str) -> Option<&Value> {
        self.0.iter().find(|(own, _)| own == key).map(|(_, value)| value)
    }

    /// The text with each `{key}` replaced by its value.
    pub fn fill(&self, template: &str) -> String {
        let fill = |text: String, (key, value): &(String, Value)| {
            text.replace(&placeholder(key), &plain(value))
        };
        self.0.iter().fold(template.into(), fill)
    }
}

pub(super) fn placeholder(key: &str) -> String {
    format!("{{{key}}}")
}

/// A value without the quotes of a string.
pub(super) fn plain(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}

/// The values of nested tables, under dotted keys.
pub(super) fn leaves(table: &Table) -> Vec<(String, Value)> {
    let below = |(key, value): (&String, &Value)| match value {
        Value::Table(inner) => {
            leaves(inner).into_iter().map(|(rest, leaf)| (format!("{key}.{rest}"), leaf)).collect()
        }
        _ => vec![(key.clone(), value.clone())],
    };
    table.iter().flat_map(below).collect()
}
