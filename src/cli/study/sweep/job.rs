//! One job: commands of this binary, run in a folder of their own.

use std::fs::{self, File};
use std::io::Write;
use std::path::{self, Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{env, io, thread};

use anyhow::{Context, Result, bail, ensure};
use serde::Serialize;

use crate::cli::study::reference_args::{CACHE_VARIABLE, OFF, variable};
use crate::eval::Records;
use crate::solvers::StopFlag;

/// The version of what `--plan` prints.
pub(super) const VERSION: u32 = 1;

const LOG: &str = "log.txt";
/// How long a stopped job has to save before it is killed.
const GRACE: Duration = Duration::from_secs(3);

/// All that a machine needs to run a job. Its commands read only the `inputs` and the job's
/// folder, and write only to that folder and the reference cache.
#[derive(Serialize)]
pub(super) struct Job {
    pub version: u32,
    pub name: String,
    pub folder: PathBuf,
    pub threads: usize,
    /// Files and folders, exactly as they appear in arguments, alone or after a `=`.
    pub inputs: Vec<String>,
    /// The arguments of each `mkp` call.
    pub commands: Vec<Vec<String>>,
    /// The file that the last command writes at once, and which marks the job as finished.
    pub result: String,
    /// What its solvers are called in the merged result, in order.
    pub labels: Vec<String>,
}

impl Job {
    pub fn is_finished(&self) -> bool {
        self.folder.join(&self.result).is_file()
    }

    pub fn run(&self, stop: &StopFlag) -> Result<()> {
        let log_path = self.folder.join(LOG);
        let log = fs::create_dir_all(&self.folder).and_then(|()| File::create(&log_path));
        let mut log = log.with_context(|| format!("cannot write {}", log_path.display()))?;
        for arguments in &self.commands {
            ensure!(!stop.is_raised(), "interrupted");
            writeln!(log, "$ mkp {}", arguments.join(" "))?;
            let mut command = Command::new(env::current_exe()?);
            command.args(arguments).current_dir(&self.folder).stdin(Stdio::null());
            // A relative cache would otherwise lie in each job's folder.
            if let Some(cache) = variable(CACHE_VARIABLE).filter(|cache| cache != Path::new(OFF)) {
                command.env(CACHE_VARIABLE, path::absolute(cache)?);
            }
            let child = command.stdout(log.try_clone()?).stderr(log.try_clone()?).spawn();
            let status = wait(child.context("cannot start mkp")?, stop)?;
            if !status.success() {
                let text = fs::read_to_string(&log_path).unwrap_or_default();
                let error = text.lines().rfind(|line| line.starts_with("error"));
                let cause = error.map_or_else(|| status.to_string(), String::from);
                bail!("{cause} (see {})", log_path.display());
            }
        }
        Ok(())
    }

    /// The results of a finished job, under its labels.
    pub fn records(&self) -> Result<Records> {
        let path = self.folder.join(&self.result);
        let read = || anyhow::Ok(Records::from_json(&fs::read_to_string(&path)?)?);
        let mut records = read()
            .with_context(|| format!("cannot read {}; delete it to redo it", path.display()))?;
        for record in &mut records.instances {
            for (trial, label) in record.trials.iter_mut().zip(&self.labels) {
                trial.solver.clone_from(label);
            }
        }
        Ok(records)
    }
}

/// Ctrl-C reaches the child too, which then saves and exits. A signal to this process alone does
/// not, so the child is killed, and a training falls back on its last checkpoint.
fn wait(mut child: Child, stop: &StopFlag) -> io::Result<ExitStatus> {
    let mut stopped = None;
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(status);
        }
        if stop.is_raised() && stopped.get_or_insert_with(Instant::now).elapsed() > GRACE {
            child.kill()?;
        }
        thread::sleep(Duration::from_millis(10));
    }
}
