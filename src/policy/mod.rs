//! Trained networks, their files, and the solver that decodes them into packings.
//!
//! Inference needs no Burn: it runs on a small kernel of its own, which tests hold to Burn's
//! outputs.
//!
//! ```
//! use mkp_rl::policy::{Decoding, Policy};
//! use mkp_rl::problem::Instance;
//! use mkp_rl::solvers::{Options, solve};
//!
//! let instance = Instance::new(vec![3, 3, 7, 5], vec![9, 7, 6, 1], vec![10, 7])?;
//! let policy = Policy::shipped().with_decoding(Decoding::Beam);
//! assert_eq!(solve(&policy, &instance, &Options::default())?.profit, 15);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod architecture;
pub(crate) mod batch;
pub(crate) mod configs;
mod decode;
mod dense;
mod device;
pub(crate) mod file;
pub(crate) mod forward;
pub(crate) mod model;
#[cfg(feature = "train")]
pub(crate) mod network;
mod onnx;

pub use decode::{Decoding, Policy};
pub use device::{Device, DeviceError};
pub use file::ModelError;
pub use model::Model;
