//! `mkp generate`: seeded instances of a family.

use std::io::{self, BufWriter, Write};

use anyhow::{Result, ensure};

use crate::cli::destination::{self, Destination};
use crate::formats;
use crate::problem::limits::MAX_FILE_BYTES;
use crate::problem::{Family, Generator};

const EXAMPLES: &str = "\
Examples:
  mkp generate --family qi --items 50 --knapsacks 3 --capacity 20 --count 100 --out qi.jsonl
  mkp generate --family vectors --items 200 --knapsacks 20 --resources 4
  mkp generate --family strong --items 1000 --knapsacks 10 --seed 7 | mkp solve -";

/// Write seeded instances of a family, one line of JSON each
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// How profits and weights are drawn
    #[arg(long, ignore_case = true, default_value = "uncorrelated")]
    family: Family,
    /// The number of items [default: the family's usual one]
    #[arg(long, short = 'n', value_name = "N")]
    items: Option<usize>,
    /// The number of knapsacks [default: the family's usual one]
    #[arg(long, short = 'm', value_name = "M")]
    knapsacks: Option<usize>,
    /// The number of resources in machines, vectors, chu-beasley, assorted and pieces [default:
    /// the family's usual one]
    #[arg(long, short = 'd', value_name = "D")]
    resources: Option<usize>,
    /// The capacity of every knapsack [default: similar ones that hold half the total weight]
    #[arg(long, value_name = "C", allow_negative_numbers = true)]
    capacity: Option<f64>,
    /// The least weight in Pisinger's families [default: 10]
    #[arg(long, value_name = "W")]
    min_weight: Option<i64>,
    /// The greatest weight in Pisinger's families [default: 1000]
    #[arg(long, value_name = "W")]
    max_weight: Option<i64>,
    /// How far profit lies from weight: at most in `weak` [default: a tenth of the greatest
    /// weight], exactly in `strong` [default: 10]
    #[arg(long, value_name = "P")]
    profit_offset: Option<i64>,
    /// Draw again until every item fits somewhere and every knapsack takes some items but not all
    #[arg(long)]
    discard_degenerate: bool,
    /// The number of instances
    #[arg(long, value_name = "N", default_value_t = 1)]
    count: u64,
    /// The seed; a larger --count extends the same sequence
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Write to this file instead of standard output
    #[arg(long, short, value_name = "FILE")]
    out: Option<Destination>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let Some(file) = self.out.as_ref().filter(|out| !out.is_stdout()) else {
            let mut out = BufWriter::new(io::stdout().lock());
            self.for_each_line(|line| Ok(out.write_all(line.as_bytes())?))?;
            return Ok(out.flush()?);
        };
        destination::check(&[file], &[], false)?;
        let mut text = String::new();
        self.for_each_line(|line| {
            ensure!(
                (text.len() + line.len()) as u64 <= MAX_FILE_BYTES,
                "the file would exceed the size limit of {} MiB; lower --count or --items",
                MAX_FILE_BYTES >> 20
            );
            text.push_str(line);
            Ok(())
        })?;
        file.write(&text)
    }

    fn for_each_line(&self, mut write: impl FnMut(&str) -> Result<()>) -> Result<()> {
        let (items, knapsacks) = self.family.default_size();
        let (items, knapsacks) = (self.items.unwrap_or(items), self.knapsacks.unwrap_or(knapsacks));
        let mut generator = Generator::new(self.family, items, knapsacks);
        generator.profit_offset = self.profit_offset;
        generator.discard_degenerate = self.discard_degenerate;
        generator.resources = self.resources;
        generator.capacity = self.capacity;
        generator.min_weight = self.min_weight.unwrap_or(generator.min_weight);
        generator.max_weight = self.max_weight.unwrap_or(generator.max_weight);
        for index in 0..self.count {
            let instance = generator.generate_named(self.seed, index)?;
            write(&(formats::to_json(&instance) + "\n"))?;
        }
        Ok(())
    }
}
