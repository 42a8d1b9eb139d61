//! The native module of the Python package `mkp_rl`.
//!
//! It is private to that package, which checks the arguments and holds the documentation. Settings
//! and results cross as the JSON that the library already reads and writes.

mod environments;
mod episodes;
mod error;
mod evaluate;
mod floats;
mod generate;
mod instance;
mod interrupt;
mod model;
mod online;
mod process;
mod solve;
#[cfg(feature = "train")]
mod train;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[cfg(feature = "train")]
    #[pymodule_export]
    use crate::train::{built_in_config, full_config, train};
    #[pymodule_export]
    use crate::{
        environments::Environments,
        evaluate::{Results, evaluate},
        floats::from_floats,
        generate::generate,
        instance::{Instance, Reader},
        model::Model,
        online::{Placer, is_unlimited},
        solve::{Answer, solve, solvers},
    };

    #[pymodule_export]
    #[allow(non_upper_case_globals, reason = "Python's name")]
    const __version__: &str = env!("CARGO_PKG_VERSION");

    /// Runs `mkp` and returns its exit status. `program` is how it can start itself again.
    #[pyfunction]
    fn run_command(py: Python, program: Vec<OsString>, arguments: Vec<OsString>) -> PyResult<u8> {
        crate::interrupt::detached(py, || mkp_rl::cli::run(&program, arguments))
    }
}
