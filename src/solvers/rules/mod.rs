//! Rules, and the fewest or cheapest knapsacks.
//!
//! Every instance that is not plain becomes a [`model::RuleModel`]. First fit and quick bounds
//! start the [`incumbent`], and then the [`portfolio`] lets these searches take turns:
//!
//! | Search | For | Gives |
//! | --- | --- | --- |
//! | [`tree`] | Any objective | Packings, bounds and proofs, by branch and price |
//! | [`fleet`], with [`deal`] | The cheapest mix of kinds | A bound and packings |
//! | [`shrinking`], with [`overload`] | A first packing; fewer or cheaper knapsacks | Packings |
//! | [`emptying`] | Fewer knapsacks, where each group has few to choose from | Packings |
//! | [`completion`] | Knapsacks without waste, with one resource | Packings |
//! | [`filling`], [`sampled_fit`], [`closing`] | Few knapsacks for very many items | Packings |
//! | [`rounding`], with [`rearrangement`] | The same, with many distinct weights | A packing and a bound |
//! | [`anneal`], with [`moves`] | Profit | Packings |
//! | [`translation`], with [`plain_instance`] | Profit | What the solver for plain instances finds and proves |

mod anneal;
mod bin;
mod bounds;
#[cfg(test)]
#[path = "../../../tests/rules/brute_force.rs"]
mod brute_force;
mod causes;
mod closing;
mod completion;
mod construct;
mod deal;
mod emptying;
mod filling;
mod first_fit;
mod fleet;
mod groups;
mod incumbent;
mod kinds;
mod model;
mod moves;
mod overload;
mod penalties;
mod plain_instance;
mod pool;
mod portfolio;
mod rearrangement;
mod rounding;
mod sampled_fit;
mod shrinking;
mod stock;
#[cfg(test)]
mod tests;
mod tidy;
mod translation;
mod tree;

pub(crate) use construct::construct;
pub(super) use groups::Group;
pub(crate) use portfolio::optimize;
pub(crate) use tidy::tidy;
