//! A sweep's jobs: running them on this machine's cores, and merging their results.

use std::ffi::OsString;
use std::path::{self, Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::{Job, Sweep, SweepError, planner};
use crate::eval::{Records, Results};
use crate::file_lock::FolderLock;
use crate::solvers::StopFlag;

/// The jobs of a sweep, in one folder.
#[derive(Debug)]
pub struct Plan {
    folder: PathBuf,
    jobs: Vec<Job>,
}

/// What happens while a [`Plan`] runs.
#[derive(Debug)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants describe their fields")]
pub enum Event<'a> {
    /// The folder is locked, and `finished` jobs are done from before.
    Started { finished: usize },
    /// A job took this `time`, and `finished` are now done in all.
    Finished { job: &'a Job, time: Duration, finished: usize },
    /// A job failed. The others go on.
    Failed { job: &'a Job, error: SweepError },
}

impl Sweep {
    /// The jobs, each with a folder under `folder`. It reads their inputs, and writes nothing.
    pub fn plan(&self, folder: impl AsRef<Path>) -> Result<Plan, SweepError> {
        let folder = folder.as_ref().to_owned();
        let root = path::absolute(&folder).map_err(SweepError::write(&folder))?.join("jobs");
        let jobs = planner::jobs(self, &root).map_err(SweepError::invalid(&self.file))?;
        Ok(Plan { folder, jobs })
    }
}

impl Plan {
    /// The jobs, in the order in which they run.
    pub fn jobs(&self) -> &[Job] {
        &self.jobs
    }

    /// Runs the unfinished jobs, `at_once` at a time, until all have been tried or `stop` is
    /// raised. `program` starts `mkp`: an executable, and any arguments that it needs first.
    pub fn run(
        &self,
        program: &[OsString],
        at_once: usize,
        stop: &StopFlag,
        listen: &(dyn Fn(Event) + Sync),
    ) -> Result<(), SweepError> {
        let lock = FolderLock::acquire(&self.folder).map_err(SweepError::write(&self.folder))?;
        let _lock = lock.ok_or_else(|| SweepError::Locked(self.folder.clone()))?;
        let pending = self.jobs.iter().filter(|job| !job.is_finished()).collect_vec();
        let finished = self.jobs.len() - pending.len();
        listen(Event::Started { finished });
        let (next, finished) = (AtomicUsize::new(0), AtomicUsize::new(finished));
        let work = || {
            while !stop.is_raised()
                && let Some(job) = pending.get(next.fetch_add(1, Ordering::Relaxed))
            {
                let start = Instant::now();
                match job.run(program, stop) {
                    Ok(()) => {
                        let finished = finished.fetch_add(1, Ordering::Relaxed) + 1;
                        listen(Event::Finished { job, time: start.elapsed(), finished });
                    }
                    Err(_) if stop.is_raised() => {}
                    Err(error) => listen(Event::Failed { job, error }),
                }
            }
        };
        thread::scope(|scope| {
            for _ in 0..at_once.max(1).min(pending.len()) {
                scope.spawn(work);
            }
        });
        Ok(())
    }

    /// The merged results of the jobs that are finished.
    pub fn results(&self) -> Result<Results, SweepError> {
        let parts = self.jobs.iter().filter(|job| job.is_finished()).map(Job::records);
        Ok(Results::of(Records::merge(parts.collect::<Result<Vec<_>, _>>()?)))
    }
}
