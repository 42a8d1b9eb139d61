//! Trained models.

use std::path::PathBuf;

use mkp_rl::online::Online;
use mkp_rl::policy;
use mkp_rl::problem::Objective;
use pyo3::prelude::*;

use crate::error::of_model;
use crate::interrupt::detached;

#[pyclass(frozen, eq, from_py_object, module = "mkp_rl._native")]
#[derive(Clone, PartialEq)]
pub struct Model(pub policy::Model);

#[pymethods]
impl Model {
    #[new]
    fn new(py: Python, content: &[u8]) -> PyResult<Self> {
        detached(py, || policy::Model::from_bytes(content))?.map(Self).map_err(of_model)
    }

    fn __getnewargs__(&self) -> (Vec<u8>,) {
        (self.0.to_bytes(),)
    }

    #[staticmethod]
    fn load(py: Python, path: PathBuf) -> PyResult<Self> {
        detached(py, || policy::Model::load(path))?.map(Self).map_err(of_model)
    }

    #[staticmethod]
    fn shipped(resources: usize) -> Self {
        Self(policy::Model::embedded(resources))
    }

    #[staticmethod]
    fn shipped_online(resources: usize, minimizes: bool) -> Self {
        let objective = if minimizes { Objective::Knapsacks } else { Objective::Profit };
        Self(Online::shipped_model(objective, resources))
    }

    fn export(&self, py: Python, path: PathBuf) -> PyResult<()> {
        detached(py, || self.0.export(path))?.map_err(of_model)
    }

    #[getter]
    fn config(&self) -> &str {
        self.0.training_config()
    }

    #[getter]
    fn task(&self) -> Option<&str> {
        self.0.task()
    }

    /// The shape of the network's input.
    #[getter]
    fn shape(&self) -> Vec<usize> {
        self.0.view().shape()
    }
}
