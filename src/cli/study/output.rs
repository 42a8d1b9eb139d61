//! Where the results of `mkp eval` and `mkp sweep` go.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use comfy_table::{CellAlignment, presets};

use crate::cli::terminal;
use crate::eval::tables::{self, Table};
use crate::eval::{Records, Summary, csv};
use crate::formats::printable;
use crate::{atomic_file, report};

/// The most flags that are shown as text.
const SHOWN_FLAGS: usize = 20;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(super) struct OutputArgs {
    /// Print everything as one line of JSON
    #[arg(long)]
    json: bool,
    /// Print the means of families and of all instances, without each group
    #[arg(long, conflicts_with = "json")]
    brief: bool,
    /// Print the significance tests even for a single run
    #[arg(long, conflicts_with = "json")]
    tests: bool,
    /// Write one self-contained page of tables and charts
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
    /// Write one row per group and solver
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write one row per run
    #[arg(long, value_name = "FILE")]
    csv_runs: Option<PathBuf>,
    /// Write one row per group and pair of solvers
    #[arg(long, value_name = "FILE")]
    csv_tests: Option<PathBuf>,
}

impl OutputArgs {
    /// Refuses a path that cannot take a file, before hours are spent on what goes in it.
    pub fn check_paths(&self) -> Result<()> {
        let paths = [&self.report, &self.csv, &self.csv_runs, &self.csv_tests];
        paths.into_iter().flatten().try_for_each(|path| check_path(path))
    }

    /// Writes the files and prints the results. A failure of one does not cost the other.
    pub fn deliver(&self, title: &str, records: &Records, summary: &Summary) -> Result<()> {
        let saved = [
            save(&self.report, || Ok(report::evaluation(title, records, summary)?.into_bytes())),
            save(&self.csv, || Ok(csv::measures(summary)?)),
            save(&self.csv_runs, || Ok(csv::runs(records, summary)?)),
            save(&self.csv_tests, || Ok(csv::comparisons(summary)?)),
        ];
        let printed = self.print(summary);
        if !summary.flags.is_empty() {
            let count = summary.flags.len();
            terminal::warn(format_args!("warning: results are flagged, {count} in all"));
        }
        saved.into_iter().chain([printed]).collect()
    }

    fn print(&self, summary: &Summary) -> Result<()> {
        let mut out = io::stdout().lock();
        if self.json {
            return Ok(writeln!(out, "{}", serde_json::to_string(summary)?)?);
        }
        let groups = if self.brief && summary.groups.len() > 1 { &[][..] } else { &summary.groups };
        let scopes = groups.iter().chain(summary.totals());
        writeln!(out, "{}", markdown(&tables::measures(scopes.clone())))?;
        if summary.has_repeats() {
            writeln!(out, "\nProfit by run:\n\n{}", markdown(&tables::runs(scopes.clone())))?;
        }
        let tests = tables::comparisons(scopes);
        if (self.tests || summary.has_repeats()) && !tests.rows.is_empty() {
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

fn check_path(path: &Path) -> Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let shown = path.display();
    ensure!(folder.is_none_or(Path::is_dir), "cannot write {shown}: its folder does not exist");
    ensure!(!path.is_dir(), "cannot write {shown}: it is a folder; name a file");
    Ok(())
}

/// Writes the content, if there is a path for it.
pub(super) fn save(path: &Option<PathBuf>, content: impl Fn() -> Result<Vec<u8>>) -> Result<()> {
    path.as_ref().map_or(Ok(()), |path| write(path, &content()?))
}

pub(super) fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    atomic_file::write(path, bytes).with_context(|| format!("cannot write {}", path.display()))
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
