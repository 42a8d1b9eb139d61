//! An answer for people to read: each knapsack's load and items, the leftovers and the verdict.

use std::fmt::{self, Formatter};

use comfy_table::{CellAlignment, Table, presets};
use itertools::Itertools;

use super::section::Sorter;
use super::{Answer, ObjectiveValue};
use crate::formats::printable;
use crate::problem::Objective;
use crate::solvers::{Outcome, Status};
use crate::text::{capitalized, count, duration};

/// With more lines of items than this, only the knapsacks' loads are listed.
const MOST_LINES: usize = 2_000;
/// With more empty knapsacks than this, they are only counted.
const MOST_EMPTY: usize = 10;
/// Different knapsacks past this many are only counted.
const MOST_KNAPSACKS: usize = 2_000;

/// A heading, and a label and an item for each line under it, unless the lines are too many.
type Block = (String, Option<Vec<(String, usize)>>);

impl fmt::Display for Answer {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let (items, knapsacks) = (self.instance.item_count(), self.instance.knapsack_count());
        if let Some(name) = self.instance.name() {
            write!(out, "{}: ", printable(name))?;
        }
        // Where knapsacks are minimized, the number on offer could be taken for the answer.
        write!(out, "{}", count(items, "item"))?;
        if matches!(self.instance.objective(), Objective::Profit | Objective::Load) {
            write!(out, ", {}", count(knapsacks, "knapsack"))?;
        }
        if let kerf @ 1.. = self.instance.kerf() {
            write!(out, ", kerf {}", self.instance.resources()[0].scale().format(kerf))?;
        }
        writeln!(out)?;
        if let Some(reading) = &self.reading {
            writeln!(out, "{}", capitalized(&on_one_line(reading)))?;
        }
        match &self.result {
            Ok(outcome) => self.write_packing(out, outcome)?,
            Err(none) => writeln!(out, "\n{}", capitalized(&on_one_line(&none.reason)))?,
        }
        let own = self.outcome().and_then(|outcome| outcome.note.as_ref());
        for note in self.input_notes.iter().chain(own) {
            writeln!(out, "Note: {}", on_one_line(note))?;
        }
        writeln!(out, "{}", self.verdict())
    }
}

impl Answer {
    /// The listing's last line, such as `Profit 15 by exact in 1.2 ms: optimal`.
    pub fn verdict(&self) -> String {
        let best = self.outcome().map(|outcome| ObjectiveValue::of(&self.instance, outcome));
        let value = best.as_ref().map_or("no packing".into(), ObjectiveValue::value);
        let proof = match self.status() {
            Status::Optimal => "optimal".into(),
            Status::Feasible => best.and_then(|best| best.bound()).unwrap_or_default(),
            Status::Infeasible => "proven impossible".into(),
            Status::Unknown => "none found".into(),
        };
        let (solver, time) = (&self.solver, duration(self.elapsed().as_secs_f64()));
        format!("{} by {solver} in {time}: {proof}", capitalized(&value))
    }

    fn write_packing(&self, out: &mut Formatter, outcome: &Outcome) -> fmt::Result {
        let (items, blocks) = (self.instance.item_count(), self.blocks(outcome));
        if blocks.iter().all(|(_, lines)| lines.is_some()) {
            self.write_with_items(out, &blocks)?;
        } else {
            writeln!(out, "\n{}", blocks.iter().map(|(heading, _)| heading).format("\n"))?;
            let advice = "--out FILE.csv and --json have each one";
            writeln!(out, "\nThe items are too many to list; {advice}.")?;
        }
        let packed = outcome.solution.packed().count();
        if packed == items {
            writeln!(out, "\nAll items are packed.")
        } else if outcome.upper_bound < self.instance.profits().iter().sum() {
            writeln!(out, "\nNot all items fit: {packed} of {items} are packed.")
        } else if self.instance.stated_rules().allowed.iter().flatten().any(Vec::is_empty) {
            writeln!(out, "\nNot all items are packed: {packed} of {items}.")
        } else {
            let hope = "All of them may still fit";
            writeln!(out, "\nNot all items are packed: {packed} of {items}. {hope}.")
        }
    }

    fn blocks(&self, outcome: &Outcome) -> Vec<Block> {
        let (instance, sorter) = (&*self.instance, Sorter::new(&self.instance));
        let contents = outcome.solution.contents(instance);
        let left_out =
            outcome.solution.assignment().iter().positions(Option::is_none).collect_vec();
        let empty = self.empty(outcome).len();
        // Beside leftovers, an empty knapsack's capacity shows why it is empty.
        let lists_empty = empty == 0 || !left_out.is_empty() && empty <= MOST_EMPTY;
        let listed = contents.into_iter().enumerate().filter(|(knapsack, items)| {
            lists_empty && !instance.is_unlimited(*knapsack) || !items.is_empty()
        });
        let sections = sorter.sections(listed);
        let (listed, unlisted) = sections.split_at(sections.len().min(MOST_KNAPSACKS));
        // Past the limit, no item is listed, and so no more lines are made.
        let mut room = Some(MOST_LINES);
        let mut block = |name: String, knapsack, copies: &[&[usize]]| {
            room.take_if(|room| copies.iter().any(|items| sorter.has_more_sorts(items, *room)));
            let lines = room.map(|_| sorter.lines(copies));
            room = room.zip(lines.as_ref()).and_then(|(room, lines)| room.checked_sub(lines.len()));
            (format!("{name}: {}", self.summary(knapsack, copies)), room.and(lines))
        };
        let mut blocks = (listed.iter())
            .map(|section| {
                block(section.name(instance), Some(section.first().0), &section.copies())
            })
            .collect_vec();
        if let unlisted @ 1.. = unlisted.iter().map(|section| section.copies().len()).sum() {
            blocks.push((format!("... and {}", count(unlisted, "more knapsack")), None));
        }
        if let Some(line) = self.empty_knapsacks(outcome).filter(|_| !lists_empty) {
            blocks.push((line, Some(Vec::new())));
        }
        if !left_out.is_empty() {
            blocks.push(block("Left out".into(), None, &[&left_out]));
        }
        blocks
    }

