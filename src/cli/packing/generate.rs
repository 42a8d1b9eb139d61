//! `mkp generate`: seeded instances of a family.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::ValueEnum;

use crate::problem::{Family, Generator};
use crate::{atomic_file, formats};

const EXAMPLES: &str = "\
Examples:
  mkp generate --family qi --items 50 --knapsacks 3 --capacity 20 --count 100 --out qi.jsonl
  mkp generate --family strong --items 1000 --knapsacks 10 --seed 7 | mkp solve -";

/// Write seeded instances of a family, one line of JSON each
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// How profits and weights are drawn
    #[arg(long, ignore_case = true, default_value = "uncorrelated")]
    family: Family,
    /// The number of items
    #[arg(long, short = 'n', value_name = "N", default_value_t = 50)]
    items: usize,
    /// The number of knapsacks
    #[arg(long, short = 'm', value_name = "M", default_value_t = 3)]
    knapsacks: usize,
    /// The capacity of every knapsack [default: similar ones that hold half the total weight]
    #[arg(long, value_name = "C", allow_negative_numbers = true)]
    capacity: Option<f64>,
    /// The least weight in Pisinger's families [default: 10]
    #[arg(long, value_name = "W")]
    min_weight: Option<i64>,
    /// The greatest weight in Pisinger's families [default: 1000]
    #[arg(long, value_name = "W")]
    max_weight: Option<i64>,
    /// The number of instances
    #[arg(long, value_name = "N", default_value_t = 1)]
    count: u64,
    /// The seed; a larger --count extends the same sequence
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Write to this file instead of standard output
    #[arg(long, short, value_name = "FILE")]
    out: Option<PathBuf>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let Some(path) = &self.out else {
            return self.write(BufWriter::new(io::stdout().lock()));
        };
        let mut bytes = Vec::new();
        self.write(&mut bytes)?;
        atomic_file::write(path, &bytes).with_context(|| format!("cannot write {}", path.display()))
    }

    fn write(&self, mut out: impl Write) -> Result<()> {
        let mut generator = Generator::new(self.family, self.items, self.knapsacks);
        generator.capacity = self.capacity;
        generator.min_weight = self.min_weight.unwrap_or(generator.min_weight);
        generator.max_weight = self.max_weight.unwrap_or(generator.max_weight);
        let family = self.family.to_possible_value().unwrap_or_default();
        for index in 0..self.count {
            let instance = generator.generate(self.seed, index)?;
            let (items, knapsacks) = (instance.item_count(), instance.knapsack_count());
            let name =
                format!("{}-n{items}-m{knapsacks}-s{}-{index}", family.get_name(), self.seed);
            writeln!(out, "{}", formats::to_json(&instance.with_name(name)))?;
        }
        Ok(out.flush()?)
    }
}
