//! Online packing: items arrive one by one, and each is placed or refused before the next is seen.
//!
//! A decision uses the knapsacks, the objective, the items so far, any [`History`] of earlier
//! streams, and the number of arrivals if that is given. Nothing else reaches it.
//!
//! ```
//! use mkp_rl::online::{Arrival, Knapsacks, Online, Placer};
//!
//! let hosts: Knapsacks = "2x32:128".parse()?;
//! let mut placer = Placer::new(&hosts, &Online::policy(), None)?;
//! let web = Arrival::new([20, 64]).with_profit(850).with_name("web");
//! assert_eq!(placer.place(&web)?, Some(0));
//! assert_eq!(placer.place(&Arrival::new([16, 16]))?, Some(1));
//! assert_eq!(placer.place(&Arrival::new([24, 32]))?, None);
//! placer.release("web")?;
//! assert_eq!(placer.place(&Arrival::new([24, 32]))?, Some(0));
//! # Ok::<(), mkp_rl::online::OnlineError>(())
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | Answer arrivals as they come | [`Placer`] |
//! | Run a whole stream, or evaluate against hindsight | [`Online`], which is a [solver](crate::solvers::Solver) |
//! | Drive the process with your own agent | [`OnlineEnv`] |

mod arrival;
mod env;
pub(crate) mod episode;
mod error;
pub(crate) mod features;
mod forecast;
mod hindsight;
mod history;
mod item;
mod knapsacks;
mod placer;
mod rooms;
pub(crate) mod rules;
mod state;
mod strategy;
mod stream;

pub use arrival::{Amount, Arrival};
pub use env::OnlineEnv;
pub use error::OnlineError;
pub use history::History;
pub use knapsacks::Knapsacks;
pub use placer::Placer;
pub use strategy::Online;
pub(crate) use stream::admit;
