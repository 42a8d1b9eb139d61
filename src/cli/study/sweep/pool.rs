//! Running jobs on this machine's cores.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Instant;

use itertools::Itertools;

use super::job::Job;
use crate::cli::terminal::warn;
use crate::eval::tables::duration;
use crate::solvers::StopFlag;

/// Runs the unfinished jobs in order, `at_once` at a time. One that fails does not stop the others.
pub(super) fn run(jobs: &[Job], at_once: usize, stop: &StopFlag) {
    let pending = jobs.iter().filter(|job| !job.is_finished()).collect_vec();
    let (all, skipped) = (jobs.len(), jobs.len() - pending.len());
    warn(format_args!("{all} jobs: {skipped} finished before, {} to run", pending.len()));
    let (next, done) = (AtomicUsize::new(0), AtomicUsize::new(skipped));
    let work = || {
        while let Some(job) = pending.get(next.fetch_add(1, Ordering::Relaxed)) {
            let start = Instant::now();
            match job.run(stop) {
                Ok(()) => {
                    let done = done.fetch_add(1, Ordering::Relaxed) + 1;
                    let time = duration(start.elapsed().as_secs_f64());
                    warn(format_args!("[{done}/{all}] {} in {time}", job.name));
                }
                Err(_) if stop.is_raised() => {}
                Err(error) => warn(format_args!("[failed] {}: {error:#}", job.name)),
            }
            if stop.is_raised() {
                break;
            }
        }
    };
    thread::scope(|scope| {
        for _ in 0..at_once.min(pending.len()) {
            scope.spawn(work);
        }
    });
}
