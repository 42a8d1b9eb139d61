//! The threads of a run, and the one model and optimizer that they share.

pub mod optimizer;
mod parameters;
mod shared;
mod state;
mod supervisor;
mod tally;
mod worker;

pub use shared::{Local, Shared};
pub use state::{Counters, Cursor, Replay, State};
pub use supervisor::Supervisor;
pub use tally::{Mean, Tally};
pub use worker::{Team, Worker};
