//! The layouts of the knapsack and the multiple knapsack problem.

use super::lines::Lines;
use crate::formats::draft::Draft;
use crate::formats::{Knapsacks, Parsed, within_limit};
use crate::problem::limits::{MAX_FILE_INSTANCES, MAX_ITEMS, MAX_KNAPSACKS};

/// The knapsack count, the item count, the capacities, then `weight profit` lines.
pub(super) fn dellamico(text: &str) -> Parsed<Draft> {
    let mut lines = Lines::new(text);
    let knapsacks = lines.count("knapsacks", MAX_KNAPSACKS)?;
    let items = lines.count("items", MAX_ITEMS)?;
    let capacities = lines.amounts(knapsacks, "a capacity")?;
    let draft = lines.items(items, &["weight", "profit"])?;
    end_after_answer(lines, items)?;
    Ok(Draft { knapsacks: Some(Knapsacks::unnamed(capacities)), ..draft })
}

/// The item count, the capacity, then `profit weight` lines.
pub(super) fn plain(text: &str) -> Parsed<Draft> {
    let mut lines = Lines::new(text);
    let items = lines.count("items", MAX_ITEMS)?;
    let capacity = lines.amount("the capacity")?;
    let draft = lines.items(items, &["profit", "weight"])?;
    end_after_answer(lines, items)?;
    Ok(Draft { knapsacks: Some(Knapsacks::unnamed(vec![capacity])), ..draft })
}

/// The item count, `id profit weight` lines, and the capacity last.
pub(super) fn jooken(text: &str) -> Parsed<Draft> {
    let mut lines = Lines::new(text);
    let items = lines.count("items", MAX_ITEMS)?;
    let draft = lines.items(items, &["id", "profit", "weight"])?;
    let capacity = lines.amount("the capacity")?;
    end_after_answer(lines, items)?;
    Ok(Draft { knapsacks: Some(Knapsacks::unnamed(vec![capacity])), ..draft })
}

/// Whether the text starts as Pisinger's files do.
pub(super) fn is_pisinger(text: &str) -> bool {
    let labels =
        text.lines().filter_map(|line| line.split([' ', '\t', ',']).find(|w| !w.is_empty()));
    labels.skip(1).take(2).eq(["n", "c"])
}

/// Instances of a name, `n`, `c`, `z` and `time` lines, `id,profit,weight,x` lines and dashes.
pub(super) fn pisinger(text: &str) -> Parsed<Vec<Draft>> {
    let (mut lines, mut drafts) = (Lines::new(text).with_commas(), Vec::new());
    while let Some(name) = lines.line() {
        if name.starts_with("--") {
            continue;
        }
        lines.label("n")?;
        let items = lines.count("items", MAX_ITEMS)?;
        lines.label("c")?;
        let knapsacks = Some(Knapsacks::unnamed(vec![lines.amount("the capacity")?]));
        for label in ["z", "time"] {
            lines.label(label)?;
            lines.finish_line();
        }
        let draft = lines.items(items, &["id", "profit", "weight", "x"])?;
        drafts.push(Draft { name: Some(name.into()), knapsacks, ..draft });
        within_limit(drafts.len(), MAX_FILE_INSTANCES, "instances in the file")?;
    }
    Ok(drafts)
}

/// Requires the end of the text, where the optimum and a 0/1 solution may stand in either order.
fn end_after_answer(mut lines: Lines, items: usize) -> Parsed<()> {
    let has_optimum = skip_optimum(&mut lines);
    let mut solution = lines.clone();
    if (0..items).all(|_| matches!(solution.word(), Some("0" | "1"))) {
        lines = solution;
    }
    if !has_optimum {
        skip_optimum(&mut lines);
    }
    lines.end(items, "items")
}

/// Skips a line such as `120` or `optimum: 120`. A bare 0 or 1 with more below starts a solution.
fn skip_optimum(lines: &mut Lines) -> bool {
    let mut after = lines.clone();
    let Some(line) = after.line() else { return false };
    let (label, number) = line.split_at(line.find(|c: char| c.is_ascii_digit()).unwrap_or(0));
    let label = label.to_lowercase();
    let is_optimum = number.parse::<f64>().is_ok()
        && (label.is_empty() || ["opt", "best", "z"].iter().any(|start| label.starts_with(start)))
        && (!matches!(line, "0" | "1") || after.width() == 0);
    if is_optimum {
        *lines = after;
    }
    is_optimum
}
