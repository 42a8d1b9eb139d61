//! `mkp solve`: pack the instances of a file.

use std::iter;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail};
use itertools::Itertools;

use super::output::OutputArgs;
use super::progress::ProgressLine;
use crate::answer::Answer;
use crate::catalog;
use crate::cli::destination::{self, first_failure};
use crate::cli::input_args::InputArgs;
use crate::cli::online_args::HistoryArgs;
use crate::cli::solver_args::SolverArgs;
use crate::formats::{Input, printable};
use crate::online::Online;
use crate::policy::Model;
use crate::solvers::{Options, Solver};

const EXAMPLES: &str = "\
Examples:
  mkp solve items.csv --capacities 100,100,80 --out packing.csv
  mkp solve boxes.xlsx --capacities 12x25 --maximize count
  mkp solve parts.csv --capacities nx100 --minimize knapsacks
  mkp solve jobs.csv --weight cpu,memory --capacities 4x16:64
  mkp solve day.json --online --model runs/mine
  mkp solve instances.jsonl --solver exact --time-limit 2 --json

Ctrl-C ends the search and prints the best packing so far.";

/// Pack the items of a file into knapsacks
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// A table of items (CSV, TSV, xlsx), instances in JSON or a benchmark layout, a folder of
    /// such files, or - for standard input
    file: PathBuf,
    /// The algorithm; `mkp solvers` lists them [default: auto, or policy with --online]
    #[arg(long, value_name = "NAME")]
    solver: Option<String>,
    /// A trained policy for `policy` and `auto`: a run, a checkpoint or an export [default: the
    /// built-in one]
    #[arg(long, value_name = "PATH")]
    model: Option<PathBuf>,
    #[command(flatten)]
    history: HistoryArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    search: SolverArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let solver = self.solver()?;
        let inputs = self.input.load(&[&self.file])?;
        let others = self
            .model
            .iter()
            .chain(&self.search.config)
            .chain(&self.history.history)
            .map(PathBuf::as_path);
        self.output.check(&destination::files_of(&inputs).chain(others).collect_vec())?;
        let dialect = inputs.iter().find_map(|input| input.dialect).unwrap_or_default();

        // Whatever was solved is saved, even if the rest fails.
        let mut answers = Vec::new();
        let solved = self.solve_all(solver.as_ref(), inputs, &mut answers);
        first_failure([self.output.save(&answers, dialect), solved])
    }

    /// The solver, unless a flag would have no effect on it.
    fn solver(&self) -> Result<Box<dyn Solver>> {
        let (is_online, parameters) = (self.input.online, self.search.parameters()?);
        let name = self.solver.as_deref().unwrap_or(if is_online { "policy" } else { "auto" });
        if !is_online && !catalog::find(name)?.takes_model() && self.model.is_some() {
            bail!("`{name}` takes no model; use --model with --solver policy or auto");
        }
        parameters.are_for(name)?;
        let model = self.model.as_ref().map(Model::load).transpose()?;
        let history = self.history.read(&self.input)?;
        if !is_online {
            return Ok(catalog::build(name, &parameters, model)?);
        }
        let method = catalog::online(name, &parameters, model)?;
        Ok(Box::new(history.into_iter().fold(method, Online::with_history)))
    }

    /// Solves and prints each instance, and keeps the answers if files are to be written.
    fn solve_all(
        &self,
        solver: &dyn Solver,
        inputs: Vec<Input>,
        answers: &mut Vec<Answer>,
    ) -> Result<()> {
        let options = Options { statistics: self.output.stats, ..self.search.options() };
        let progress = ProgressLine::new();
        let all: usize = inputs.iter().map(|input| input.instances.len()).sum();
        let instances = inputs.into_iter().flat_map(|input| {
            let instances = input.instances.into_iter().map(Arc::new);
            instances.zip(input.readings).zip(iter::repeat(input.warnings))
        });
        let (mut printed, mut unpacked) = (Ok(()), Vec::new());
        for (index, ((instance, reading), warnings)) in instances.enumerate() {
            if index > 0 && options.stop.is_raised() {
                bail!("interrupted after {index} of {all} instances");
            }
            let name = printable(instance.name().unwrap_or_default());
            let options = Options { observer: progress.follow(&instance), ..options.clone() };
            let answer = Answer::solve(solver, instance, &options).context(name.clone())?;
            let answer = answer.with_input_notes(warnings).with_reading(reading);
            if answer.outcome().is_none() {
                unpacked.push(format!("{name}: {}", printable(answer.note().unwrap_or_default())));
            }
            printed =
                printed.and_then(|()| progress.suspend(|| self.output.print(&answer, index == 0)));
            if self.output.saves() {
                answers.push(answer);
            } else if printed.is_err() {
                break;
            }
        }
        let packed = match unpacked.as_slice() {
            [] => Ok(()),
            [only] if all == 1 => Err(anyhow!("{only}")),
            [first, ..] => {
                Err(anyhow!("{} of {all} instances have no packing, first {first}", unpacked.len()))
            }
        };
        first_failure([printed, packed])
    }
}
