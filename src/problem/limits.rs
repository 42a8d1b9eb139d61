//! The largest instances and files that are accepted.

/// The most items in an instance.
pub const MAX_ITEMS: usize = 5_000_000;
/// The most knapsacks in an instance.
pub const MAX_KNAPSACKS: usize = 1_000_000;
/// The most resources in an instance.
pub const MAX_RESOURCES: usize = 128;
/// The largest sum of all profits, and of one resource's weights or capacities, in scaled units.
/// Four such sums can be added without overflow.
pub const MAX_TOTAL: i64 = 2_000_000_000_000_000_000;
/// The largest file of instances or packings, in bytes.
pub const MAX_FILE_BYTES: u64 = 512 << 20;
/// The most rows in a table: one per item, and some for titles and totals.
pub const MAX_ROWS: usize = MAX_ITEMS + 1_000;
/// The most columns in a table, as in Excel.
pub const MAX_COLUMNS: usize = 16_384;
/// The most cells in a table that are not blank.
pub const MAX_CELLS: usize = 50_000_000;
/// The most instances in one file.
pub const MAX_FILE_INSTANCES: usize = 1_000_000;
/// The most knapsacks in all instances of one file, where a short list may stand for many.
pub const MAX_FILE_KNAPSACKS: usize = 20_000_000;
