//! The page that compares solvers.

use itertools::Itertools;
use minijinja::context;
use minijinja::value::Serde;

use super::axis::Axis;
use super::chart::{self, Figure};
use super::{ReportError, grids, render};
use crate::eval::{Measures, Records, Results, Summary, convergence, tables};

/// The most flags on the page.
const FLAGS: usize = 200;

/// The tables and charts of an evaluation.
pub fn evaluation(title: &str, results: &Results) -> Result<String, ReportError> {
    let Results { records, summary, .. } = results;
    let overall = &summary.overall;
    let rows = overall.solvers.iter();
    let solvers = rows.filter_map(|row| Some((&*row.solver, row.measures.as_ref()?))).collect_vec();
    let facts = [
        ("instances", overall.instances),
        ("proven optima", overall.reference.proven),
        ("groups", summary.groups.len()),
        ("solvers", overall.solvers.len()),
        ("runs each", summary.most_runs()),
    ];
    let proven = overall.unproven() == 0;
    let gap = if proven { "gap to the optimum" } else { "gap to the best found" };
    let several = summary.groups.len() > 1;
    let totals =
        if several { summary.totals().collect() } else { summary.groups.iter().collect_vec() };
    let scopes = summary.groups.iter().chain(summary.totals());
    let content = context! {
        facts => Serde(facts),
        reference => if proven { "the optimum" } else { "the best found" },
        value => overall.value_name(),
        notes => tables::notes(summary),
        flags => summary.flags.iter().take(FLAGS).map(ToString::to_string).collect_vec(),
        flag_count => summary.flags.len(),
        measures => Serde(tables::measures(summary, totals.iter().copied())),
        runs => Serde(summary.has_repeats().then(|| tables::runs(scopes.clone()))),
        distribution => Serde(distribution(gap, &solvers)?),
        trade_off => Serde(trade_off(gap, &solvers)?),
        progress => Serde(progress(gap, &solvers, records, summary)?),
        significance => Serde(grids::significance(overall)),
        paired => overall.instances > 1,
        heat_map => Serde(grids::heat_map(summary)),
        groups => Serde(several.then(|| tables::measures(summary, &summary.groups))),
        tests => Serde(tables::comparisons(scopes)),
    };
    render("evaluation.html", title, content)
}

type Solvers<'a> = [(&'a str, &'a Measures)];

fn distribution(title: &str, solvers: &Solvers) -> Result<Figure, ReportError> {
    let rows = solvers.iter().map(|&(name, Measures { closeness, .. })| {
        let [lower, median, upper] = closeness.quartiles;
        let gaps = [closeness.max, upper, median, lower, closeness.min].map(|one| 100.0 - one);
        (name, gaps, 100.0 - closeness.mean)
    });
    let rows = rows.collect_vec();
    let gaps = rows.iter().flat_map(|(_, gaps, mean)| gaps.iter().chain([mean]));
    chart::boxes(Axis::gap(title, gaps.copied()), &rows)
}

fn trade_off(title: &str, solvers: &Solvers) -> Result<Figure, ReportError> {
    let point = |measures: &Measures| (measures.seconds, 100.0 - measures.closeness.mean);
    let points = solvers.iter().map(|&(name, measures)| (name, point(measures))).collect_vec();
    let x = Axis::seconds("time per instance", points.iter().map(|(_, point)| point.0));
    chart::labelled(x, Axis::gap(title, points.iter().map(|(_, point)| point.1)), &points)
}

fn progress(
    title: &str,
    solvers: &Solvers,
    records: &Records,
    summary: &Summary,
) -> Result<Figure, ReportError> {
    let curves = solvers.iter().map(|&(name, _)| (name, convergence(name, records, summary)));
    let curves = curves.collect_vec();
    let points = curves.iter().flat_map(|(_, points)| points);
    let x = Axis::seconds("time", points.clone().map(|point| point.0));
    chart::lines(x, Axis::gap(title, points.map(|point| point.1)), &curves)
}
