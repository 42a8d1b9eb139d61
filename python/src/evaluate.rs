//! Evaluations, in which a Python function is one more solver.

use std::path::PathBuf;

use mkp_rl::eval::{self, Contender, Evaluation, EvaluationError, Group};
use mkp_rl::problem::{self, Solution};
use mkp_rl::report;
use mkp_rl::solvers::{Context, Found, SolveError, Solver};
use pyo3::prelude::*;
use serde::Deserialize;

use crate::error::{failed, invalid, keywords};
use crate::instance::Instance;
use crate::interrupt::{Exception, Interrupt, detached};
use crate::solve::{Limits, Named, duration};

#[derive(FromPyObject)]
pub enum Entrant {
    Named(Named),
    Function(Py<PyAny>),
}

/// A function from an instance to its assignment.
struct Function {
    function: Py<PyAny>,
    interrupt: Interrupt,
}

impl Solver for Function {
    fn name(&self) -> &str {
        "agent"
    }

    /// The function sees the rules, and the checker holds it to them.
    fn takes_constraints(&self) -> bool {
        true
    }

    fn search(&self, instance: &problem::Instance, _: &Context) -> Result<Found, SolveError> {
        let given = Instance::from(instance.clone());
        let assignment = self.interrupt.call(|py| self.function.call1(py, (given,))?.extract(py));
        // An exception has stopped the evaluation, which drops this unfinished instance.
        Ok(assignment.map_or_else(|| Solution::empty(instance.item_count()), Solution::new).into())
    }
}

#[derive(Deserialize)]
struct Settings {
    suites: Vec<String>,
    count: Option<usize>,
    suite_seed: u64,
    runs: u32,
    threads: usize,
    reference_limit: Option<f64>,
    cache: Option<PathBuf>,
    best_known: Vec<PathBuf>,
}

#[pyfunction]
pub fn evaluate(
    py: Python,
    entrants: Vec<(String, Entrant)>,
    given: Vec<(String, Vec<Instance>)>,
    settings: &str,
    limits: Limits,
) -> PyResult<(Results, Exception)> {
    let (settings, interrupt) = (keywords::<Settings>(settings)?, Interrupt::new());
    let contender = |(label, entrant): (String, _)| {
        let solver = match entrant {
            Entrant::Named(named) => named.build()?,
            Entrant::Function(function) => {
                Box::new(Function { function, interrupt: interrupt.clone() })
            }
        };
        Ok(Contender::new(label, solver))
    };
    let contenders = entrants.into_iter().map(contender).collect::<PyResult<_>>()?;
    let mut groups = Vec::new();
    for suite in &settings.suites {
        groups.extend(eval::suite(suite, settings.count, settings.suite_seed).map_err(invalid)?);
    }
    groups.extend(given.into_iter().map(|(name, instances)| {
        Group::new(name, instances.into_iter().map(Instance::into_inner).collect())
    }));

    let mut evaluation = Evaluation::new(groups, contenders);
    evaluation.runs = settings.runs;
    evaluation.options = limits.options(&interrupt);
    evaluation.threads = settings.threads;
    evaluation.reference_limit = settings.reference_limit.map(duration);
    evaluation.cache = settings.cache;
    for path in &settings.best_known {
        evaluation.best_known.add_file(path).map_err(invalid)?;
    }
    let results = interrupt.beside(py, || evaluation.run())?.map_err(|error| match error {
        EvaluationError::Solve { cause: SolveError::Parameter { .. }, .. } => invalid(error),
        EvaluationError::Solve { .. } | EvaluationError::Threads { .. } => failed(error),
        _ => invalid(error),
    });
    interrupt.finish(py, results.map(Results))
}

#[pyclass(frozen, module = "mkp_rl._native")]
pub struct Results(eval::Results);

#[pymethods]
impl Results {
    #[getter]
    fn instance_count(&self) -> usize {
        self.0.instance_count()
    }

    #[getter]
    fn warnings(&self) -> &[String] {
        self.0.warnings()
    }

    fn json(&self) -> String {
        self.0.to_json()
    }

    fn markdown(&self, py: Python) -> PyResult<String> {
        detached(py, || self.0.to_string())
    }

    fn csv(&self, py: Python, table: &str) -> PyResult<String> {
        let write = match table {
            "measures" => eval::Results::measures_csv,
            "runs" => eval::Results::runs_csv,
            "tests" => eval::Results::tests_csv,
            _ => return Err(invalid(format!("choose measures, runs or tests, not `{table}`"))),
        };
        detached(py, || write(&self.0))
    }

    fn page(&self, py: Python, title: &str) -> PyResult<String> {
        detached(py, || report::evaluation(title, &self.0))?.map_err(failed)
    }
}
