//! Tables of items and of knapsacks, from delimited text and from workbooks.
//!
//! Both sources become a [`Sheet`] of text cells. A [`Table`] is a sheet whose header row has
//! been found, and `items` and `knapsacks` give its columns their meaning.

mod body;
mod delimited;
mod header;
mod heading;
mod items;
mod knapsacks;
mod numbers;
mod records;
mod sheet;
mod workbook;

pub(super) use delimited::parse as parse_delimited;
pub(super) use header::{Table, fault_at};
pub(super) use items::{Capacities, read as read_items};
pub(super) use knapsacks::read_for as read_knapsacks;
pub(super) use sheet::{Sheet, clean};
pub(super) use workbook::{is_workbook, parse as parse_workbook};
