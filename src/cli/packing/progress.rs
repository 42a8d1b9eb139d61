//! The line that shows the best packing and the bound during a solve.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use itertools::Itertools;

use crate::answer::ObjectiveValue;
use crate::formats::printable;
use crate::problem::Instance;
use crate::solvers::Observer;

/// A line on stderr, if that is a terminal.
pub(super) struct ProgressLine(Option<ProgressBar>);

impl ProgressLine {
    pub fn new() -> Self {
        Self(io::stderr().is_terminal().then(|| {
            let style = ProgressStyle::with_template("{spinner} {elapsed:>3} {prefix}: {wide_msg}");
            let style = style.unwrap_or_else(|_| ProgressStyle::default_spinner());
            let bar = ProgressBar::new_spinner().with_style(style);
            bar.enable_steady_tick(Duration::from_millis(100));
            bar.with_finish(ProgressFinish::AndClear)
        }))
    }

    /// Starts the line for an instance, and gives the observer that keeps it up to date.
    pub fn follow(&self, instance: &Arc<Instance>) -> Option<Observer> {
        let (bar, instance) = (self.0.clone()?, instance.clone());
        bar.reset_elapsed();
        bar.set_prefix(printable(instance.name().unwrap_or_default()));
        bar.set_message("solving");
        Some(Arc::new(move |progress| {
            if let Some(best) = ObjectiveValue::during(&instance, progress) {
                bar.set_message([best.value()].into_iter().chain(best.bound()).join(", "));
            }
        }))
    }

    /// Runs `print` with the line out of its way.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        match &self.0 {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}
