//! Answers as a table with a row for each item, which people may sort and edit.

use std::slice;

use itertools::Itertools;

use super::{Answer, Table};
use crate::formats::{DecimalMark, Dialect, instance_labels, knapsack_labels, text_cell};
use crate::problem::Resource;
use crate::text::CsvText;

impl Answer {
    /// A row for each item: its number from 1, its name, its knapsack, its profit and its weights.
    /// The knapsack of an item that is left out is blank. Without a packing there are no rows.
    pub fn rows(&self) -> Table {
        let header = header(slice::from_ref(self));
        Table { header, name_columns: NAMES.len(), rows: self.cells().collect() }
    }

    /// What the rows call each knapsack: its name, made distinct.
    pub fn knapsack_labels(&self) -> Vec<String> {
        knapsack_labels(&self.instance)
    }

    fn cells(&self) -> impl Iterator<Item = Vec<String>> {
        let (instance, knapsacks) = (&*self.instance, knapsack_labels(&self.instance));
        let places = self.outcome().map_or(&[][..], |outcome| outcome.solution.assignment());
        places.iter().enumerate().map(move |(item, place)| {
            let cells = [
                (item + 1).to_string(),
                instance.item_name(item).into(),
                place.map(|knapsack| knapsacks[knapsack].clone()).unwrap_or_default(),
                instance.profit_scale().format(instance.profits()[item]),
            ];
            let weights = instance.resources().iter().map(|r| r.scale().format(r.weights()[item]));
            cells.into_iter().chain(weights).collect()
        })
    }
}

/// The columns that come before the amounts.
const NAMES: [&str; 3] = ["item", "name", "knapsack"];

fn header(answers: &[Answer]) -> Vec<String> {
    let resources = answers.iter().map(|answer| answer.instance.resources());
    let widest = resources.rev().max_by_key(|list| list.len()).unwrap_or_default();
    let amounts = ["profit"].into_iter().chain(widest.iter().map(Resource::name));
    NAMES.into_iter().chain(amounts).map(String::from).collect()
}

/// The [rows](Answer::rows) of the answers for a spreadsheet program, which `mkp check` reads back.
/// With several answers, the first column names the instance.
pub fn to_csv(answers: &[Answer], dialect: Dialect) -> String {
    let (mut csv, header) = (CsvText::new(dialect.delimiter), header(answers));
    let mark = if dialect.decimal_mark == DecimalMark::Comma { "," } else { "." };
    let mut push = |instance: &str, cells: &[String], texts: usize| {
        let (texts, amounts) = cells.split_at(texts);
        let instance = (answers.len() > 1).then_some(instance);
        let texts = instance.into_iter().chain(texts.iter().map(String::as_str));
        let amounts = amounts.iter().map(|amount| amount.replace('.', mark));
        let padding = header.len() + usize::from(instance.is_some());
        let cells = texts.map(|text| text_cell(text).into_owned()).chain(amounts);
        csv.push(cells.pad_using(padding, |_| String::new()));
    };
    push("instance", &header, header.len());
    let labels = instance_labels(answers.iter().map(|answer| &*answer.instance));
    for (answer, label) in answers.iter().zip(labels) {
        answer.cells().for_each(|cells| push(&label, &cells, NAMES.len()));
    }
    csv.finish()
}
