//! What `mkp solve` writes for other programs: JSON lines, a table or a page.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use serde::Serialize;

use crate::formats::{self, Amount};
use crate::problem::Instance;
use crate::solvers::Outcome;
use crate::{atomic_file, report};

#[derive(Serialize)]
struct Line<'a> {
    name: Option<&'a str>,
    solver: &'a str,
    profit: Amount,
    assignment: &'a [Option<usize>],
    upper_bound: Amount,
    optimal: bool,
    all_packed: bool,
    seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    iterations: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<&'a str>,
}

/// An outcome as a line of JSON, with its line break.
pub(super) fn json_line(instance: &Instance, solver: &str, outcome: &Outcome) -> Result<String> {
    let (scale, assignment) = (instance.profit_scale(), outcome.solution.assignment());
    let line = Line {
        name: instance.name(),
        solver,
        profit: Amount(outcome.profit, scale),
        assignment,
        upper_bound: Amount(outcome.upper_bound, scale),
        optimal: outcome.is_optimal(),
        all_packed: assignment.iter().all(Option::is_some),
        seconds: outcome.elapsed.as_secs_f64(),
        iterations: outcome.iterations,
        note: outcome.note.as_deref(),
    };
    Ok(serde_json::to_string(&line)? + "\n")
}

#[derive(clap::Args)]
pub(super) struct Files {
    /// Also write the packing to this file: a row per item as .csv or .tsv, or lines of .json
    #[arg(long, short, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Also write a page that shows how each knapsack is filled
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
}

impl Files {
    pub fn any(&self) -> bool {
        self.out.is_some() || self.report.is_some()
    }

    /// Refuses, before any time goes into solving, what cannot be written or would cost an input.
    pub fn validate(&self, inputs: &[&Path]) -> Result<()> {
        if let Some("xlsx" | "xls" | "ods") = self.out.as_deref().map(extension).as_deref() {
            bail!("--out writes .csv, .tsv or .json; spreadsheets open .csv");
        }
        ensure!(!self.any() || self.out != self.report, "--out and --report need different files");
        for path in self.out.iter().chain(&self.report) {
            ensure!(
                path.as_os_str() != "-",
                "give a file's name, or use --json for standard output"
            );
            ensure!(!path.is_dir(), "{} is a folder; give a file's name", path.display());
            if let Ok(real) = path.canonicalize() {
                let is_input =
                    |input: &&Path| input.canonicalize().is_ok_and(|input| input == real);
                ensure!(
                    !inputs.iter().any(is_input),
                    "{} is an input and would be overwritten; choose another name",
                    path.display()
                );
            } else {
                let folder = Path::new(".").join(path.parent().unwrap_or(path));
                tempfile::tempfile_in(folder).with_context(|| cannot_write(path))?;
            }
        }
        Ok(())
    }

    /// Writes the outcomes, which belong to the first of `instances`.
    pub fn write(&self, instances: &[Instance], solver: &str, outcomes: &[Outcome]) -> Result<()> {
        let solved: Vec<_> = instances.iter().zip(outcomes).collect();
        let Some((first, _)) = solved.first() else { return Ok(()) };
        if let Some(path) = &self.out {
            let solutions = outcomes.iter().map(|outcome| &outcome.solution);
            let bytes = match extension(path).as_str() {
                "json" | "jsonl" => {
                    let lines = solved.iter().map(|(i, outcome)| json_line(i, solver, outcome));
                    lines.collect::<Result<String>>()?.into_bytes()
                }
                "tsv" => formats::to_csv(instances, solutions, b'\t')?,
                _ => formats::to_csv(instances, solutions, b',')?,
            };
            atomic_file::write(path, &bytes).with_context(|| cannot_write(path))?;
        }
        if let Some(path) = &self.report {
            let title = first.name().filter(|_| solved.len() == 1).unwrap_or("Packings");
            let page = report::packings(title, solver, &solved)?;
            atomic_file::write(path, page.as_bytes()).with_context(|| cannot_write(path))?;
        }
        Ok(())
    }
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub(super) fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}
