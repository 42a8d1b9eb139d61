//! A summary as tables of text, for the terminal and the report alike.

use itertools::Itertools;
use serde::Serialize;

use super::stats::Test;
use super::summary::{Scope, Summary};

/// Rows of cells under a header.
#[derive(Serialize)]
pub(crate) struct Table {
    pub header: Vec<String>,
    /// How many columns, from the left, hold names. The others hold numbers.
    pub name_columns: usize,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    /// The rows of each scope, the first of them with the scope's name.
    fn of<'a>(
        header: &[&str],
        scopes: impl IntoIterator<Item = &'a Scope>,
        rows: impl Fn(&Scope) -> Vec<Vec<String>>,
    ) -> Self {
        let header = ["group"].iter().chain(header).map(|title| title.to_string()).collect_vec();
        let rows = scopes.into_iter().flat_map(|scope| {
            let names = [scope.name.clone()].into_iter().chain(std::iter::repeat(String::new()));
            names.zip(rows(scope)).map(|(name, row)| {
                [name].into_iter().chain(row).pad_using(header.len(), |_| String::new()).collect()
            })
        });
        Self { rows: rows.collect(), name_columns: 2, header }
    }
}

/// The measures of Sur et al. for each solver, under those of the yardstick.
pub(crate) fn measures<'a>(scopes: impl IntoIterator<Item = &'a Scope>) -> Table {
    let header = ["solver", "instances", "profit", "ratio", "closeness %", "optimal %", "time"];
    Table::of(&header, scopes, |scope| {
        let reference = &scope.reference;
        let label = match scope.instances - reference.proven {
            0 => "(optimum)".into(),
            open => format!("(best found: {open} unproven, {}% to bound)", fine(reference.gap)),
        };
        let mut rows = vec![vec![
            label,
            scope.instances.to_string(),
            format!("{:.3}", reference.profit),
            format!("{:.4}", reference.profit_ratio),
            String::new(),
            String::new(),
            reference.seconds.map(duration).unwrap_or_default(),
        ]];
        for row in &scope.solvers {
            let mut cells = vec![row.solver.clone(), row.instances.to_string()];
            match &row.measures {
                Some(measures) => cells.extend([
                    format!("{:.3}", measures.profit.mean),
                    format!("{:.4}", measures.profit_ratio),
                    percent(measures.closeness.mean, 3),
                    percent(100.0 * measures.optimal_share, 1),
                    duration(measures.seconds),
                ]),
                None => cells.push("n/a".into()),
            }
            rows.push(cells);
        }
        rows
    })
}

/// How profit varies from run to run, and what the packings are like.
pub(crate) fn runs<'a>(scopes: impl IntoIterator<Item = &'a Scope> + Clone) -> Table {
    let rows = scopes.clone().into_iter().flat_map(|scope| &scope.solvers);
    let used = rows.filter_map(|row| row.measures.as_ref()).flat_map(|one| one.usage.keys());
    let resources = used.unique().collect_vec();
    let titles = resources.iter().map(|name| format!("{name} use %")).collect_vec();
    let mut header = vec!["solver", "runs", "best", "mean", "deviation", "quartiles"];
    header.extend(["95% interval", "items", "violations", "Jaccard"]);
    header.extend(titles.iter().map(String::as_str));
    Table::of(&header, scopes, |scope| {
        let rows = scope.solvers.iter().filter_map(|row| {
            let measures = row.measures.as_ref()?;
            let (runs, number) = (measures.runs, |value: f64| format!("{value:.3}"));
            let mut cells = vec![
                row.solver.clone(),
                runs.count.to_string(),
                number(runs.max),
                number(runs.mean),
                or_dash(runs.deviation.map(number)),
                runs.quartiles.map(number).join(" "),
                or_dash(runs.interval.map(|ends| ends.map(number).join(" to "))),
                format!("{:.1}", measures.items),
                measures.violations.to_string(),
                or_dash(measures.similarity.map(number)),
            ];
            let shares = resources.iter().map(|&name| measures.usage.get(name));
            cells.extend(shares.map(|share| or_dash(share.map(|one| percent(100.0 * one, 1)))));
            Some(cells)
        });
        rows.collect()
    })
}

/// The tests on closeness between every two solvers, with adjusted p-values.
pub(crate) fn comparisons<'a>(scopes: impl IntoIterator<Item = &'a Scope>) -> Table {
    let mut header = vec!["pair", "difference", "Cohen's d", "Welch t", "p"];
    header.extend(["Mann-Whitney U", "p", "paired t p", "Wilcoxon p"]);
    let p = |test: Option<Test>| or_dash(test.map(|test| p_value(test.p_adjusted)));
    Table::of(&header, scopes, |scope| {
        let rows = scope.comparisons.iter().map(|pair| {
            vec![
                format!("{} vs {}", pair.first, pair.second),
                format!("{:+.3}", pair.difference),
                or_dash(pair.cohens_d.map(|d| format!("{d:.2}"))),
                or_dash(pair.welch.map(|test| format!("{:.2}", test.statistic))),
                p(pair.welch),
                or_dash(pair.mann_whitney.map(|test| test.statistic.to_string())),
                p(pair.mann_whitney),
                p(pair.paired_t),
                p(pair.wilcoxon),
            ]
        });
        rows.collect()
    })
}

/// What a reader of the tables must know besides.
pub(crate) fn notes(summary: &Summary) -> Vec<String> {
    let Scope { instances, reference, solvers, .. } = &summary.overall;
    let mut notes = Vec::new();
    if reference.proven < *instances {
        notes.push(format!(
            "The optimum is not proven on {} of {instances} instances. There, closeness is to the \
             best profit found or known, and no packing counts as optimal.",
            instances - reference.proven,
        ));
    }
    for row in solvers {
        if let Some(reason) = &row.unsupported {
            let (solver, skipped) = (&row.solver, instances - row.instances);
            notes.push(format!(
                "{solver} is not applicable to {skipped} of {instances} instances: it {reason}."
            ));
        }
    }
    notes
}

fn or_dash(cell: Option<String>) -> String {
    cell.unwrap_or_else(|| "-".into())
}

/// A percentage that reads as 100 only if it is.
pub(crate) fn percent(value: f64, decimals: usize) -> String {
    let ceiling = if value < 100.0 { 100.0 - 0.1_f64.powi(decimals as i32) } else { value };
    format!("{:.decimals$}", value.min(ceiling))
}

/// A small number that reads as 0 only if it is.
fn fine(value: f64) -> String {
    if value > 0.0 && value < 0.001 { format!("{value:.0e}") } else { format!("{value:.3}") }
}

pub(crate) fn p_value(p: f64) -> String {
    match p {
        ..1e-99 => "<1e-99".into(),
        _ => fine(p),
    }
}

/// Seconds in the unit that suits them.
pub(crate) fn duration(seconds: f64) -> String {
    match seconds {
        ..1e-3 => format!("{:.1} µs", seconds * 1e6),
        ..1.0 => format!("{:.1} ms", seconds * 1e3),
        _ => format!("{seconds:.2} s"),
    }
}
