//! Linear programs: the simplex method, and prices on the resources.

pub(crate) mod prices;
mod simplex;

pub(crate) use simplex::{Entry, Simplex};
