//! The progress bar of a training run. It is drawn on a terminal only.

use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

use crate::cli::terminal;
use crate::train::{Event, Listener, Metrics};

const TICKS: u64 = 1000;

pub(super) struct Progress(ProgressBar);

/// What the bar remembers from earlier metrics.
#[derive(Default)]
struct Memory {
    /// The seconds and the progress when it first heard, which a resumed run is timed from.
    first: Option<(f64, f64)>,
    closeness: Option<f64>,
}

impl Progress {
    pub fn new(folder: &Path) -> Self {
        let template = ProgressStyle::with_template("{prefix} {bar:20} {percent:>3}% {wide_msg}");
        let bar = ProgressBar::new(TICKS)
            .with_style(template.expect("the template is valid"))
            .with_prefix(folder.display().to_string())
            .with_message("solving the validation instances");
        bar.tick();
        Self(bar)
    }

    pub fn listener(&self) -> Listener {
        let (bar, memory) = (self.0.clone(), Mutex::new(Memory::default()));
        Arc::new(move |event| match event {
            Event::Warning(text) => bar.suspend(|| terminal::warn(format_args!("warning: {text}"))),
            Event::Metrics(metrics) => {
                bar.set_position((metrics.progress * TICKS as f64) as u64);
                bar.set_message(
                    memory.lock().unwrap_or_else(PoisonError::into_inner).describe(metrics),
                );
            }
        })
    }
}

impl Memory {
    fn describe(&mut self, metrics: &Metrics) -> String {
        let (seconds, progress) = self.first.unwrap_or_default();
        self.first.get_or_insert((metrics.seconds, metrics.progress));
        self.closeness = metrics.validation_closeness.or(self.closeness);
        let left =
            (metrics.seconds - seconds) / (metrics.progress - progress) * (1.0 - metrics.progress);
        let parts = [
            Duration::try_from_secs_f64(left)
                .ok()
                .map(|left| format!("{:#} left", HumanDuration(left))),
            self.closeness.map(|closeness| format!("validation {closeness:.2}%")),
            metrics.steps_per_second.map(|rate| format!("{rate:.0} steps/s")),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
