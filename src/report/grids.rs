//! Tables whose cells are coloured: the heat map and the significance matrix.

use itertools::Itertools;
use serde::Serialize;

use crate::eval::tables::p_value;
use crate::eval::{Scope, Summary};
use crate::text::percent;

/// The most groups side by side: one family of the paper's grid.
const COLUMNS: usize = 13;

#[derive(Serialize)]
pub(super) struct Grid {
    corner: String,
    columns: Vec<String>,
    rows: Vec<(String, Vec<Cell>)>,
}

#[derive(Default, Serialize)]
struct Cell {
    text: String,
    detail: String,
    /// A CSS colour.
    fill: String,
}

impl Cell {
    fn plain(text: &str) -> Self {
        Self { text: text.into(), ..Self::default() }
    }
}

/// Each solver's closeness in each group, with a grid for each family.
pub(super) fn heat_map(summary: &Summary) -> Vec<Grid> {
    let families = summary.groups.iter().map(|group| &group.family).unique();
    let grids = families.flat_map(|family| {
        let groups = summary.groups.iter().filter(|group| group.family == *family).collect_vec();
        let family = family.as_deref().unwrap_or_default();
        groups.chunks(COLUMNS).map(|groups| heat_grid(summary, family, groups)).collect_vec()
    });
    grids.collect()
}

fn heat_grid(summary: &Summary, family: &str, groups: &[&Scope]) -> Grid {
    let prefix = format!("{family}-");
    let title = |group: &&Scope| group.name.strip_prefix(&prefix).unwrap_or(&group.name).into();
    let rows = summary.overall.solvers.iter().map(|row| {
        let cells = groups.iter().map(|group| {
            let own = group.solvers.iter().find(|own| own.solver == row.solver);
            match own.and_then(|own| own.measures.as_ref()).map(|own| own.closeness.mean) {
                Some(mean) => Cell { fill: heat(100.0 - mean), ..Cell::plain(&percent(mean, 2)) },
                None => Cell::plain("n/a"),
            }
        });
        (row.solver.clone(), cells.collect())
    });
    let columns = groups.iter().map(title).collect();
    Grid { corner: family.to_uppercase(), columns, rows: rows.collect() }
}

/// From blue at a gap of 0.01% or less, through a pale middle, to orange at 30% or more.
fn heat(gap: f64) -> String {
    let level = ((gap / 0.01).max(1.0).ln() / 3000_f64.ln()).min(1.0);
    diverging(1.0 - 2.0 * level)
}

/// Blue for 1, nearly white for 0 and orange for -1.
fn diverging(value: f64) -> String {
    let hue = if value < 0.0 { 24 } else { 214 };
    format!("hsl({hue} 88% {:.0}%)", 97.0 - 30.0 * value.abs())
}

/// Each row's solver against each column's, coloured where the difference is significant.
pub(super) fn significance(scope: &Scope) -> Option<Grid> {
    let pairs = &scope.comparisons;
    let solvers = pairs.iter().flat_map(|pair| [&pair.first, &pair.second]).unique().collect_vec();
    let cell = |row: &String, column: &String| {
        let forward = pairs.iter().find(|pair| pair.first == *row && pair.second == *column);
        let backward = pairs.iter().find(|pair| pair.first == *column && pair.second == *row);
        let (pair, sign) = forward.map(|pair| (pair, 1.0)).or(backward.map(|pair| (pair, -1.0)))?;
        let difference = sign * pair.difference + 0.0;
        let effect = 0.4 + 0.3 * pair.cohens_d.map_or(0.0, |d| d.abs().min(2.0));
        let fill = pair.is_significant().then(|| diverging(effect.copysign(difference)));
        Some(Cell {
            text: format!("{difference:+.3}"),
            detail: pair.p_value().map(|p| format!("p {}", p_value(p))).unwrap_or_default(),
            fill: fill.unwrap_or_default(),
        })
    };
    let rows = solvers.iter().map(|&row| {
        (row.clone(), solvers.iter().map(|column| cell(row, column).unwrap_or_default()).collect())
    });
    let columns = solvers.iter().map(|&solver| solver.clone()).collect();
    (!pairs.is_empty()).then(|| Grid { corner: String::new(), columns, rows: rows.collect() })
}
