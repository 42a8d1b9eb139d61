//! The flags that every command which reads instances shares.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use encoding_rs::Encoding;

use super::terminal;
use crate::formats::{DecimalMark, Format, Objective, Reader, TableSettings};
use crate::problem::{HybridValue, Instance};

#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Input")]
pub(super) struct InputArgs {
    /// The knapsacks, in place of any in the file: 100,100,80 or 2x100,80 (two of 100), with
    /// colons between resources (10:300,7:200), or a file with a table of knapsacks
    #[arg(long, alias = "capacity", value_name = "LIST|FILE", allow_hyphen_values = true)]
    pub capacities: Option<String>,
    /// What an item is worth [default: profit]
    #[arg(long, alias = "maximise", value_name = "WHAT")]
    maximize: Option<Worth>,
    /// Maximize the hybrid value with these weights of price, weight and price per weight
    /// [default: 0.4,0.3,0.3]
    #[arg(long, value_name = "A,B,C")]
    hybrid_weights: Option<HybridValue>,
    /// The format of the files [default: detected from the content]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// The code page of text that is not Unicode, such as windows-1251 [default: windows-1252]
    #[arg(long, value_name = "NAME", value_parser = code_page)]
    encoding: Option<&'static Encoding>,
    #[command(flatten)]
    table: TableArgs,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Worth {
    /// Its profit
    Profit,
    /// 1, to pack as many items as possible
    Count,
    /// Its weight, to fill the knapsacks
    Weight,
    /// The hybrid value of its price and weight
    Hybrid,
}

#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Tables (a COLUMN is a heading, or a number from 1)")]
struct TableArgs {
    /// The profits [default: profit, value, price or the like]
    #[arg(long, value_name = "COLUMN")]
    profit: Option<String>,
    /// The weights, one column per resource [default: weight, size or the like]
    #[arg(long, value_name = "COLUMN,...", value_delimiter = ',')]
    weight: Vec<String>,
    /// The prices for the hybrid value [default: price or cost]
    #[arg(long, value_name = "COLUMN")]
    price: Option<String>,
    /// The items' names, or `none` [default: name, item, id or the like]
    #[arg(long, value_name = "COLUMN")]
    name: Option<String>,
    /// How many there are of each item, or `none` [default: quantity, qty or count]
    #[arg(long, value_name = "COLUMN")]
    quantity: Option<String>,
    /// The workbook's sheet of items [default: the only one with weights]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The decimal mark [default: the one that the numbers show]
    #[arg(long, value_name = "MARK")]
    decimal: Option<DecimalMark>,
}

impl InputArgs {
    /// The named instances of files and folders, in order. Each note on how they were read goes
    /// to stderr once.
    pub fn read(&self, paths: &[impl AsRef<Path>]) -> Result<Vec<Instance>> {
        Ok(self.read_by_file(paths)?.into_iter().flat_map(|(_, instances)| instances).collect())
    }

    /// As [`read`](Self::read), with the file that each came from.
    pub fn read_by_file(
        &self,
        paths: &[impl AsRef<Path>],
    ) -> Result<Vec<(PathBuf, Vec<Instance>)>> {
        let mut said = HashSet::new();
        let mut note = |origin: &str, text: String| {
            if said.insert(text.clone()) {
                terminal::warn(format_args!("{origin}: {text}"));
            }
        };
        let reader = self.reader(&mut note)?;
        let mut files = Vec::new();
        for path in paths {
            files.extend(reader.read_by_file(path.as_ref(), &mut note)?);
        }
        Ok(files)
    }

    fn reader(&self, note: &mut dyn FnMut(&str, String)) -> Result<Reader> {
        let TableArgs { profit, weight: weights, price, name, quantity, sheet, decimal } =
            self.table.clone();
        let mut reader = Reader::default();
        reader.format = self.format;
        reader.code_page = self.encoding;
        reader.objective = self.objective()?;
        reader.table =
            TableSettings { sheet, profit, price, weights, name, quantity, decimal_mark: decimal };
        Ok(match &self.capacities {
            Some(text) if is_path(text) => {
                reader.with_knapsack_table_noting(Path::new(text), note)?
            }
            Some(list) => reader.with_capacities(list)?,
            None => reader,
        })
    }

    fn objective(&self) -> Result<Objective> {
        let objective = match (self.maximize, self.hybrid_weights) {
            (Some(Worth::Hybrid), weights) | (None, weights @ Some(_)) => {
                Objective::Hybrid(weights.unwrap_or_default())
            }
            (Some(_), Some(_)) => bail!("--hybrid-weights goes only with --maximize hybrid"),
            (Some(Worth::Count), None) => Objective::Count,
            (Some(Worth::Weight), None) => Objective::Weight,
            (Some(Worth::Profit) | None, None) => Objective::Profit,
        };
        if self.table.profit.is_some() && objective != Objective::Profit {
            bail!("--profit goes only with --maximize profit");
        }
        if self.table.price.is_some() && !matches!(objective, Objective::Hybrid(_)) {
            bail!("--price goes only with --maximize hybrid; to maximize a price, use --profit");
        }
        Ok(objective)
    }
}

/// Whether `--capacities` means a file, even one that is missing, and not a list.
fn is_path(text: &str) -> bool {
    let path = Path::new(text);
    let is_word =
        |extension: &str| extension.chars().all(char::is_alphabetic) && extension.len() > 1;
    let has_extension =
        path.extension().and_then(|extension| extension.to_str()).is_some_and(is_word);
    let is_file = path.exists() && text.contains(char::is_alphabetic);
    text == "-" || has_extension || is_file
}

fn code_page(name: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(name.as_bytes())
        .ok_or("expected a name such as windows-1250, latin1, shift_jis or gbk")
}
