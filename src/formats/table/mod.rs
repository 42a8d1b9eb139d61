//! Tables of items and of knapsacks, from delimited text, workbooks and JSON records.
//!
//! Each source becomes a [`Sheet`] of text cells. A [`Table`] is a sheet whose header row has been
//! found. `columns` and `knapsacks` give its columns their roles, `limits` matches the two tables,
//! and `doubts` speaks up for the columns that are left over.

mod body;
mod columns;
mod delimited;
mod doubts;
mod given;
mod header;
mod heading;
mod hint;
mod items;
mod knapsacks;
mod labels;
mod limits;
mod numbers;
mod pieces;
mod records;
mod rules;
mod sample;
mod shared_sheet;
mod sheet;
mod sheets;
mod sums;
mod totals;
mod unit_column;
mod vocabulary;
mod weight;
mod words;
mod workbook;

pub(super) use delimited::parse as parse_delimited;
pub(super) use given::{Capacities, with_given};
pub(super) use header::{Table, fault_at};
pub(super) use hint::{Hint, column_named, hint, is_attribute, names_items};
pub(super) use items::read as read_items;
pub(super) use sheet::{Cell, Content, Sheet, clean};
pub(super) use sheets::{Holds, distinctive_words, names_knapsacks};
pub(super) use words::singular;
pub(super) use workbook::{is_workbook, parse as parse_workbook};
