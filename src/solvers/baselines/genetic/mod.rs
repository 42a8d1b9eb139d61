//! The genetic algorithms that Fukunaga (2008) compares, and his random baseline.

mod dominance;
mod gga;
mod groups;
mod ugga;
mod undominated;
mod wcga;

pub use gga::{Gga, Hgga};
pub use ugga::{RandomUndominated, Ugga};
pub use wcga::Wcga;
