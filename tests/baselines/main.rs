//! The papers' solvers, and the generators of their instances.

#[path = "../common/mod.rs"]
mod common;

mod budgets;
mod generators;
mod parameters;
mod properties;
mod public_data;
mod quality;
mod support;
mod worked_examples;
