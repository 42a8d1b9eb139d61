//! The decision process of Sur et al. (2022): pick an item, and it goes into the target knapsack.
//!
//! Any agent can drive it. This one always takes the most efficient item that fits:
//!
//! ```
//! use mkp_rl::env::{Env, Rules};
//! use mkp_rl::problem::{Instance, check};
//!
//! let instance = Instance::new(vec![3, 3, 7, 5], vec![9, 7, 6, 1], vec![10, 7])?;
//! let mut env = Env::new(&instance, Rules::default());
//! while !env.is_done() {
//!     assert_eq!(env.state(4).len(), 2 * 4 + 2 + 3);
//!     let action = env.mask(4).iter().position(|&allowed| allowed).unwrap_or(0);
//!     assert!(env.step(action).reward > 0.0);
//! }
//! assert_eq!(check(&instance, &env.solution())?, env.profit());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`ObservedEnv`] adds observations of a fixed shape, among them the shipped policies' features.

mod best_fit;
pub(crate) mod duals;
mod episode;
mod error;
pub(crate) mod features;
mod items;
mod knapsacks;
mod observed;
mod prices;
mod relaxation;
mod rules;
mod sizes;
mod state;
mod view;

pub use episode::{Effect, Env, Step};
pub use error::EnvError;
pub use observed::ObservedEnv;
pub use rules::{Placement, Reward, Rules};
pub use view::{View, ViewError};