    /// The knapsacks that hold nothing, other than the spare copies of an unlimited supply.
    fn empty(&self, outcome: &Outcome) -> Vec<usize> {
        let used = outcome.solution.used_knapsacks();
        let all = (0..self.instance.knapsack_count()).filter(|&k| !self.instance.is_unlimited(k));
        all.filter(|knapsack| used.binary_search(knapsack).is_err()).collect()
    }

    /// Those in a line, if there are any.
    pub(crate) fn empty_knapsacks(&self, outcome: &Outcome) -> Option<String> {
        let empty = Some(self.empty(outcome)).filter(|empty| !empty.is_empty())?;
        let verb = if empty.len() == 1 { "stays" } else { "stay" };
        let line = format!("{} {verb} empty", count(empty.len(), "knapsack"));
        if empty.len() > MOST_EMPTY {
            return Some(line);
        }
        let names = empty.iter().map(|&knapsack| printable(&self.instance.knapsack_name(knapsack)));
        Some(format!("{line}: {}", names.format(", ")))
    }

    /// The load of each of some equal knapsacks, or of the items left out.
    fn summary(&self, knapsack: Option<usize>, copies: &[&[usize]]) -> String {
        let (instance, items) = (&*self.instance, copies[0]);
        let shows_leftover = copies.len() > 1 || instance.kerf() > 0 || !self.shows_profit();
        let loads = instance.resources().iter().enumerate().map(|(number, resource)| {
            let (name, scale) = (printable(resource.name()), resource.scale());
            let Some(knapsack) = knapsack else {
                return format!("{name} {}", scale.format(total(resource.weights(), items)));
            };
            let load = instance.usage(number, items.iter().copied());
            let mut text = format!("{name} {}", scale.format(load));
            if instance.has_limits() {
                let capacity = resource.capacities()[knapsack];
                text += &format!(" of {}", scale.format(capacity));
                // One more cut parts the leftover from the last item.
                let cut = if number == 0 && !items.is_empty() { instance.kerf() } else { 0 };
                if shows_leftover && capacity > load + cut {
                    text += &format!(" (leftover {})", scale.format(capacity - load - cut));
                }
            }
            text
        });
        let each = if copies.len() > 1 { "each " } else { "" };
        format!("{each}{}, {}", self.contents(knapsack, items), loads.format(", "))
    }

    /// The count, the class and the profit of the items, and the limit and the cost of their knapsack.
    pub(crate) fn contents(&self, knapsack: Option<usize>, items: &[usize]) -> String {
        let instance = &*self.instance;
        let mut parts = vec![match knapsack.and_then(|k| instance.stated_rules().item_limit(k)) {
            Some(most) => format!("{} of {}", items.len(), count(most, "item")),
            None => count(items.len(), "item"),
        }];
        if let Some(class) = knapsack.and(items.iter().find_map(|&item| instance.class(item))) {
            parts.push(format!("class {}", printable(class)));
        }
        if self.shows_profit() {
            let profit = total(instance.profits(), items);
            parts.push(format!("profit {}", instance.profit_scale().format(profit)));
        }
        if let Some((knapsack, costs)) = knapsack.zip(instance.costs()) {
            parts.push(format!("cost {}", instance.cost_scale().format(costs[knapsack])));
        }
        parts.join(", ")
    }

    /// Lays all blocks out as one table, so that their columns line up.
    fn write_with_items(&self, out: &mut Formatter, blocks: &[Block]) -> fmt::Result {
        let instance = &*self.instance;
        let profits = ("profit", instance.profit_scale(), instance.profits());
        let weights = instance.resources().iter().map(|r| (r.name(), r.scale(), r.weights()));
        let columns =
            self.shows_profit().then_some(profits).into_iter().chain(weights).collect_vec();
        let cells = |(label, item): &(String, usize)| {
            let amounts = columns.iter().map(|(_, scale, amounts)| scale.format(amounts[*item]));
            [label.clone()].into_iter().chain(amounts).collect_vec()
        };
        let mut table = Table::new();
        let titles = ["item"].into_iter().chain(columns.iter().map(|(title, ..)| *title));
        table.load_style(presets::NOTHING).add_row(titles.map(printable).collect_vec());
        table.add_rows(blocks.iter().flat_map(|block| block.1.iter().flatten()).map(cells));
        table.column_iter_mut().skip(1).for_each(|c| c.set_cell_alignment(CellAlignment::Right));
        let mut lines = table.lines();
        let header = lines.next().unwrap_or_default();
        for (heading, own) in blocks {
            let height = own.as_ref().map_or(0, Vec::len);
            writeln!(out, "\n{heading}")?;
            let header = (height > 0).then(|| header.clone());
            for line in header.into_iter().chain(lines.by_ref().take(height)) {
                writeln!(out, " {}", line.trim_end())?;
            }
        }
        Ok(())
    }
}

fn total(amounts: &[i64], items: &[usize]) -> i64 {
    items.iter().map(|&item| amounts[item]).sum()
}

/// A note in full, but without the line breaks and escape codes of the names in it.
fn on_one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}
