//! An answer for people to read: each knapsack's load and items, the leftovers and the verdict.

use std::fmt::{self, Formatter};

use comfy_table::{CellAlignment, Table, presets};
use itertools::Itertools;

use super::{Answer, ObjectiveValue};
use crate::formats::printable;
use crate::solvers::{Outcome, Status};
use crate::text::{capitalized, count, duration};

/// With more items than this, only the knapsacks' loads are listed.
const MOST_ITEMS: usize = 2_000;
/// With more empty knapsacks than this, they are only counted.
const MOST_EMPTY: usize = 10;
/// Knapsacks past this many are only counted.
const MOST_KNAPSACKS: usize = 2_000;

/// A heading, and the items under it.
type Section = (String, Vec<usize>);

impl fmt::Display for Answer {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let (items, knapsacks) = (self.instance.item_count(), self.instance.knapsack_count());
        if let Some(name) = self.instance.name() {
            write!(out, "{}: ", printable(name))?;
        }
        // Where knapsacks are minimized, the number on offer could be taken for the answer.
        match self.instance.objective().minimizes() {
            true => writeln!(out, "{}", count(items, "item"))?,
            false => writeln!(out, "{}, {}", count(items, "item"), count(knapsacks, "knapsack"))?,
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
        let (items, sections) = (self.instance.item_count(), self.sections(outcome));
        if items <= MOST_ITEMS {
            self.write_with_items(out, &sections)?;
        } else {
            writeln!(out, "\n{}", sections.iter().map(|(heading, _)| heading).format("\n"))?;
            let advice = "--out FILE.csv and --json have each one";
            writeln!(out, "\nThe items are too many to list; {advice}.")?;
        }
        let packed = outcome.solution.packed().count();
        if packed == items {
            writeln!(out, "\nAll items are packed.")
        } else if outcome.upper_bound < self.instance.profits().iter().sum() {
            writeln!(out, "\nNot all items fit: {packed} of {items} are packed.")
        } else if self.instance.constraints().allowed.iter().flatten().any(Vec::is_empty) {
            writeln!(out, "\nNot all items are packed: {packed} of {items}.")
        } else {
            let hope = "All of them may still fit";
            writeln!(out, "\nNot all items are packed: {packed} of {items}. {hope}.")
        }
    }

    fn sections(&self, outcome: &Outcome) -> Vec<Section> {
        let knapsacks = self.instance.knapsack_count();
        let mut contents = vec![Vec::new(); knapsacks + 1];
        for (item, place) in outcome.solution.assignment().iter().enumerate() {
            contents[place.unwrap_or(knapsacks)].push(item);
        }
        let left_out = contents.pop().unwrap_or_default();
        let empty = contents.iter().filter(|items| items.is_empty()).count();
        // Beside leftovers, an empty knapsack's capacity shows why it is empty.
        let lists_empty = empty == 0 || !left_out.is_empty() && empty <= MOST_EMPTY;
        let mut listed =
            contents.into_iter().enumerate().filter(|(_, items)| lists_empty || !items.is_empty());
        let mut sections = (listed.by_ref().take(MOST_KNAPSACKS))
            .map(|(knapsack, items)| (self.heading(Some(knapsack), &items), items))
            .collect_vec();
        if let unlisted @ 1.. = listed.count() {
            sections.push((format!("... and {}", count(unlisted, "more knapsack")), Vec::new()));
        }
        if !lists_empty {
            sections.push((self.empty_knapsacks(outcome), Vec::new()));
        }
        if !left_out.is_empty() {
            sections.push((self.heading(None, &left_out), left_out));
        }
        sections
    }

    /// The knapsacks that hold nothing, in a line.
    pub(crate) fn empty_knapsacks(&self, outcome: &Outcome) -> String {
        let used = outcome.solution.used_knapsacks();
        let all = 0..self.instance.knapsack_count();
        let empty = all.filter(|knapsack| used.binary_search(knapsack).is_err()).collect_vec();
        let verb = if empty.len() == 1 { "stays" } else { "stay" };
        let line = format!("{} {verb} empty", count(empty.len(), "knapsack"));
        if empty.len() > MOST_EMPTY {
            return line;
        }
        let names = empty.iter().map(|&knapsack| printable(&self.instance.knapsack_name(knapsack)));
        format!("{line}: {}", names.format(", "))
    }

    /// The load of a knapsack, or of the leftovers.
    fn heading(&self, knapsack: Option<usize>, items: &[usize]) -> String {
        let instance = &*self.instance;
        let loads = instance.resources().iter().map(|resource| {
            let scale = resource.scale();
            let limit = knapsack.map(|k| format!(" of {}", scale.format(resource.capacities()[k])));
            let load = scale.format(total(resource.weights(), items));
            format!("{} {load}{}", printable(resource.name()), limit.unwrap_or_default())
        });
        let name = knapsack.map_or("Left out".into(), |k| printable(&instance.knapsack_name(k)));
        format!("{name}: {}, {}", self.contents(knapsack, items), loads.format(", "))
    }

    /// The count and the profit of the items, and the limit and the cost of their knapsack.
    pub(crate) fn contents(&self, knapsack: Option<usize>, items: &[usize]) -> String {
        let instance = &*self.instance;
        let mut parts = vec![match knapsack.and_then(|k| instance.constraints().item_limit(k)) {
            Some(most) => format!("{} of {}", items.len(), count(most, "item")),
            None => count(items.len(), "item"),
        }];
        if self.shows_profit() {
            let profit = total(instance.profits(), items);
            parts.push(format!("profit {}", instance.profit_scale().format(profit)));
        }
        if let Some((knapsack, costs)) = knapsack.zip(instance.costs()) {
            parts.push(format!("cost {}", instance.cost_scale().format(costs[knapsack])));
        }
        parts.join(", ")
    }

    /// Lays all sections out as one table, so that their columns line up.
    fn write_with_items(&self, out: &mut Formatter, sections: &[Section]) -> fmt::Result {
        let instance = &*self.instance;
        let profits = ("profit", instance.profit_scale(), instance.profits());
        let weights = instance.resources().iter().map(|r| (r.name(), r.scale(), r.weights()));
        let columns =
            self.shows_profit().then_some(profits).into_iter().chain(weights).collect_vec();
        let cells = |&item: &usize| {
            let amounts = columns.iter().map(|(_, scale, amounts)| scale.format(amounts[item]));
            [printable(&instance.item_name(item))].into_iter().chain(amounts).collect_vec()
        };
        let mut table = Table::new();
        let titles = ["item"].into_iter().chain(columns.iter().map(|(title, ..)| *title));
        table.load_style(presets::NOTHING).add_row(titles.map(printable).collect_vec());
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
