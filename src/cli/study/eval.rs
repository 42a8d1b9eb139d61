//! `mkp eval`.

use std::path::PathBuf;

use anyhow::{Result, anyhow, bail, ensure};
use clap::{Parser, value_parser};
use indicatif::{ProgressBar, ProgressStyle};
use itertools::Itertools;

use super::grouping;
use super::output::{self, OutputArgs};
use super::reference_args::ReferenceArgs;
use crate::cli::input_args::InputArgs;
use crate::cli::solver_args::SolverArgs;
use crate::cli::terminal;
use crate::eval::{self, Contender, Evaluation, Group, Records, Shard, Summary};
use crate::solvers::Options;

/// The most runs in one evaluation; their records take a few hundred bytes each.
const MAX_RUNS: u64 = 20_000_000;

const EXAMPLES: &str = "\
Examples:
  mkp eval --suite paper --model runs/quick
  mkp eval --suite parcels --solvers pso,ga,sa,random --runs 30 --report parcels.html
  mkp eval instances/ --solvers auto,mthm --time-limit 2 --best-known best_known.csv";

/// Compare solvers and trained models with the optimum, on a suite or on files
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// Files of instances, and folders of such files
    #[arg(value_name = "FILE-OR-DIR", required_unless_present = "suite")]
    paths: Vec<PathBuf>,
    /// paper, pomo, fk or parcels; or some of their cells, as in paper/qi or paper/qi-m3-c20
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    suite: Vec<String>,
    /// Instances per cell of a suite, or the size of an evenly spread sample of each folder
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=1_000_000))]
    instances: Option<u32>,
    /// Draw other instances for the suite
    #[arg(long, value_name = "N", default_value_t = 0)]
    suite_seed: u64,
    /// Take only every Nth instance, starting from the Kth
    #[arg(long, value_name = "K/N", default_value = "1/1", hide_default_value = true)]
    shard: Shard,
    /// The solvers to compare; `mkp solvers` lists them
    #[arg(long, value_name = "A,B", value_delimiter = ',', default_value = "policy,greedy")]
    solvers: Vec<String>,
    /// A run, checkpoint or exported model to evaluate in place of the shipped policy; repeatable
    #[arg(long, value_name = "PATH")]
    model: Vec<PathBuf>,
    /// Where policies run
    #[arg(long, value_parser = ["cpu", "ndarray", "gpu"])]
    device: Option<String>,
    /// Runs per solver and instance, with seeds counting up from --seed
    #[arg(long, value_name = "N", default_value_t = 1)]
    #[arg(value_parser = value_parser!(u32).range(1..=10_000))]
    runs: u32,
    /// Threads within each solve; --threads is the total
    #[arg(long, value_name = "N", default_value_t = 1)]
    #[arg(value_parser = value_parser!(u16).range(1..=1024))]
    solver_threads: u16,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    search: SolverArgs,
    #[command(flatten)]
    reference: ReferenceArgs,
    #[command(flatten)]
    output: OutputArgs,
    /// Write the raw results for `mkp sweep` to merge
    #[arg(long, value_name = "FILE", hide = true)]
    records: Option<PathBuf>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        self.output.check_paths()?;
        // Reading comes first, while Ctrl-C still ends a wait for standard input.
        let groups = self.groups()?;
        let all_threads = self.search.options();
        let options = Options { threads: self.solver_threads.into(), ..all_threads.clone() };
        let evaluation = Evaluation {
            contenders: self.contenders()?,
            best_known: self.reference.read_best_known()?,
            groups,
            shard: self.shard,
            runs: self.runs,
            reference: self.reference.solver(&options),
            options,
        };
        let records = run_in_parallel(&evaluation, all_threads.threads)?;
        let (done, stopped) = (records.instances.len(), all_threads.stop.is_raised());
        if !stopped {
            output::save(&self.records, || Ok(serde_json::to_vec(&records)?))?;
        }
        if done > 0 {
            let summary = Summary::of(&records);
            self.warn(&evaluation, &summary);
            let paths = self.paths.iter().map(|path| path.display().to_string());
            let mut sources = self.suite.iter().map(|name| format!("suite {name}")).chain(paths);
            let title = sources.by_ref().take(4).join(", ") + sources.next().map_or("", |_| ", …");
            self.output.deliver(&title, &records, &summary)?;
        }
        ensure!(!stopped, "interrupted; the results cover the {done} instances that were finished");
        ensure!(done > 0 || self.records.is_some(), "there are no instances to evaluate");
        Ok(())
    }

    /// Each model, and then each solver.
    fn contenders(&self) -> Result<Vec<Contender>> {
        let mut search = self.search.clone();
        search.set.extend(self.device.iter().map(|device| format!("policy.device={device}")));
        let models = self.model.iter().map(|path| ("policy", Some(path.as_path())));
        let names = self.solvers.iter().map(|name| name.trim());
        let names = names.filter(|&name| name != "policy" || self.model.is_empty());
        let contenders =
            models.chain(names.map(|name| (name, None))).unique().map(|(name, model)| {
                let label = model.map_or(name.into(), |path| path.display().to_string());
                Ok(Contender { label, solver: search.solver(name, model)? })
            });
        let contenders: Vec<_> = contenders.collect::<Result<_>>()?;
        if let Some(label) = contenders.iter().map(|one| &one.label).duplicates().next() {
            bail!("`{label}` names both a model and a solver; write the model as ./{label}");
        }
        Ok(contenders)
    }

    fn groups(&self) -> Result<Vec<Group>> {
        let count = self.instances.map(|count| count as usize);
        let mut groups = Vec::new();
        for name in &self.suite {
            groups.extend(eval::suite(name, count, self.suite_seed)?);
        }
        groups = groups.into_iter().unique_by(|group| group.name.clone()).collect();
        groups.extend(grouping::group(self.input.read_by_file(&self.paths)?, count));
        if let Some(name) = groups.iter().map(|group| &group.name).duplicates().next() {
            bail!("`{name}` names both a cell of the suite and a folder; evaluate them apart");
        }
        Ok(groups)
    }

    fn warn(&self, evaluation: &Evaluation, summary: &Summary) {
        let cache = evaluation.reference.as_ref().and_then(|solver| solver.cache.as_ref());
        if let Some(failure) = cache.and_then(|cache| cache.failure()) {
            terminal::warn(format_args!(
                "warning: references were not cached in {failure}; pass --cache or --no-cache"
            ));
        }
        let (all, listed) = (summary.overall.instances, summary.overall.reference.best_known);
        if !self.reference.best_known.is_empty() && listed < all {
            terminal::warn(format_args!(
                "warning: --best-known lists {listed} of the {all} instances; they are matched by \
                 name, which for a file is its name without the extension"
            ));
        }
    }
}

/// Finds the mistakes in an `eval` command line that show without opening a file.
pub(super) fn check(arguments: &[String]) -> Result<()> {
    #[derive(Parser)]
    struct Line {
        #[command(flatten)]
        args: Args,
    }
    let Line { args } = Line::try_parse_from(arguments).map_err(|error| {
        let text = error.to_string();
        anyhow!("{}", text.lines().next().unwrap_or_default().trim_start_matches("error: "))
    })?;
    let args = Args { paths: Vec::new(), model: Vec::new(), ..args };
    args.contenders().and(args.groups()).map(drop)
}

fn run_in_parallel(evaluation: &Evaluation, threads: usize) -> Result<Records> {
    let runs = evaluation.run_count();
    ensure!(runs <= MAX_RUNS, "{runs} runs exceed the limit of {MAX_RUNS}; use fewer, or --shard");
    let solves_at_once = (threads / evaluation.options.threads).max(1);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(solves_at_once).build()?;
    let style = ProgressStyle::with_template("{bar:40} {pos}/{len} runs, {eta} left")?;
    let bar = ProgressBar::new(runs).with_style(style);
    let records = pool.install(|| evaluation.run(&|| bar.inc(1)));
    bar.finish_and_clear();
    Ok(records?)
}
