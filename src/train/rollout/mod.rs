//! The steps that A3C and PPO share: playing, advantages, and the gradient of the loss.

mod actor;
pub mod advantage;
mod learner;
mod loss;

#[cfg(test)]
mod tests;

pub use actor::{Actor, MAX_UPDATE_FLOATS};
pub use learner::Learner;
