//! The points of a grid, and texts that depend on them.

use itertools::Itertools;
use toml::Value;

use super::error::{Checked, require};
use crate::settings::{leaves, plain};

/// The most jobs in a sweep.
pub(super) const MAX_JOBS: usize = 100_000;

/// One value for each of a grid's dotted keys.
pub(super) struct Point(pub Vec<(String, Value)>);

impl Point {
    /// Every combination of a table's lists. For several tables, those of each in turn.
    pub fn all(grid: &Value) -> Checked<Vec<Self>> {
        let tables = grid.as_array().map_or(std::slice::from_ref(grid), Vec::as_slice);
        let mut points = Vec::new();
        for table in tables {
            let table = table.as_table().ok_or("`grid` must be [grid] or [[grid]]")?;
            let axes = leaves(table).into_iter().map(|(key, values)| match values {
                Value::Array(values) if !values.is_empty() => {
                    Ok(values.into_iter().map(|value| (key.clone(), value)).collect_vec())
                }
                _ => Err(format!("`grid.{key}` must be a list of one or more values")),
            });
            let product = axes.collect::<Checked<Vec<_>>>()?.into_iter().multi_cartesian_product();
            points.extend(product.take(MAX_JOBS + 1).map(Self));
            require(points.len() <= MAX_JOBS, format!("the grid has more than {MAX_JOBS} points"))?;
        }
        require(!points.is_empty(), "`grid` is an empty list; remove it")?;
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
