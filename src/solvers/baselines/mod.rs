//! The heuristics and metaheuristics of the papers.

mod assignment;
mod greedy;
mod run;

pub use assignment::{Random, Sampling};
pub use greedy::Greedy;
