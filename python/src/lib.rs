//! The native module of the Python package `mkp_rl`.

#[pyo3::pymodule]
mod _native {}
