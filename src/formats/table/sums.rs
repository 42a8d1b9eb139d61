//! What a row of totals may say about some rows of amounts.

use super::words::folded;

/// The figures of each column. NaN stands for a missing amount.
#[derive(Default)]
pub(super) struct Sums {
    columns: Vec<Column>,
    rows: usize,
}

#[derive(Clone)]
struct Column {
    /// The sum, plain and weighted by the last column, where a quantity would be. Both come with
    /// the hidden rows and without.
    sums: [f64; 4],
    least: f64,
    greatest: f64,
}

/// What a row below the items may show beside their sum.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Statistic {
    Count,
    Least,
    Greatest,
    Mean,
}

impl Statistic {
    pub fn called(label: &str) -> Option<Self> {
        Some(match folded(label).trim_end_matches(['.', ':']) {
            "count" | "anzahl" => Self::Count,
            "min" | "minimum" => Self::Least,
            "max" | "maximum" => Self::Greatest,
            "average" | "avg" | "mean" | "mittelwert" | "durchschnitt" | "moyenne" | "media"
            | "promedio" | "gemiddelde" | "srednia" | "среднее" => Self::Mean,
            _ => return None,
        })
    }
}

impl Sums {
    pub fn add(&mut self, values: &[f64], is_hidden: bool) {
        let empty = Column { sums: [0.0; 4], least: f64::NAN, greatest: f64::NAN };
        self.columns.resize(values.len(), empty);
        self.rows += 1;
        for (column, &value) in self.columns.iter_mut().zip(values) {
            let terms = [value, value * values[values.len() - 1]].into_iter().cycle();
            for (sum, term) in column.sums.iter_mut().zip(terms).take(if is_hidden { 2 } else { 4 })
            {
                *sum += term;
            }
            (column.least, column.greatest) = (column.least.min(value), column.greatest.max(value));
        }
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    /// Whether each of the values that are there is a sum of its column.
    pub fn matches(&self, values: &[f64], tolerance: f64) -> impl Iterator<Item = bool> {
        self.beside(values).map(move |(column, value)| {
            column.sums.iter().any(|sum| (sum - value).abs() < tolerance * sum)
        })
    }

    /// Whether there are values, and all are sums.
    pub fn equal(&self, values: &[f64], tolerance: f64) -> bool {
        self.matches(values, tolerance).reduce(|a, b| a && b) == Some(true)
    }

    /// Whether each value is this statistic of its column. A mean may be rounded.
    pub fn have(&self, statistic: Statistic, values: &[f64]) -> bool {
        let rows = self.rows as f64;
        let is_right = |(column, value): (&Column, f64)| match statistic {
            Statistic::Count => value == rows,
            Statistic::Least => value == column.least,
            Statistic::Greatest => value == column.greatest,
            Statistic::Mean => (column.sums[0] / rows - value).abs() <= (0.05 * value).min(0.5),
        };
        self.rows > 1 && self.beside(values).all(is_right)
    }

    fn beside(&self, values: &[f64]) -> impl Iterator<Item = (&Column, f64)> {
        self.columns.iter().zip(values.iter().copied()).filter(|(_, value)| !value.is_nan())
    }
}
