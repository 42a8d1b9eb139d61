//! Where the answers of `mkp solve` go.

use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::{Result, bail};
use itertools::Itertools;

use super::statistics;
use crate::answer::{self, Answer};
use crate::cli::destination::{self, Destination};
use crate::cli::terminal;
use crate::formats::{DecimalMark, Dialect};
use crate::report;

#[derive(clap::Args)]
pub(super) struct OutputArgs {
    /// Print one line of JSON per instance
    #[arg(long)]
    json: bool,
    /// Also print the work, the improvements and the moves of the bound of each search in `auto`
    /// or `exact`
    #[arg(long)]
    pub stats: bool,
    /// Also write the packing: a row per item as .csv or .tsv, lines of .json, or CSV on standard
    /// output for -
    #[arg(long, short, value_name = "FILE")]
    out: Option<Destination>,
    /// Also write a page that shows how each knapsack is filled
    #[arg(long, value_name = "FILE.html")]
    report: Option<Destination>,
}

impl OutputArgs {
    fn destinations(&self) -> Vec<&Destination> {
        self.out.iter().chain(&self.report).collect()
    }

    /// Whether the answers are needed again after they are printed.
    pub fn saves(&self) -> bool {
        self.out.is_some() || self.report.is_some()
    }

    /// Refuses, before any time goes into solving, what cannot be written or would cost an input.
    pub fn check(&self, inputs: &[&Path]) -> Result<()> {
        if let Some("xlsx" | "xls" | "ods") =
            self.out.as_ref().map(Destination::extension).as_deref()
        {
            bail!("--out writes .csv, .tsv or .json; spreadsheets open .csv");
        }
        destination::check(&self.destinations(), inputs, self.json)
    }

    pub fn print(&self, answer: &Answer, is_first: bool) -> Result<()> {
        let mut out = BufWriter::new(destination::console(&self.destinations()));
        match self.json {
            true => writeln!(out, "{}", answer.to_json())?,
            false => write!(out, "{}{answer}", if is_first { "" } else { "\n" })?,
        }
        let searches = answer.outcome().map_or(&[][..], |outcome| &outcome.statistics);
        if !self.json && !searches.is_empty() {
            writeln!(out, "\n{}", statistics::table(searches))?;
        }
        Ok(out.flush()?)
    }

    /// Writes the files, a table in the input's dialect. A failure of one does not cost the other.
    pub fn save(&self, answers: &[Answer], dialect: Dialect) -> Result<()> {
        if answers.is_empty() {
            return Ok(());
        }
        let packing = self.out.as_ref().map(|out| save_packing(out, answers, dialect));
        let page = self.report.as_ref().map(|page| page.write(&report::packings(answers)?));
        destination::first_failure(packing.into_iter().chain(page))
    }
}

fn save_packing(out: &Destination, answers: &[Answer], dialect: Dialect) -> Result<()> {
    match out.extension().as_str() {
        "json" | "jsonl" => out.write(&answers.iter().map(|one| one.to_json() + "\n").join("")),
        _ if answers.iter().all(|answer| answer.outcome().is_none()) => {
            terminal::warn(format_args!(
                "there is no packing to write to {}",
                out.path().display()
            ));
            Ok(())
        }
        "tsv" => out.write(&answer::to_csv(answers, Dialect { delimiter: b'\t', ..dialect })),
        _ => out.write(&answer::to_csv(
            answers,
            Dialect { delimiter: csv_delimiter(dialect), ..dialect },
        )),
    }
}

/// Spreadsheet programs split a .csv at semicolons where decimals have commas, and else at commas.
fn csv_delimiter(input: Dialect) -> u8 {
    match (input.delimiter, input.decimal_mark) {
        (own @ (b',' | b';'), _) => own,
        (_, DecimalMark::Comma) => b';',
        (_, DecimalMark::Point) => b',',
    }
}
