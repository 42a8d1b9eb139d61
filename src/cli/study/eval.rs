//! `mkp eval`.

use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};
use clap::{Parser, value_parser};
use indicatif::{ProgressBar, ProgressStyle};
use itertools::Itertools;

use super::output::OutputArgs;
use super::reference_args::ReferenceArgs;
use crate::catalog;
use crate::cli::destination::{self, Destination};
use crate::cli::input_args::InputArgs;
use crate::cli::online_args::HistoryArgs;
use crate::cli::solver_args::SolverArgs;
use crate::eval::{self, Contender, Evaluation, Group, Results, Shard};
use crate::online::features::Job;
use crate::online::{History, Online};
use crate::policy::Model;
use crate::solvers::Options;

const EXAMPLES: &str = "\
Examples:
  mkp eval --suite paper --model runs/quick
  mkp eval --suite parcels --solvers pso,ga,sa,random --runs 30 --report parcels.html
  mkp eval unseen/ --online --model runs/mine --report online.html
  mkp eval instances/ --solvers auto,mthm --time-limit 2 --best-known best_known.csv";

/// Compare solvers and trained models with the optimum, on a suite or on files
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// Files of instances, and folders of such files
    #[arg(value_name = "FILE-OR-DIR", required_unless_present = "suite")]
    paths: Vec<PathBuf>,
    /// paper, pomo, fk, parcels or resources; or some of their cells, as in paper/qi or paper/qi-m3-c20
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
    /// The solvers to compare; `mkp solvers` lists them [default: policy,greedy; with --online, the
    /// policy and the quick rules for the job]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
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
    history: HistoryArgs,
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
    records: Option<Destination>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        // Reading comes first, while Ctrl-C still ends a wait for standard input.
        let inputs = self.input.load(&self.paths)?;
        let others = self.model.iter().chain(&self.reference.best_known).chain(&self.search.config);
        let others = others.chain(&self.history.history);
        let files = destination::files_of(&inputs).chain(others.map(PathBuf::as_path));
        self.output.check(&files.collect_vec())?;
        let instances = inputs.iter().flat_map(|input| &input.instances);
        let jobs =
            instances.map(|instance| Job::new(instance.objective(), instance.resources().len()));
        let jobs =
            jobs.chain((!self.suite.is_empty()).then_some(Job::Profit)).unique().collect_vec();
        let contenders = self.contenders(&jobs, self.history.read(&self.input)?)?;
        let mut groups = self.suites()?;
        groups.extend(Group::of_inputs(inputs, self.instances.map(|count| count as usize)));

        let all_threads = self.search.options();
        let mut evaluation = Evaluation::new(groups, contenders);
        (evaluation.runs, evaluation.shard) = (self.runs, self.shard);
        evaluation.threads = all_threads.threads;
        evaluation.options = Options { threads: self.solver_threads.into(), ..all_threads };
        self.reference.apply(&mut evaluation)?;

        let results = run_with_progress_bar(&evaluation)?;
        let (done, stopped) = (results.instance_count(), evaluation.options.stop.is_raised());
        if let Some(file) = self.records.as_ref().filter(|_| !stopped) {
            file.write(&serde_json::to_string(&results.records)?)?;
        }
        if done > 0 {
            let paths = self.paths.iter().map(|path| path.display().to_string());
            let mut sources = self.suite.iter().map(|name| format!("suite {name}")).chain(paths);
            let title = sources.by_ref().take(4).join(", ") + sources.next().map_or("", |_| ", …");
            let title = if self.input.online {
                format!("{title}, online against hindsight")
            } else {
                title
            };
            self.output.deliver(&title, &results)?;
        }
        ensure!(!stopped, "interrupted; the results cover the {done} instances that were finished");
        ensure!(done > 0 || self.records.is_some(), "there are no instances to evaluate");
        Ok(())
    }

    /// Each model, and then each solver. Online, the rules start from the first model's history
    /// unless all are given another.
    fn contenders(&self, jobs: &[Job], history: Option<History>) -> Result<Vec<Contender>> {
        let is_online = self.input.online;
        let device = self.device.iter().filter(|&device| !is_online || device != "cpu");
        let device = device.map(|device| format!("policy.device={device}"));
        let parameters = device.fold(self.search.parameters()?, catalog::Parameters::with);
        let names = match (&self.solvers[..], is_online) {
            ([], false) => vec!["policy", "greedy"],
            ([], true) => ["policy"].into_iter().chain(Job::rules_for(jobs)).collect(),
            (names, _) => names.iter().map(|name| name.trim()).collect(),
        };
        let models = self.model.iter().map(|path| ("policy", Some(path.as_path())));
        let names = names.into_iter().filter(|&name| name != "policy" || self.model.is_empty());
        let (mut contenders, mut shared) = (Vec::new(), history.clone());
        for (name, path) in models.chain(names.map(|name| (name, None))).unique() {
            let label = path.map_or(name.into(), |path| path.display().to_string());
            let model = path.map(Model::load).transpose()?;
            contenders.push(Contender::new(
                label,
                if is_online {
                    let method = catalog::online(name, &parameters, model)?;
                    shared.get_or_insert_with(|| method.history().clone());
                    let past = if path.is_some() { &history } else { &shared };
                    Box::new(past.iter().cloned().fold(method, Online::with_history))
                } else {
                    catalog::build(name, &parameters, model)?
                },
            ));
        }
        Ok(contenders)
    }

    fn suites(&self) -> Result<Vec<Group>> {
        ensure!(
            self.suite.is_empty() || self.input.minimize.is_none(),
            "--minimize goes with files; a suite's knapsacks cannot hold all its items"
        );
        let count = self.instances.map(|count| count as usize);
        let mut groups = Vec::new();
        for name in &self.suite {
            groups.extend(eval::suite(name, count, self.suite_seed)?);
        }
        Ok(groups.into_iter().unique_by(|group| group.name().to_owned()).collect())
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
    let args = Args { model: Vec::new(), ..args };
    args.contenders(&[], None).and(args.suites()).map(drop)
}

fn run_with_progress_bar(evaluation: &Evaluation) -> Result<Results> {
    let style = ProgressStyle::with_template("{bar:40} {pos}/{len} runs, {eta} left")?;
    let bar = ProgressBar::new(evaluation.run_count()).with_style(style);
    let results = evaluation.run_with_progress(&|| bar.inc(1));
    bar.finish_and_clear();
    Ok(results?)
}
