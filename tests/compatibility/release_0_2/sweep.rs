use std::error::Error;
use std::ffi::OsString;
use std::fmt::Debug;
use std::path::PathBuf;
use std::time::Duration;

use mkp_rl::eval::Results;
use mkp_rl::formats::ReadError;
use mkp_rl::solvers::StopFlag;
use mkp_rl::sweep::*;
use serde::Serialize;

const _: fn() = || {
    implements!(Event<'static>: Debug + Send + Sync);
    let _ = |finished: usize| Event::Started { finished };
    let _ = |job: &'static Job, time: Duration, finished: usize| Event::Finished {
        job,
        time,
        finished,
    };
    let _ = |job: &'static Job, error: SweepError| Event::Failed { job, error };

    implements!(Job: Clone + Debug + Send + Serialize + Sync);
    fields!(Job {
        name: String, folder: PathBuf, threads: usize, inputs: Vec<String>,
        commands: Vec<Vec<String>>, result: String, labels: Vec<String>
    });
    let _: fn(&Job) -> bool = Job::is_finished;

    implements!(Plan: Debug + Send + Sync);
    let _: fn(&Plan) -> &[Job] = Plan::jobs;
    let _: fn(
        &Plan,
        &[OsString],
        usize,
        &StopFlag,
        &(dyn Fn(Event<'_>) + Sync),
    ) -> Result<(), SweepError> = Plan::run;
    let _: fn(&Plan) -> Result<Results, SweepError> = Plan::results;

    implements!(Sweep: Send + Sync);
    let _: fn(PathBuf, &[String]) -> Result<Sweep, SweepError> = Sweep::read;
    let _: fn(&Sweep, PathBuf) -> Result<Plan, SweepError> = Sweep::plan;

    implements!(SweepError: Error + From<ReadError> + Send + Sync);
    let _ = |inner: ReadError| SweepError::Read(inner);
    let _ = |path: PathBuf, cause: std::io::Error| SweepError::Write { path, cause };
    let _ = |inner: PathBuf| SweepError::Locked(inner);
    let _ = |cause: String, log: PathBuf| SweepError::Job { cause, log };
    let _ = |path: PathBuf, cause: String| SweepError::Results { path, cause };
};
