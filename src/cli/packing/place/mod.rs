//! `mkp place`: answer arrivals on standard input, one line for each line.

mod request;

use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use serde_json::json;

use crate::catalog::{self, Parameters};
use crate::cli::online_args::HistoryArgs;
use crate::formats::ReadSettings;
use crate::online::{Knapsacks, Placer};
use crate::policy::Model;
use crate::problem::Objective;

/// A longer line is refused without being held in memory.
const MAX_LINE: u64 = 16 << 20;

const EXAMPLES: &str = r#"Each line of standard input gets one line of answer, at once:
  {"name": "a", "weight": [4, 16], "profit": 190}   {"knapsack": 2}, from 0, or null for a refusal
  the same with "knapsack": 2                       records a placement made elsewhere
  {"release": "a"}                                  the item leaves, and its room is free again
  {"close": 2}                                      the knapsack takes nothing more
An item may also have "allowed": [0, 2] and "apart": "label". A bad line gets {"error": "..."},
and changes nothing.

Examples:
  mkp place --capacities 6x32:128:2000 --arrivals 80 --model runs/mine
  mkp place --capacities nx150 --minimize knapsacks --solver sum-of-squares"#;

/// Place items as they arrive on standard input
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// The knapsacks: 100,100,80 or 2x100,80 (two of 100) or nx100 (as many as needed), with colons
    /// between resources (6x32:128Gi)
    #[arg(long, alias = "capacity", value_name = "LIST", allow_hyphen_values = true)]
    capacities: String,
    /// The number of items to come. Without it, only what fits nowhere is refused
    #[arg(long, value_name = "N")]
    arrivals: Option<usize>,
    /// Pack every item, into the fewest knapsacks [default: the most profit, unless there are as
    /// many knapsacks as needed]
    #[arg(long, alias = "minimise", value_name = "WHAT", value_parser = ["knapsacks"])]
    minimize: Option<String>,
    /// The most items in a knapsack
    #[arg(long, value_name = "N")]
    max_items: Option<usize>,
    /// The policy, or a rule that `mkp solvers` lists
    #[arg(long, value_name = "NAME", default_value = "policy")]
    solver: String,
    /// A trained policy: a run, a checkpoint or an export [default: the built-in one]
    #[arg(long, value_name = "PATH")]
    model: Option<PathBuf>,
    /// Set a rule's parameter
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    #[command(flatten)]
    history: HistoryArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let mut placer = self.placer()?;
        let (mut input, mut output) =
            (BufReader::new(io::stdin().lock()), BufWriter::new(io::stdout().lock()));
        let mut line = Vec::new();
        while input.by_ref().take(MAX_LINE).read_until(b'\n', &mut line)? > 0 {
            let answer = if line.len() as u64 == MAX_LINE && !line.ends_with(b"\n") {
                input.skip_until(b'\n')?;
                Err(format!("the line is over the limit of {} MiB", MAX_LINE >> 20))
            } else {
                request::answer(&mut placer, &line)
            };
            writeln!(output, "{}", answer.unwrap_or_else(|cause| json!({ "error": cause })))?;
            // Answers wait only for lines that have come already.
            if !input.buffer().contains(&b'\n') {
                output.flush()?;
            }
            line.clear();
        }
        Ok(output.flush()?)
    }

    fn placer(&self) -> Result<Placer> {
        let mut knapsacks: Knapsacks = self.capacities.parse().context("--capacities")?;
        if self.minimize.is_some() {
            knapsacks = knapsacks.minimized();
        }
        if let Some(most) = self.max_items {
            knapsacks = knapsacks.with_max_items(most);
        }
        let parameters = self.set.iter().fold(Parameters::default(), Parameters::with);
        parameters.are_for(&self.solver)?;
        let model = self.model.as_ref().map(Model::load).transpose()?;
        let mut method = catalog::online(&self.solver, &parameters, model)?;
        let reading = ReadSettings {
            capacities: Some(self.capacities.clone()),
            minimize: knapsacks.is_minimized().then_some(Objective::Knapsacks),
            online: true,
            ..ReadSettings::default()
        };
        if let Some(history) = self.history.read(&reading)? {
            method = method.with_history(history);
        }
        Ok(Placer::new(&knapsacks, &method, self.arrivals)?)
    }
}
