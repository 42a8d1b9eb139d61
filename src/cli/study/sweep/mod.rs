//! `mkp sweep`: a grid of trainings or solvers as independent jobs, and their merged results.

mod file;
mod grid;
mod inputs;
mod job;
mod plan;
mod pool;

use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{self, Path, PathBuf};
use std::thread;

use anyhow::{Context, Result, bail, ensure};
use clap::value_parser;
use itertools::Itertools;

use self::file::Sweep;
use self::job::Job;
use super::output::{self, OutputArgs};
use crate::cli::terminal;
use crate::eval::{Records, Summary, csv};
use crate::report;

const EXAMPLES: &str = "\
Examples:
  mkp sweep solvers
  mkp sweep configs/sweeps/paper.toml --out runs/paper --brief
  mkp sweep paper --set train.set.budget.episodes=2000 --out runs/short";

/// Run a grid of trainings or solvers as independent jobs, and merge the results
///
/// Run it again to continue: finished jobs are skipped, and trainings resume.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(in crate::cli) struct Args {
    /// A TOML file, or the built-in sweep `paper` or `solvers`
    file: PathBuf,
    /// The folder of the jobs and the merged results [default: runs/sweep-NAME]
    #[arg(long, value_name = "DIR")]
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
    pub fn run(self) -> Result<()> {
        let name = self.file.file_stem().unwrap_or_default().to_string_lossy();
        let default = Path::new("runs").join(format!("sweep-{name}"));
        let out = self.out.as_ref().unwrap_or(&default);
        let sweep = Sweep::read(&self.file, &self.set)?;
        let jobs = plan::jobs(&sweep, &path::absolute(out)?.join("jobs"))
            .with_context(|| self.file.display().to_string())?;
        if self.plan {
            let print = |job| Ok(writeln!(io::stdout(), "{}", serde_json::to_string(job)?)?);
            return jobs.iter().try_for_each(print);
        }

        let _lock = lock(out)?;
        self.output.check_paths()?;
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let at_once = self.jobs.map_or((cores / sweep.threads.get()).max(1), usize::from);
        let stop = terminal::stop_flag();
        pool::run(&jobs, at_once, &stop);

        let finished = jobs.iter().filter(|job| job.is_finished()).collect_vec();
        let (done, all) = (finished.len(), jobs.len());
        let part = if done < all { format!(", {done} of {all} jobs") } else { String::new() };
        let delivered = self.merge(&format!("sweep {name}{part}"), &finished, out);
        ensure!(
            done == all,
            "{}; {done} of {all} jobs are finished, and the same command runs the rest",
            if stop.is_raised() { "interrupted" } else { "jobs failed" },
        );
        delivered
    }

    fn merge(&self, title: &str, jobs: &[&Job], out: &Path) -> Result<()> {
        let parts = jobs.iter().map(|job| job.records()).collect::<Result<Vec<_>>>()?;
        let records = Records::merge(parts);
        ensure!(!records.instances.is_empty(), "there are no results to merge");
        let summary = Summary::of(&records);
        let page = report::evaluation(title, &records, &summary)?;
        output::write(&out.join("report.html"), page.as_bytes())?;
        output::write(&out.join("summary.json"), &serde_json::to_vec(&summary)?)?;
        output::write(&out.join("summary.csv"), &csv::measures(&summary)?)?;
        terminal::warn(format_args!("the report is {}", out.join("report.html").display()));
        self.output.deliver(title, &records, &summary)
    }
}

/// Makes the folder, and holds it until the file is dropped or the process dies.
fn lock(folder: &Path) -> Result<File> {
    let shown = folder.display();
    let file = fs::create_dir_all(folder).and_then(|()| File::create(folder.join(".lock")));
    let file = file.with_context(|| format!("cannot write to {shown}"))?;
    match file.try_lock() {
        Ok(()) => Ok(file),
        Err(TryLockError::WouldBlock) => {
            bail!("another sweep is running in {shown}; wait for it, or choose another --out")
        }
        Err(TryLockError::Error(error)) => Err(error).context(format!("cannot lock {shown}")),
    }
}
