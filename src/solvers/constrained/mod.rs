//! Rules, and the fewest or cheapest knapsacks.
//!
//! Every instance that is not plain becomes a [`model::Model`]. First fit and quick bounds start
//! the [`incumbent`], and then the [`portfolio`] lets these searches take turns:
//!
//! | Search | For | Gives |
//! | --- | --- | --- |
//! | [`tree`] | Any objective | Packings, bounds and proofs, by branch and price |
//! | [`shrink`], with [`overload`] | A first packing; fewer or cheaper knapsacks | Packings |
//! | [`fill`], [`sampled_fit`], [`closing`] | Few knapsacks for very many items | Packings |
//! | [`rounding`], with [`rearrangement`] | The same, with many distinct weights | A packing and a bound |
//! | [`anneal`], with [`moves`] | Profit | Packings |
//! | [`delegate`], with [`translation`] | Profit | What the solver for plain instances finds and proves |

mod anneal;
mod bin;
mod bounds;
#[cfg(test)]
#[path = "../../../tests/rules/brute_force.rs"]
mod brute_force;
mod causes;
mod closing;
mod construct;
mod delegate;
mod fill;
mod first_fit;
mod groups;
mod incumbent;
mod model;
mod moves;
mod overload;
mod penalties;
mod pool;
mod portfolio;
mod rearrangement;
mod rounding;
mod sampled_fit;
mod schedule;
mod search;
mod shrink;
mod stock;
#[cfg(test)]
mod tests;
mod tidy;
mod translation;
mod tree;

pub(crate) use construct::construct;
pub(crate) use portfolio::optimize;
pub(crate) use tidy::tidy;
