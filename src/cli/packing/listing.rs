//! A packing for people to read: each knapsack's load and items, the leftovers and the verdict.

use std::io::{self, Write};

use comfy_table::{CellAlignment, Table, presets};
use itertools::Itertools;

use crate::eval::tables::duration;
use crate::formats::printable;
use crate::problem::{Instance, Resource};
use crate::solvers::Outcome;

/// With more items than this, only the knapsacks' loads are listed.
const MOST_ITEMS: usize = 2_000;
/// With more empty knapsacks than this, they are only counted.
const MOST_EMPTY: usize = 10;
/// Knapsacks past this many are only counted.
const MOST_KNAPSACKS: usize = 2_000;

pub(super) fn write(
    out: &mut impl Write,
    instance: &Instance,
    solver: &str,
    outcome: &Outcome,
) -> io::Result<()> {
    let (items, knapsacks) = (instance.item_count(), instance.knapsack_count());
    let name = printable(instance.name().unwrap_or_default());
    writeln!(out, "{name}: {}, {}", count(items, "item"), count(knapsacks, "knapsack"))?;

    let mut contents = vec![Vec::new(); knapsacks + 1];
    for (item, place) in outcome.solution.assignment().iter().enumerate() {
        contents[place.unwrap_or(knapsacks)].push(item);
    }
    let left_out = contents.pop().unwrap_or_default();
    let empty = contents.iter().filter(|items| items.is_empty()).count();
    let shown = (0..knapsacks).filter(|&k| empty <= MOST_EMPTY || !contents[k].is_empty());
    let mut sections = (shown.take(MOST_KNAPSACKS))
        .map(|k| (heading(instance, Some(k), &contents[k]), &contents[k][..]))
        .collect_vec();
    let unlisted = knapsacks - sections.len() - if empty > MOST_EMPTY { empty } else { 0 };
    if unlisted > 0 {
        sections.push((format!("... and {}", count(unlisted, "more knapsack")), &[]));
    }
    if empty > MOST_EMPTY {
        sections.push((format!("{empty} knapsacks stay empty"), &[]));
    }
    if !left_out.is_empty() {
        sections.push((heading(instance, None, &left_out), &left_out));
    }
    if items <= MOST_ITEMS {
        write_with_items(out, instance, &sections)?;
    } else {
        writeln!(out, "\n{}", sections.iter().map(|(heading, _)| heading).format("\n"))?;
        writeln!(
            out,
            "\nThe items are too many to list; --out FILE.csv and --json have each one."
        )?;
    }
    write_verdict(out, instance, solver, outcome)
}

/// The load of a knapsack, or of the leftovers.
fn heading(instance: &Instance, knapsack: Option<usize>, items: &[usize]) -> String {
    let total = |amounts: &[i64]| items.iter().map(|&item| amounts[item]).sum();
    let load = |resource: &Resource| {
        let scale = resource.scale();
        let limit = knapsack.map(|k| format!(" of {}", scale.format(resource.capacities()[k])));
        let load = scale.format(total(resource.weights()));
        format!("{} {load}{}", printable(resource.name()), limit.unwrap_or_default())
    };
    format!(
        "{}: {}, profit {}, {}",
        knapsack.map_or("Left out".into(), |k| printable(&instance.knapsack_name(k))),
        count(items.len(), "item"),
        instance.profit_scale().format(total(instance.profits())),
        instance.resources().iter().map(load).format(", ")
    )
}

/// Lays all sections out as one table, so that their columns line up.
fn write_with_items(
    out: &mut impl Write,
    instance: &Instance,
    sections: &[(String, &[usize])],
) -> io::Result<()> {
    let cells = |&item: &usize| {
        let profit = instance.profit_scale().format(instance.profits()[item]);
        let weights = instance.resources().iter().map(|r| r.scale().format(r.weights()[item]));
        [printable(&instance.item_name(item)), profit].into_iter().chain(weights).collect_vec()
    };
    let mut table = Table::new();
    let resources = instance.resources().iter().map(|resource| printable(resource.name()));
    table.load_style(presets::NOTHING);
    table.add_row(["item".into(), "profit".into()].into_iter().chain(resources).collect_vec());
    let mut heights = Vec::new();
    for (_, items) in sections {
        let rows = items.iter().map(cells).dedup_with_count().map(|(copies, mut row)| {
            if copies > 1 {
                row[0] = format!("{copies} x {}", row[0]);
            }
            row
        });
        let before = table.row_count();
        heights.push(table.add_rows(rows).row_count() - before);
    }
    table.column_iter_mut().skip(1).for_each(|c| c.set_cell_alignment(CellAlignment::Right));
    let mut lines = table.lines();
    let header = lines.next().unwrap_or_default();
    for ((heading, _), height) in sections.iter().zip(heights) {
        writeln!(out, "\n{heading}")?;
        for line in
            (height > 0).then(|| header.clone()).into_iter().chain(lines.by_ref().take(height))
        {
            writeln!(out, " {}", line.trim_end())?;
        }
    }
    Ok(())
}

fn write_verdict(
    out: &mut impl Write,
    instance: &Instance,
    solver: &str,
    outcome: &Outcome,
) -> io::Result<()> {
    let (items, packed) = (instance.item_count(), outcome.solution.packed().count());
    if packed == items {
        writeln!(out, "\nAll items are packed.")?;
    } else if outcome.upper_bound < instance.profits().iter().sum() {
        writeln!(out, "\nNot all items fit: {packed} of {items} are packed.")?;
    } else {
        writeln!(
            out,
            "\nNot all items are packed: {packed} of {items}. All of them may still fit."
        )?;
    }
    if let Some(note) = &outcome.note {
        writeln!(out, "Note: {note}")?;
    }
    let (profit, bound, scale) = (outcome.profit, outcome.upper_bound, instance.profit_scale());
    let time = duration(outcome.elapsed.as_secs_f64());
    write!(out, "Profit {} by {solver} in {time}: ", scale.format(profit))?;
    match outcome.is_optimal() {
        true => writeln!(out, "optimal"),
        false => writeln!(out, "bound {}, gap {}", scale.format(bound), gap(profit, bound)),
    }
}

/// How far a profit is below a bound, as a percentage with two significant digits at least.
pub(super) fn gap(profit: i64, bound: i64) -> String {
    if profit >= bound {
        return "0%".into();
    }
    let percent = 100.0 * (bound - profit) as f64 / bound as f64;
    let places = (1.0 - percent.log10().floor()).max(2.0) as usize;
    format!("{percent:.places$}%")
}

fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
