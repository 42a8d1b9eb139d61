//! One job: `mkp` commands, run in a folder of their own.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use serde::Serialize;

use super::SweepError;
use crate::eval::{Records, inherited_cache_setting};
use crate::solvers::StopFlag;

/// The version of what `--plan` prints.
pub(super) const VERSION: u32 = 1;

const LOG: &str = "log.txt";
/// How long a stopped job has to save before it is killed.
const GRACE: Duration = Duration::from_secs(3);

/// All that a machine needs to run a job. Its commands read only the `inputs` and the job's
/// folder, and write only to that folder and the reference cache.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Job {
    pub(super) version: u32,
    /// Its name, which ends in a digest of what it runs.
    pub name: String,
    /// The working directory of its commands.
    pub folder: PathBuf,
    /// The cores that it uses.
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
    /// Whether its result exists.
    pub fn is_finished(&self) -> bool {
        self.folder.join(&self.result).is_file()
    }

    pub(super) fn run(&self, program: &[OsString], stop: &StopFlag) -> Result<(), SweepError> {
        let path = self.folder.join(LOG);
        let log = fs::create_dir_all(&self.folder).and_then(|()| File::create(&path));
        let log = log.map_err(SweepError::write(&path))?;
        let failed = |cause| Err(SweepError::Job { cause, log: path.clone() });
        for arguments in &self.commands {
            match self.call(program, arguments, &log, stop) {
                Ok(status) if status.success() => {}
                Ok(status) => {
                    let text = fs::read_to_string(&path).unwrap_or_default();
                    let error = text.lines().rfind(|line| line.starts_with("error"));
                    return failed(error.map_or_else(|| status.to_string(), String::from));
                }
                Err(error) => return failed(format!("cannot run mkp: {error}")),
            }
        }
        Ok(())
    }

    /// Runs one of the commands, with its output going to the log.
    fn call(
        &self,
        program: &[OsString],
        arguments: &[String],
        mut log: &File,
        stop: &StopFlag,
    ) -> io::Result<ExitStatus> {
        if stop.is_raised() {
            return Err(ErrorKind::Interrupted.into());
        }
        writeln!(log, "$ mkp {}", arguments.join(" "))?;
        let (executable, first) = program.split_first().ok_or(ErrorKind::NotFound)?;
        let mut command = Command::new(executable);
        command.args(first).args(arguments).current_dir(&self.folder);
        // A relative cache would otherwise lie in each job's folder.
        command.envs(inherited_cache_setting());
        command.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log.try_clone()?);
        wait(command.spawn()?, stop)
    }

    /// The results of a finished job, under its labels.
    pub(super) fn records(&self) -> Result<Records, SweepError> {
        let path = self.folder.join(&self.result);
        let unreadable = |cause| SweepError::Results { path: path.clone(), cause };
        let text = fs::read_to_string(&path).map_err(|error| unreadable(error.to_string()))?;
        let mut records =
            Records::from_json(&text).map_err(|error| unreadable(error.to_string()))?;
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
