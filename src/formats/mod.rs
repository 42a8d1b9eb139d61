//! Files to instances, and solutions to files.
//!
//! The format is detected from the content. [`read`] takes a file or a folder, and a [`Reader`]
//! takes [`ReadSettings`] for what a file leaves open, such as the capacities for a table of items.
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
mod classes;
mod content;
pub(crate) mod decimal;
mod dialect;
mod draft;
mod error;
mod floats;
mod folder;
mod format;
mod input;
mod json;
mod layouts;
mod names;
mod notes;
mod packing;
mod pairs;
mod profits;
mod reader;
mod resources;
mod scaling;
mod serving;
mod settings;
mod source;
mod supply;
mod table;
pub(crate) mod units;
mod write;

use capacities::Knapsacks;
pub use dialect::{DecimalMark, Dialect};
pub use error::ReadError;
pub use floats::from_floats;
pub(crate) use folder::files_under;
pub use format::Format;
pub use input::Input;
pub(crate) use names::{printable, text_cell};
use notes::Notes;
pub(crate) use packing::{Claim, instance_labels, knapsack_labels, read_packings};
pub use reader::{Reader, read};
pub(crate) use serving::{AmountReader, list_knapsacks};
pub use settings::{ReadSettings, Worth};
pub(crate) use source::read_text;
pub(crate) use write::Amount;
pub use write::to_json;

/// The result of a parser. The error is the cause, to which [`ReadError`] adds the file.
type Parsed<T> = Result<T, String>;

/// Refuses a count of items, knapsacks or resources that is past its limit.
fn within_limit(count: usize, limit: usize, what: &str) -> Parsed<usize> {
    if count > limit {
        return Err(format!("there are more {what} than the limit of {limit}"));
    }
    Ok(count)
}
