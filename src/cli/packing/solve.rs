//! `mkp solve`: pack the instances of a file.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use itertools::Itertools;

use super::progress::ProgressLine;
use super::{listing, output};
use crate::cli::input_args::InputArgs;
use crate::cli::solver_args::{SolverArgs, addressee};
use crate::formats::printable;
use crate::problem::{Instance, Solution};
use crate::solvers::{Options, Outcome, Solver, solve};

const EXAMPLES: &str = "\
Examples:
  mkp solve items.csv --capacities 100,100,80 --out packing.csv
  mkp solve boxes.xlsx --capacities 12x25 --maximize count
  mkp solve jobs.csv --weight cpu,memory --capacities 4x16:64
  mkp solve instances.jsonl --solver exact --time-limit 2 --json

Ctrl-C ends the search and prints the best packing so far.";

/// The solvers that use `--model`.
const LEARNT: [&str; 2] = ["policy", "auto"];

/// Pack the items of a file into knapsacks
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// A table of items (CSV, TSV, xlsx), instances in JSON or a benchmark layout, a folder of
    /// such files, or - for standard input
    file: PathBuf,
    /// The algorithm; `mkp solvers` lists them
    #[arg(long, value_name = "NAME", default_value = "auto")]
    solver: String,
    /// A trained policy for `policy` and `auto`: a run, a checkpoint or an export [default: the
    /// built-in one]
    #[arg(long, value_name = "PATH")]
    model: Option<PathBuf>,
    /// Print one line of JSON per instance
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    files: output::Files,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    search: SolverArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let solver = self.solver()?;
        let capacities = self.input.capacities.as_deref().map(Path::new);
        let others = [capacities, self.model.as_deref(), self.search.config.as_deref()];
        let files = self.input.read_by_file(&[&self.file])?;
        let inputs =
            files.iter().map(|(path, _)| path.as_path()).chain(others.into_iter().flatten());
        self.files.validate(&inputs.collect_vec())?;
        let instances = files.into_iter().flat_map(|(_, instances)| instances).collect_vec();

        // Whatever was solved is saved, even if the rest fails.
        let mut outcomes = Vec::new();
        let solved = self.solve_all(solver.as_ref(), &instances, &mut outcomes);
        self.files.write(&instances, &self.solver, &outcomes)?;
        solved
    }

    /// The solver, unless a flag would have no effect on it.
    fn solver(&self) -> Result<Box<dyn Solver>> {
        let name = self.solver.as_str();
        let solver = self.search.solver(name, self.model.as_deref())?;
        if self.model.is_some() && !LEARNT.contains(&name) {
            bail!("`{name}` takes no model; use --model with --solver {}", LEARNT.join(" or "));
        }
        let mut addressees = self.search.set.iter().filter_map(|assignment| addressee(assignment));
        if let Some(other) = addressees.find(|&other| other != name) {
            bail!("--set names `{other}`, but the solver is `{name}`; pass --solver {other}");
        }
        Ok(solver)
    }

    /// Solves and prints each instance, and keeps the outcomes if files are to be written.
    fn solve_all(
        &self,
        solver: &dyn Solver,
        instances: &[Instance],
        outcomes: &mut Vec<Outcome>,
    ) -> Result<()> {
        let (options, progress) = (self.search.options(), ProgressLine::new());
        let mut printed = Ok(());
        for (index, instance) in instances.iter().enumerate() {
            let all = instances.len();
            let is_stopped = index > 0 && options.stop.is_raised();
            ensure!(!is_stopped, "interrupted after {index} of {all} instances");
            let options = Options { observer: progress.follow(instance), ..options.clone() };
            let mut outcome = solve(solver, instance, &options)
                .with_context(|| printable(instance.name().unwrap_or_default()))?;
            pack_weightless(instance, &mut outcome);
            if options.stop.is_raised() && !outcome.is_optimal() {
                outcome.note = Some("interrupted; this is the best packing so far".into());
            }
            printed =
                printed.and_then(|()| progress.suspend(|| self.print(index, instance, &outcome)));
            if self.files.any() {
                outcomes.push(outcome);
            } else if printed.is_err() {
                break;
            }
        }
        printed
    }

    fn print(&self, index: usize, instance: &Instance, outcome: &Outcome) -> Result<()> {
        let mut out = io::BufWriter::new(io::stdout().lock());
        if self.json {
            out.write_all(output::json_line(instance, &self.solver, outcome)?.as_bytes())?;
        } else {
            out.write_all(if index > 0 { b"\n" } else { b"" })?;
            listing::write(&mut out, instance, &self.solver, outcome)?;
        }
        Ok(out.flush()?)
    }
}

/// Packs the items of no weight and no profit. They are nothing to a solver, but to someone who
/// asks whether everything fits, they must not seem left over.
fn pack_weightless(instance: &Instance, outcome: &mut Outcome) {
    let is_free = |item: usize| {
        instance.knapsack_count() > 0
            && instance.profits()[item] == 0
            && instance.resources().iter().all(|resource| resource.weights()[item] == 0)
    };
    let places = outcome.solution.assignment().iter().enumerate();
    let places = places.map(|(item, place)| place.or_else(|| is_free(item).then_some(0)));
    outcome.solution = Solution::new(places.collect());
}
