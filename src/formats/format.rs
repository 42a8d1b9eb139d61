//! The formats of instance files.

use std::fmt;

use clap::ValueEnum;

/// A format of instance files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Format {
    /// One JSON object, one per line, or an array of them.
    #[value(alias = "jsonl")]
    #[serde(alias = "jsonl")]
    Json,
    /// A table of items, delimited by commas, semicolons, tabs, bars or spaces.
    Csv,
    /// A table of items, delimited by tabs.
    Tsv,
    /// A table of items in a workbook: xlsx, xls or ods.
    #[value(alias = "xls", alias = "ods")]
    #[serde(alias = "xls", alias = "ods")]
    Xlsx,
    /// Knapsack count, item count, capacities, then `weight profit` lines.
    Dellamico,
    /// Item count, capacity, then `profit weight` lines.
    #[value(alias = "kplib")]
    #[serde(alias = "kplib")]
    Plain,
    /// Name, `n`, `c`, `z` and `time` lines, then `id,profit,weight,x` lines.
    Pisinger,
    /// Item count, `id profit weight` lines, then the capacity.
    Jooken,
    /// Item count, resource count, optimum, profits, each resource's weights, capacities.
    #[value(alias = "mknap", alias = "mknap1")]
    Orlib,
    /// Resource count, item count, profits, capacities, each resource's weights, optimum.
    Mknap2,
    /// Bin packing: item count, capacity, then a weight on each line.
    #[value(alias = "bpp")]
    Bpplib,
    /// Cutting stock: number of sizes, capacity, then `weight quantity` lines.
    Csp,
    /// Vector packing: resource count, capacities, number of sizes, then weights and a quantity.
    Vbp,
    /// OR-Library's bin packing: a name, capacity, item count and best count, then the weights.
    Binpack,
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&format!("{self:?}").to_lowercase())
    }
}
