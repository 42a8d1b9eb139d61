//! A summary as tables of text, for the terminal and the report alike.

use itertools::Itertools;

use super::stats::Test;
use super::summary::{Scope, Summary};
use crate::problem::Objective;
use crate::text::{Table, count, duration, percent};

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

/// The measures of Sur et al. for each solver, under those of the reference. The scopes are some
/// of the summary's.
pub(crate) fn measures<'a>(
    summary: &Summary,
    scopes: impl IntoIterator<Item = &'a Scope>,
) -> Table {
    let value = summary.overall.value_name();
    let mut header =
        vec!["solver", "instances", value, "ratio", "closeness %", "optimal %", "time"];
    // Where knapsacks are minimized, every packing has all the profit.
    let has_ratio = !summary.overall.objective.is_some_and(Objective::minimizes);
    header.retain(|&title| has_ratio || title != "ratio");
    Table::of(&header, scopes, |scope| {
        let amounts = |profit: f64, minimized: Option<f64>, ratio: f64| {
            let value = scope.objective.and_then(|objective| match objective.minimizes() {
                true => minimized,
                false => Some(profit).filter(|_| scope.measured() > 0),
            });
            let ratio = has_ratio.then(|| or_dash(value.map(|_| format!("{ratio:.4}"))));
            [or_dash(value.map(|value| format!("{value:.3}")))].into_iter().chain(ratio)
        };
        let reference = &scope.reference;
        let mut first = vec![reference_label(scope), scope.instances.to_string()];
        first.extend(amounts(reference.profit, reference.minimized, reference.profit_ratio));
        first.extend([
            String::new(),
            String::new(),
            reference.seconds.map(duration).unwrap_or_default(),
        ]);
        let mut rows = vec![first];
        for row in &scope.solvers {
            let mut cells = vec![row.solver.clone(), row.instances.to_string()];
            if let Some(measures) = &row.measures {
                let minimized = measures.minimized.map(|sample| sample.mean);
                cells.extend(amounts(measures.profit.mean, minimized, measures.profit_ratio));
                cells.extend([
                    percent(measures.closeness.mean, 3),
                    percent(100.0 * measures.optimal_share, 1),
                    duration(measures.seconds),
                ]);
            } else {
                cells.push("n/a".into());
            }
            rows.push(cells);
        }
        rows
    })
}

fn reference_label(scope: &Scope) -> String {
    match scope.unproven() {
        _ if scope.measured() == 0 => "(no packing)".into(),
        0 => "(optimum)".into(),
        open => format!("(best found: {open} unproven, {}% to bound)", fine(scope.reference.gap)),
    }
}

/// How the objective varies from run to run, and what the packings are like.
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
            let (runs, number) = (measures.runs?, |value: f64| format!("{value:.3}"));
            let mut cells = vec![
                row.solver.clone(),
                runs.count.to_string(),
                number(if scope.objective?.minimizes() { runs.min } else { runs.max }),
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
    let overall @ Scope { instances, reference, solvers, .. } = &summary.overall;
    let mut notes = Vec::new();
    if let unproven @ 1.. = overall.unproven() {
        notes.push(format!(
            "The optimum is not proven on {unproven} of {instances} instances. There, closeness is \
             to the best packing found or known, and none counts as optimal."
        ));
    }
    if let unmeasured @ 1.. = instances - overall.measured() {
        notes.push(format!(
            "No packing is known for {unmeasured} of {instances} instances, and for {} it is \
             proven that there is none. The means leave them out.",
            reference.infeasible,
        ));
    }
    for row in solvers {
        let solver = &row.solver;
        if let Some(reason) = &row.unsupported {
            let skipped = instances - row.instances;
            notes.push(format!(
                "{solver} is not applicable to {skipped} of {instances} instances: it {reason}."
            ));
        }
        if let Some(runs @ 1..) = row.measures.as_ref().map(|measures| measures.no_packing) {
            let runs = count(runs, "run");
            notes.push(format!("{solver} found no packing in {runs}, whose closeness is 0."));
        }
    }
    notes
}

fn or_dash(cell: Option<String>) -> String {
    cell.unwrap_or_else(|| "-".into())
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
