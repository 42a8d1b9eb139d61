//! The line that shows the best packing and the bound during a solve.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::listing::gap;
use crate::formats::printable;
use crate::problem::Instance;
use crate::solvers::{Observer, Progress};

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
    pub fn follow(&self, instance: &Instance) -> Option<Observer> {
        let (bar, scale) = (self.0.clone()?, instance.profit_scale());
        bar.reset_elapsed();
        bar.set_prefix(printable(instance.name().unwrap_or_default()));
        bar.set_message("solving");
        Some(Arc::new(move |Progress { profit, upper_bound, .. }| {
            let bound = upper_bound.map(|bound| {
                format!(", bound {}, gap {}", scale.format(bound), gap(profit, bound))
            });
            bar.set_message(format!(
                "profit {}{}",
                scale.format(profit),
                bound.unwrap_or_default()
            ));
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
