//! `mkp sweep`: a grid of trainings or solvers as independent jobs, and their merged results.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{fs, thread};

use anyhow::{Context, Result, ensure};
use clap::value_parser;
use itertools::Itertools;

use super::eval;
use super::output::OutputArgs;
use crate::cli::destination::{self, Destination};
use crate::cli::terminal::{self, warn};
use crate::report;
use crate::sweep::{Event, Plan, Sweep};
use crate::text::duration;

const EXAMPLES: &str = "\
Examples:
  mkp sweep solvers
  mkp sweep configs/sweeps/paper.toml --out runs/paper --brief
  mkp sweep paper --set train.set.budget.episodes=2000 --out runs/short";

/// The merged results in the sweep's folder.
const MERGED: [&str; 3] = ["report.html", "summary.json", "summary.csv"];

/// Run a grid of trainings or solvers as independent jobs, and merge the results
///
/// Run it again to continue: finished jobs are skipped, and trainings resume.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// A TOML file, or the built-in sweep `paper` or `solvers`
    file: PathBuf,
    /// The folder of the jobs and the merged results [default: runs/sweep-NAME]
    #[arg(long, value_name = "DIR", value_parser = destination::folder())]
    out: Option<PathBuf>,
    /// Replace a value of the file; repeatable
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// How many jobs run at once [default: as many as the cores allow]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
    /// Print the jobs as JSON lines, and run nothing
    #[arg(long)]
    plan: bool,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self, program: &[OsString]) -> Result<()> {
        let name = self.file.file_stem().unwrap_or_default().to_string_lossy();
        let default = Path::new("runs").join(format!("sweep-{name}"));
        let out = self.out.as_ref().unwrap_or(&default);
        let plan = Sweep::read(&self.file, &self.set)?.plan(out)?;
        let jobs = plan.jobs();
        for evaluation in jobs.iter().filter_map(|job| job.commands.last()) {
            eval::check(evaluation)
                .with_context(|| format!("{}: in [eval]", self.file.display()))?;
        }
        if self.plan {
            let print = |job| Ok(writeln!(io::stdout(), "{}", serde_json::to_string(job)?)?);
            return jobs.iter().try_for_each(print);
        }

        // The other outputs may lie in the sweep's folder.
        fs::create_dir_all(out).with_context(|| format!("cannot write to {}", out.display()))?;
        let merged = MERGED.map(|name| Destination::file(out.join(name)));
        destination::check(&merged.each_ref(), &[], false)?;
        let inputs = jobs.iter().flat_map(|job| &job.inputs).unique().map(Path::new);
        self.output.check(&inputs.chain([self.file.as_path()]).collect_vec())?;
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let threads = jobs.first().map_or(1, |job| job.threads);
        let at_once = self.jobs.map_or(cores / threads, usize::from);
        let (stop, all) = (terminal::stop_flag(), jobs.len());
        plan.run(program, at_once, &stop, &|event| announce(event, all))?;

        let done = jobs.iter().filter(|job| job.is_finished()).count();
        let part = if done < all { format!(", {done} of {all} jobs") } else { String::new() };
        let delivered = self.merge(&format!("sweep {name}{part}"), &plan, &merged);
        ensure!(
            done == all,
            "{}; {done} of {all} jobs are finished, and the same command runs the rest",
            if stop.is_raised() { "interrupted" } else { "jobs failed" },
        );
        delivered
    }

    fn merge(&self, title: &str, plan: &Plan, files: &[Destination; 3]) -> Result<()> {
        let results = plan.results()?;
        ensure!(results.instance_count() > 0, "there are no results to merge");
        let [page, json, csv] = files;
        page.write(&report::evaluation(title, &results)?)?;
        json.write(&results.to_json())?;
        csv.write(&results.measures_csv())?;
        warn(format_args!("the report is {}", page.path().display()));
        self.output.deliver(title, &results)
    }
}

fn announce(event: Event, all: usize) {
    warn(match event {
        Event::Started { finished } => {
            format!("{all} jobs: {finished} finished before, {} to run", all - finished)
        }
        Event::Finished { job, time, finished } => {
            format!("[{finished}/{all}] {} in {}", job.name, duration(time.as_secs_f64()))
        }
        Event::Failed { job, error } => format!("[failed] {}: {error}", job.name),
    });
}
