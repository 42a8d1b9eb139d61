//! The library's errors as Python's exceptions: `ValueError` for bad input, `OSError` for files,
//! and `RuntimeError` for a failure of ours.

use std::fmt::Display;
use std::io;

use mkp_rl::formats::ReadError;
use mkp_rl::policy::ModelError;
use mkp_rl::solvers::SolveError;
use pyo3::exceptions::{PyRuntimeError, PyTypeError, PyValueError};
use pyo3::{PyErr, PyResult};
use serde::de::DeserializeOwned;

pub fn invalid(error: impl Display) -> PyErr {
    PyValueError::new_err(error.to_string())
}

pub fn failed(error: impl Display) -> PyErr {
    PyRuntimeError::new_err(error.to_string())
}

/// The subclass of `OSError` for this kind.
pub fn of_file(kind: io::ErrorKind, error: impl Display) -> PyErr {
    io::Error::new(kind, error.to_string()).into()
}

pub fn of_reading(error: ReadError) -> PyErr {
    match &error {
        ReadError::Io { cause, .. } => of_file(cause.kind(), &error),
        ReadError::Invalid { origin, cause } if origin == "input" => invalid(cause),
        _ => invalid(error),
    }
}

pub fn of_model(error: ModelError) -> PyErr {
    match &error {
        ModelError::Read { cause, .. } | ModelError::Write { cause, .. } => {
            of_file(cause.kind(), &error)
        }
        _ => invalid(error),
    }
}

pub fn of_solving(error: SolveError) -> PyErr {
    match error {
        SolveError::Unsupported { .. } | SolveError::Parameter { .. } => invalid(error),
        _ => failed(error),
    }
}

/// Reads keyword arguments from JSON. An unknown one is a `TypeError` in Python's own words, which
/// libraries such as TorchRL look for before they try again without it.
pub fn keywords<T: DeserializeOwned>(json: &str) -> PyResult<T> {
    let value: serde_json::Value = serde_json::from_str(json).map_err(invalid)?;
    serde_path_to_error::deserialize(value).map_err(|error| {
        let cause = error.inner().to_string();
        match cause.strip_prefix("unknown field") {
            Some(rest) => PyTypeError::new_err(format!(
                "got an unexpected keyword argument{}",
                rest.replace('`', "'")
            )),
            None if cause.starts_with("invalid type") => PyTypeError::new_err(error.to_string()),
            None => invalid(error),
        }
    })
}
