//! Starts the workers, and logs and saves while they run.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::thread;
use std::time::{Duration, Instant};

use super::a3c::state::Counters;
use super::a3c::worker::Workers;
use super::config::Settings;
use super::run::folder::Folder;
use super::run::metrics::Logs;
use super::{Event, Metrics, Run, TrainError};
use crate::solvers::StopFlag;

pub(super) struct Supervisor<'a> {
    settings: &'a Settings,
    folder: &'a Folder,
    run: &'a Run,
    /// `None` once writing has failed: a log is never worth a run.
    logs: Option<Logs>,
    /// The counters at the last line of the log.
    logged: Counters,
}

impl<'a> Supervisor<'a> {
    pub fn new(settings: &'a Settings, folder: &'a Folder, run: &'a Run, logged: Counters) -> Self {
        let logs = Logs::open(&folder.path, logged.steps);
        let mut supervisor = Self { settings, folder, run, logs: None, logged };
        supervisor.logs = logs.inspect_err(|error| supervisor.warn_of(error)).ok();
        supervisor
    }

    /// Runs `work` on every worker's thread until all have returned. After any failure the others
    /// are stopped and nothing more is saved.
    pub fn supervise<'t>(
        &mut self,
        workers: &Workers<'t>,
        work: impl Fn(&Workers<'t>, usize, &(dyn Fn() -> bool + Sync)) -> Result<(), TrainError> + Sync,
    ) -> Result<Counters, TrainError> {
        let (stop, abort) = (&self.run.stop, StopFlag::default());
        let should_stop = || stop.is_raised() || abort.is_raised();
        thread::scope(|scope| {
            let (sender, results) = channel();
            let started = (0..self.settings.workers).try_for_each(|worker| {
                let (sender, work, should_stop) = (sender.clone(), &work, &should_stop);
                let body = move || {
                    let result =
                        catch_unwind(AssertUnwindSafe(|| work(workers, worker, should_stop)));
                    let _ =
                        sender.send(result.unwrap_or_else(|panic| Err(panicked(worker, &*panic))));
                };
                let thread = thread::Builder::new().name(format!("worker {worker}"));
                thread.spawn_scoped(scope, body).map(drop).map_err(|error| {
                    TrainError::Config(format!(
                        "cannot start worker {worker}: {error}; lower `workers`"
                    ))
                })
            });
            drop(sender);
            let outcome = started.and_then(|()| self.watch(workers, &results));
            abort.raise();
            outcome
        })?;
        if !stop.is_raised() {
            workers.validate(1)?;
        }
        self.log(workers);
        self.save(workers)
    }

    fn watch(
        &mut self,
        workers: &Workers,
        results: &Receiver<Result<(), TrainError>>,
    ) -> Result<(), TrainError> {
        let output = &self.settings.output;
        let after = |seconds| Instant::now() + Duration::from_secs_f64(seconds);
        let (mut next_log, mut next_save) =
            (after(output.log_seconds), after(output.checkpoint_seconds));
        loop {
            match results
                .recv_timeout(next_log.min(next_save).saturating_duration_since(Instant::now()))
            {
                Ok(result) => result?,
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
                Err(RecvTimeoutError::Timeout) => {}
            }
            if Instant::now() >= next_log {
                self.log(workers);
                next_log = after(output.log_seconds);
            }
            if Instant::now() >= next_save {
                self.save(workers)?;
                next_save = after(output.checkpoint_seconds);
            }
        }
    }

    fn save(&self, workers: &Workers) -> Result<Counters, TrainError> {
        // In this order, no validation is in `last` while its best state is still unsaved.
        let (last, best) = (workers.shared.snapshot(), workers.shared.take_best());
        self.folder.save(&last, best.as_ref())?;
        Ok(last.counters)
    }

    fn log(&mut self, workers: &Workers) {
        let (counters, tally) = workers.shared.take_tally();
        if (counters.steps, counters.validated) == (self.logged.steps, self.logged.validated) {
            return;
        }
        let metrics = Metrics::new(self.settings, &self.logged, &counters, &tally);
        self.logged = counters;
        if let Some(Err(error)) = self.logs.as_mut().map(|logs| logs.add(&metrics)) {
            self.logs = None;
            self.warn_of(&error);
        }
        self.tell(Event::Metrics(&metrics));
    }

    fn warn_of(&self, error: &std::io::Error) {
        let folder = self.folder.path.display();
        self.tell(Event::Warning(&format!(
            "cannot write the logs in {folder}: {error}; training goes on without"
        )));
    }

    fn tell(&self, event: Event) {
        if let Some(listener) = &self.run.listener {
            listener(event);
        }
    }
}

fn panicked(worker: usize, panic: &(dyn std::any::Any + Send)) -> TrainError {
    let text = panic
        .downcast_ref::<String>()
        .map(String::as_str)
        .or(panic.downcast_ref::<&str>().copied());
    TrainError::WorkerPanicked { worker, message: text.unwrap_or("no message").into() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::train::a3c::shared::Shared;
    use crate::train::instances::Instances;
    use crate::train::validation::Benchmark;
    use crate::train::{Config, train};

    #[test]
    fn a_panicking_worker_stops_the_others_and_spares_the_checkpoint() {
        let directory = tempfile::tempdir().unwrap();
        let run = Run::new(directory.path());
        let config = |budget| {
            let overrides = [
                budget,
                "validation.instances=2",
                "problem.items=8",
                "output.checkpoint_seconds=1000",
            ];
            Config::from_toml("", &overrides).unwrap()
        };
        train(&config("budget.steps=100"), &run).unwrap();
        let folder = Folder::open(directory.path(), true).unwrap();
        let saved = || folder.load().unwrap().0.unwrap();
        let before = saved();

        let settings = &config("budget.steps=1000000000").0;
        let instances = &Instances::new(settings, &[]).unwrap();
        let validation = &Benchmark::new(instances.validation(2).unwrap(), 1.0, &run.stop).unwrap();
        let workers = Workers {
            settings,
            instances,
            validation,
            shared: Shared::new(settings, saved(), None),
        };
        let result = Supervisor::new(settings, &folder, &run, Counters::default()).supervise(
            &workers,
            |workers, worker, stop| {
                assert!(worker != 1, "on purpose");
                workers.work(worker, stop)
            },
        );
        assert!(result.unwrap_err().to_string().contains("worker 1 panicked: on purpose"));
        assert_eq!((saved().model, saved().counters), (before.model, before.counters));
    }
}
