//! Starts the workers, and logs and saves while they run.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::thread;
use std::time::{Duration, Instant};

use super::{Counters, Team, Worker};
use crate::solvers::StopFlag;
use crate::train::config::Settings;
use crate::train::run::folder::Folder;
use crate::train::run::metrics::Logs;
use crate::train::{Event, Metrics, Run, TrainError};

pub struct Supervisor<'a> {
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
    pub fn supervise(
        &mut self,
        team: &Team,
        work: &(dyn Fn(&Worker) -> Result<(), TrainError> + Sync),
    ) -> Result<Counters, TrainError> {
        let (stop, abort) = (&self.run.stop, StopFlag::default());
        let should_stop = || stop.is_raised() || abort.is_raised();
        thread::scope(|scope| {
            let (sender, results) = channel();
            let started = (0..self.settings.workers).try_for_each(|worker| {
                let (sender, should_stop) = (sender.clone(), &should_stop);
                let body = move || {
                    let result = catch_unwind(AssertUnwindSafe(|| {
                        work(&Worker { team, number: worker, should_stop })
                    }));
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
            let outcome = started.and_then(|()| self.watch(team, &results));
            abort.raise();
            outcome
        })?;
        if !stop.is_raised() {
            team.validate(1)?;
        }
        self.log(team);
        self.save(team)
    }

    fn watch(
        &mut self,
        team: &Team,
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
                self.log(team);
                next_log = after(output.log_seconds);
            }
            if Instant::now() >= next_save {
                self.save(team)?;
                next_save = after(output.checkpoint_seconds);
            }
        }
    }

    fn save(&self, team: &Team) -> Result<Counters, TrainError> {
        // In this order, no validation is in `last` while its best state is still unsaved.
        let (last, best) = (team.shared.snapshot(), team.shared.take_best());
        self.folder.save(&last, best.as_ref())?;
        Ok(last.counters)
    }

    fn log(&mut self, team: &Team) {
        let (counters, tally) = team.shared.take_tally();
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
