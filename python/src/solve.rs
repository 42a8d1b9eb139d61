//! One solve, and its answer.

use std::slice;
use std::sync::Arc;
use std::time::Duration;

use mkp_rl::catalog::{self, Parameters};
use mkp_rl::problem::{self, Objective, Scale};
use mkp_rl::solvers::{Options, Progress, Solver};
use mkp_rl::{answer, report};
use pyo3::prelude::*;
use serde_json::json;

use crate::error::{failed, invalid, of_solving};
use crate::instance::{Instance, amount};
use crate::interrupt::{Exception, Interrupt, detached};
use crate::model::Model;

/// The seconds, iterations and megabytes allowed, the seed, and the threads.
#[derive(FromPyObject)]
pub struct Limits(Option<f64>, Option<u64>, Option<usize>, u64, usize);

impl Limits {
    pub fn options(self, interrupt: &Interrupt) -> Options {
        let Self(seconds, iterations, megabytes, seed, threads) = self;
        let mut options = Options::default().with_seed(seed);
        options.time_limit = seconds.map(duration);
        options.iterations = iterations;
        options.memory_limit =
            megabytes.map_or(options.memory_limit, |megabytes| megabytes.saturating_mul(1 << 20));
        options.threads = threads;
        options.stop = interrupt.stop.clone();
        options
    }
}

/// Python has checked that the seconds are not negative. They may be infinite.
pub fn duration(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
}

/// A solver's name, its `key=value` parameters, and its model.
#[derive(FromPyObject)]
pub struct Named(String, Vec<String>, Option<Model>);

impl Named {
    pub fn build(self) -> PyResult<Box<dyn Solver>> {
        let Self(name, assignments, model) = self;
        let parameters = assignments.into_iter().fold(Parameters::default(), Parameters::with);
        catalog::build(&name, &parameters, model.map(|model| model.0)).map_err(invalid)
    }
}

#[pyfunction]
pub fn solve(
    py: Python,
    instance: Instance,
    input_notes: Vec<String>,
    solver: Named,
    limits: Limits,
    callback: Option<Py<PyAny>>,
) -> PyResult<(Answer, Exception)> {
    let interrupt = Interrupt::new();
    let mut options = limits.options(&interrupt);
    if let Some(callback) = callback {
        let (interrupt, instance) = (interrupt.clone(), instance.0.clone());
        options.observer = Some(Arc::new(move |progress| {
            interrupt.report(&callback, &progress_json(&instance, progress));
        }));
    }
    let work = || {
        let answer = answer::Answer::solve(&*solver.build()?, instance.0, &options);
        Ok(Answer(answer.map_err(of_solving)?.with_input_notes(input_notes)))
    };
    // A thread costs more than a small solve does.
    let answer = if options.threads == 1 { detached(py, work) } else { interrupt.beside(py, work) };
    interrupt.finish(py, answer?)
}

fn progress_json(instance: &problem::Instance, progress: Progress) -> String {
    let profit = |value| amount(value, instance.profit_scale());
    let minimized = |value| match instance.objective() {
        Objective::Cost => amount(value, instance.cost_scale()),
        _ => amount(value, Scale::WHOLE),
    };
    let fields = json!({
        "seconds": progress.elapsed.as_secs_f64(),
        "profit": profit(progress.profit),
        "upper_bound": progress.upper_bound.map(profit),
        "minimized": progress.minimized.map(minimized),
        "lower_bound": progress.lower_bound.map(minimized),
    });
    fields.to_string()
}

/// Each solver's name, purpose and default parameters, as JSON.
#[pyfunction]
pub fn solvers() -> PyResult<String> {
    serde_json::to_string(&catalog::entries().collect::<Vec<_>>()).map_err(failed)
}

#[pyclass(frozen, module = "mkp_rl._native")]
pub struct Answer(answer::Answer);

#[pymethods]
impl Answer {
    #[getter]
    fn json(&self) -> String {
        self.0.to_json()
    }

    #[getter]
    fn listing(&self, py: Python) -> PyResult<String> {
        detached(py, || self.0.to_string())
    }

    #[getter]
    fn page(&self, py: Python) -> PyResult<String> {
        detached(py, || report::packings(slice::from_ref(&self.0)))?.map_err(failed)
    }

    /// The heading, and a row for each item.
    #[getter]
    fn table(&self, py: Python) -> PyResult<(Vec<String>, Vec<Vec<String>>)> {
        detached(py, || self.0.rows()).map(|table| (table.header, table.rows))
    }
}
