//! A summary as Markdown.

use std::fmt;

use comfy_table::{CellAlignment, presets};

use super::{Summary, tables};
use crate::formats::printable;
use crate::text::{Table, capitalized};

/// The most flags that are shown as text.
const SHOWN_FLAGS: usize = 20;

/// How much the tables show. By default, every group, and the tests if runs were repeated.
#[derive(Clone, Copy, Debug, Default)]
pub struct Detail {
    brief: bool,
    tests: bool,
}

impl Detail {
    /// Whether to show only the means of families and of all instances.
    #[must_use]
    pub fn brief(self, brief: bool) -> Self {
        Self { brief, ..self }
    }

    /// Whether to show the significance tests even for a single run.
    #[must_use]
    pub fn with_tests(self, tests: bool) -> Self {
        Self { tests, ..self }
    }
}

pub(super) struct Markdown<'a>(pub &'a Summary, pub Detail);

impl fmt::Display for Markdown<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self(summary, detail) = self;
        let groups =
            if detail.brief && summary.groups.len() > 1 { &[][..] } else { &summary.groups };
        let scopes = groups.iter().chain(summary.totals());
        writeln!(out, "{}", markdown(&tables::measures(summary, scopes.clone())))?;
        if summary.has_repeats() {
            let value = capitalized(summary.overall.value_name());
            writeln!(out, "\n{value} by run:\n\n{}", markdown(&tables::runs(scopes.clone())))?;
        }
        let tests = tables::comparisons(scopes);
        if (detail.tests || summary.has_repeats()) && !tests.rows.is_empty() {
            let title = "Tests on closeness, with Bonferroni's correction:";
            writeln!(out, "\n{title}\n\n{}", markdown(&tests))?;
        }
        for note in tables::notes(summary) {
            writeln!(out, "\n{}", printable(&note))?;
        }
        if !summary.flags.is_empty() {
            writeln!(out, "\nFlagged:\n")?;
        }
        for flag in summary.flags.iter().take(SHOWN_FLAGS) {
            writeln!(out, "- {}", printable(&flag.to_string()))?;
        }
        if let more @ 1.. = summary.flags.len().saturating_sub(SHOWN_FLAGS) {
            writeln!(out, "- and {more} more, which --json lists")?;
        }
        Ok(())
    }
}

fn markdown(table: &Table) -> String {
    let cells = |row: &Vec<String>| -> Vec<String> {
        row.iter().map(|cell| printable(cell).replace('|', "\\|")).collect()
    };
    let mut text = comfy_table::Table::new();
    text.load_style(presets::ASCII_MARKDOWN).set_header(cells(&table.header));
    text.add_rows(table.rows.iter().map(cells));
    for column in text.column_iter_mut().skip(table.name_columns) {
        column.set_cell_alignment(CellAlignment::Right);
    }
    text.to_string()
}
