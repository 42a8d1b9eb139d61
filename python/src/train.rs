//! Training.

use std::path::PathBuf;
use std::sync::Arc;

use mkp_rl::train::{Config, Event, Run, TrainError};
use pyo3::prelude::*;
use serde_json::json;

use crate::error::{failed, invalid, of_file, of_model};
use crate::instance::Instance;
use crate::interrupt::{Exception, Interrupt};

#[pyfunction]
pub fn built_in_config(name: &str) -> Option<&'static str> {
    Config::built_in(name)
}

/// A config with every key spelt out.
#[pyfunction]
pub fn full_config(config: &str) -> PyResult<String> {
    Ok(Config::from_toml(config, &[] as &[&str]).map_err(invalid)?.to_toml())
}

/// Trains by a config in TOML, and returns the summary as JSON. The listener hears each event.
#[pyfunction]
pub fn train(
    py: Python,
    config: &str,
    overrides: Vec<String>,
    instances: Vec<Instance>,
    folder: PathBuf,
    resume: bool,
    listener: Py<PyAny>,
) -> PyResult<(String, Exception)> {
    let config = Config::from_toml(config, &overrides).map_err(invalid)?;
    let (interrupt, mut run) = (Interrupt::new(), Run::new(folder));
    run.resume = resume;
    run.stop = interrupt.stop.clone();
    run.instances = instances.into_iter().map(Instance::into_inner).collect();
    let (reporter, listener) = (interrupt.clone(), Arc::new(listener));
    run.listener = Some(Arc::new(move |event| {
        let event = match event {
            Event::Metrics(metrics) => json!({"metrics": metrics}),
            Event::Warning(warning) => json!({"warning": warning}),
            _ => return,
        };
        reporter.report(&listener, event.to_string());
    }));
    let summary = interrupt.beside(py, || mkp_rl::train::train(&config, &run))?;
    interrupt.finish(py, summary.map(|summary| json!(summary).to_string()).map_err(of_training))
}

fn of_training(error: TrainError) -> PyErr {
    match error {
        TrainError::Model(error) => of_model(error),
        TrainError::Io { ref cause, .. } => of_file(cause.kind(), &error),
        TrainError::Exists(_) => of_file(std::io::ErrorKind::AlreadyExists, error),
        TrainError::Config(_) | TrainError::Instances(_) | TrainError::Device(_) => invalid(error),
        _ => failed(error),
    }
}
