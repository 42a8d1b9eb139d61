//! The table that `mkp solve --stats` prints.

use comfy_table::{CellAlignment, Table, presets};
use itertools::Itertools;

use crate::solvers::SearchStatistics;
use crate::text::duration;

/// A row for each search, which says last whether it found the final packing or bound.
pub(super) fn table(searches: &[SearchStatistics]) -> String {
    let mut table = Table::new();
    table.load_style(presets::NOTHING);
    table.set_header(["Search", "Time", "Iterations", "Improvements", "Bound moves", "Final"]);
    for search in searches {
        let finals = [("packing", search.final_packing), ("bound", search.final_bound)];
        table.add_row([
            search.name.clone(),
            duration(search.seconds),
            format!("{:.1}", search.iterations),
            search.improvements.to_string(),
            search.bound_moves.to_string(),
            finals.iter().filter(|entry| entry.1).map(|entry| entry.0).join(", "),
        ]);
    }
    let numbers = table.column_iter_mut().skip(1).take(4);
    numbers.for_each(|column| column.set_cell_alignment(CellAlignment::Right));
    table.trim_fmt()
}
