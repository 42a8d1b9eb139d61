//! The solvers of Buayen and Werapun (2022), which fill one knapsack after another.

mod dense;
mod dpt;
mod driver;
mod filtering;
mod mgh;
mod multi_dpt;
mod optimum;
mod orders;
mod packer;

pub use dpt::Dpt;
pub use filtering::{Filter, Filtering};
pub use mgh::Mgh;
pub use multi_dpt::MultiDpt;
pub use optimum::DpMethod;
pub use orders::Orders;
pub use packer::Tracking;
