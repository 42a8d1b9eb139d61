//! The heuristics and metaheuristics of the papers.

mod assignment;
mod evolution;
mod ffde;
mod genetic;
mod greedy;
mod mthm;
mod parameter;
mod rch;
mod run;
mod sequential;
mod sorting;
mod stock;

pub use assignment::{Ga, Pso, Random, Repair, Sa, Sampling};
pub use ffde::Ffde;
pub use genetic::{Gga, Hgga, RandomUndominated, Ugga, Wcga};
pub use greedy::Greedy;
pub use mthm::Mthm;
pub use rch::Rch;
pub use sequential::{DpMethod, Dpt, Filter, Filtering, Mgh, MultiDpt, Orders, Tracking};
pub use sorting::KnapsackOrder;
