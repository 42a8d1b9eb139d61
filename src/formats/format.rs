//! The formats of instance files.

use std::fmt;

use clap::ValueEnum;

/// A format of instance files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// One JSON object, one per line, or an array of them.
    #[value(alias = "jsonl")]
    Json,
    /// A table of items, delimited by commas, semicolons, tabs, bars or spaces.
    Csv,
    /// A table of items, delimited by tabs.
    Tsv,
    /// A table of items in an Excel workbook.
    Xlsx,
    /// Knapsack count, item count, capacities, then `weight profit` lines.
    Dellamico,
    /// Item count, capacity, then `profit weight` lines.
    #[value(alias = "kplib")]
    Plain,
    /// Name, `n`, `c`, `z` and `time` lines, then `id,profit,weight,x` lines.
    Pisinger,
    /// Item count, `id profit weight` lines, then the capacity.
    Jooken,
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&format!("{self:?}").to_lowercase())
    }
}
