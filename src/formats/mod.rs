//! Files to instances, and solutions to files.
//!
//! The format is detected from the content. [`read`] takes a file or a folder, and a [`Reader`]
//! supplies what a file leaves open, such as the capacities for a table of items.
//!
//! ```
//! use mkp_rl::formats::{Reader, to_json};
//!
//! let json = r#"{"profits":[1,1],"weights":[0.1,0.2],"capacities":[0.3]}"#;
//! let instances = Reader::default().parse(json.as_bytes())?;
//! assert_eq!(instances[0].weights(), [1, 2]);
//! assert_eq!(to_json(&instances[0]), json);
//! # Ok::<(), mkp_rl::formats::ReadError>(())
//! ```

mod capacities;
mod decimal;
mod draft;
mod error;
mod folder;
mod format;
mod json;
mod layouts;
mod names;
mod packing;
mod reader;
mod scaling;
mod source;
mod table;
mod write;

use capacities::{Capacities, Knapsacks};
pub(crate) use draft::Objective;
pub use error::ReadError;
pub(crate) use folder::files_under;
pub use format::Format;
pub(crate) use names::{printable, text_cell};
pub(crate) use packing::{Claim, instance_labels, knapsack_labels, read_packings};
pub use reader::{Reader, read};
pub(crate) use source::read_text;
pub(crate) use table::{DecimalMark, TableSettings};
pub(crate) use write::Amount;
pub use write::to_json;

/// What the user should know about how a file was read, one line each.
pub(crate) type Notes = Vec<String>;

/// The result of a parser. The error is the cause, to which [`ReadError`] adds the file.
type Parsed<T> = Result<T, String>;
