//! Evaluations, in which a Python function is one more solver.

use std::path::PathBuf;
use std::sync::Arc;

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
#[allow(clippy::large_enum_variant, reason = "there are few, and pyo3 extracts no box")]
pub enum Entrant {
    Named(Named),
    Function(Py<PyAny>),
}

/// A function from an instance to its assignment.
struct Function {
    function: Arc<Py<PyAny>>,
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

    fn takes_classes_and_load(&self) -> bool {
        true
    }

    fn search(&self, instance: &problem::Instance, _: &Context) -> Result<Found, SolveError> {
        let given = Instance::from(instance.clone());
        let assignment = self.interrupt.call(&self.function, given);
        // An exception has stopped the evaluation, which drops this unfinished instance.
        Ok(assignment.map_or_else(|| Solution::empty(instance.item_count()), Solution::new).into())
    }
}

#[derive(Deserialize)]
struct Settings {
    title: String,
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
                Box::new(Function { function: Arc::new(function), interrupt: interrupt.clone() })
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
    interrupt.finish(py, results.map(|results| Results(results, settings.title)))
}

/// The results, and the title of their page.
#[pyclass(frozen, module = "mkp_rl._native")]
pub struct Results(eval::Results, String);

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

    #[getter]
    fn json(&self) -> String {
        self.0.to_json()
    }

    #[getter]
    fn markdown(&self, py: Python) -> PyResult<String> {
        detached(py, || self.0.to_string())
    }

    #[getter]
    fn measures(&self, py: Python) -> PyResult<String> {
        detached(py, || self.0.measures_csv())
    }

    #[getter]
    fn runs(&self, py: Python) -> PyResult<String> {
        detached(py, || self.0.runs_csv())
    }

    #[getter]
    fn tests(&self, py: Python) -> PyResult<String> {
        detached(py, || self.0.tests_csv())
    }

    #[getter]
    fn page(&self, py: Python) -> PyResult<String> {
        detached(py, || report::evaluation(&self.1, &self.0))?.map_err(failed)
    }
}
