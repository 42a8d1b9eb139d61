//! One solve, and its answer.

use std::borrow::Cow;
use std::sync::Arc;
use std::time::Duration;
use std::{iter, slice};

use bytemuck::cast_slice;
use mkp_rl::catalog::{self, Parameters};
use mkp_rl::online::Online;
use mkp_rl::problem::{self, Scale, Solution};
use mkp_rl::solvers::{Options, Progress, Solver};
use mkp_rl::{answer, report};
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use serde_json::json;

use crate::error::{failed, invalid, of_solving};
use crate::instance::{Instance, amount};
use crate::interrupt::{Exception, Interrupt, detached};
use crate::model::Model;
use crate::online::Past;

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

/// A solver as Python chooses it.
#[derive(FromPyObject)]
pub struct Named {
    name: String,
    /// Each is `key=value`.
    parameters: Vec<String>,
    model: Option<Model>,
    online: bool,
    history: Option<Past>,
}

impl Named {
    pub fn build(self) -> PyResult<Box<dyn Solver>> {
        if self.online {
            return Ok(Box::new(self.online()?));
        }
        catalog::build(&self.name, &self.parameters(), self.model.map(|model| model.0))
            .map_err(invalid)
    }

    pub fn online(self) -> PyResult<Online> {
        let method =
            catalog::online(&self.name, &self.parameters(), self.model.map(|model| model.0));
        let history = self.history.map(Past::history).transpose()?;
        Ok(history.into_iter().fold(method.map_err(invalid)?, Online::with_history))
    }

    fn parameters(&self) -> Parameters {
        self.parameters.iter().fold(Parameters::default(), Parameters::with)
    }
}

#[pyfunction]
pub fn solve(
    py: Python,
    instance: Instance,
    input_notes: Vec<String>,
    solver: Named,
    limits: Limits,
    start: Option<Vec<Option<usize>>>,
    callback: Option<Py<PyAny>>,
) -> PyResult<(Answer, Exception)> {
    let interrupt = Interrupt::new();
    let mut options = limits.options(&interrupt);
    options.start = start.map(Solution::new);
    if let Some(callback) = callback {
        let (interrupt, instance) = (interrupt.clone(), instance.0.clone());
        let callback = Arc::new(callback);
        options.observer = Some(Arc::new(move |progress| {
            interrupt.report(&callback, progress_json(&instance, progress));
        }));
    }
    let work = || {
        let answer = answer::Answer::solve(&*solver.build()?, instance.0, &options);
        Ok(Answer(answer.map_err(of_solving)?.with_input_notes(input_notes)))
    };
    // A thread costs more than a small solve does.
    let is_alone = options.threads == 1 && options.observer.is_none();
    let answer = if is_alone { detached(py, work) } else { interrupt.beside(py, work) };
    interrupt.finish(py, answer?)
}

fn progress_json(instance: &problem::Instance, progress: Progress) -> String {
    let profit = |value| amount(value, instance.profit_scale());
    let minimized = |value| amount(value, instance.objective_scale());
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

    #[getter]
    fn item_names(&self) -> Vec<Cow<'_, str>> {
        let instance = self.0.instance();
        (0..instance.item_count()).map(|item| instance.item_name(item)).collect()
    }

    #[getter]
    fn knapsack_names(&self) -> Vec<String> {
        self.0.knapsack_labels()
    }

    /// The profits and then each resource's weights: a heading, `int64`s, and their decimal places.
    #[getter]
    fn amounts<'py>(&self, py: Python<'py>) -> Vec<(&str, Bound<'py, PyBytes>, u32)> {
        let instance = self.0.instance();
        let profits = ("profit", instance.profits(), instance.profit_scale());
        let weights = instance.resources().iter().map(|r| (r.name(), r.weights(), r.scale()));
        let column = |(name, amounts, scale): (_, &[i64], Scale)| {
            (name, PyBytes::new(py, cast_slice(amounts)), scale.places())
        };
        iter::once(profits).chain(weights).map(column).collect()
    }
}
