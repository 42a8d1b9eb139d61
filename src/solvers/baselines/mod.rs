//! The heuristics and metaheuristics of the papers.

mod greedy;

pub use greedy::Greedy;
