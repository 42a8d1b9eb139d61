//! The parts of a listing: knapsacks that are filled alike, with their equal items on one line.

use std::hash::Hash;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::formats::printable;
use crate::problem::{Instance, Resource};

/// A list of numbers shows this many runs, such as `4-9`, and then breaks off.
const MOST_RUNS: usize = 5;

/// Knapsacks with their numbers, and the items in each.
pub(super) type Filled = (usize, Vec<usize>);

/// Knapsacks that differ only in their number, and hold items that do.
pub(super) struct Section(Vec<Filled>);

/// Sorts knapsacks and items by all that a listing shows of them.
pub(super) struct Sorter<'a> {
    instance: &'a Instance,
    /// A number for each item, which the equal ones share.
    sorts: Vec<usize>,
}

impl<'a> Sorter<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let mut sorter = Self { instance, sorts: vec![0; instance.item_count()] };
        sorter.split_by(|item| (instance.given_item_name(item), instance.classes().of(item)));
        let profits = (!instance.objective().minimizes()).then(|| instance.profits());
        for amounts in instance.resources().iter().map(Resource::weights).chain(profits) {
            sorter.split_by(|item| amounts[item]);
        }
        sorter
    }

    /// Parts the items of each sort that differ in this.
    fn split_by<T: Eq + Hash>(&mut self, key: impl Fn(usize) -> T) {
        let mut numbers = FxHashMap::default();
        for (item, sort) in self.sorts.iter_mut().enumerate() {
            let next = numbers.len();
            *sort = *numbers.entry((*sort, key(item))).or_insert(next);
        }
    }

    /// The sections, in the order of their first knapsacks.
    pub fn sections(&self, knapsacks: impl Iterator<Item = Filled>) -> Vec<Section> {
        let instance = self.instance;
        let (mut sections, mut places) = (Vec::new(), FxHashMap::default());
        for (knapsack, items) in knapsacks {
            let key = (
                numbered(&instance.knapsack_name(knapsack)).0.to_owned(),
                instance.resources().iter().map(|r| r.capacities()[knapsack]).collect_vec(),
                instance.costs().map(|costs| costs[knapsack]),
                instance.stated_rules().item_limit(knapsack),
                items.iter().map(|&item| self.sorts[item]).sorted_unstable().collect_vec(),
            );
            let place = *places.entry(key).or_insert(sections.len());
            if place == sections.len() {
                sections.push(Section(Vec::new()));
            }
            sections[place].0.push((knapsack, items));
        }
        sections
    }

    /// Whether these items are of more than `most` sorts, and so need more than that many lines.
    pub fn has_more_sorts(&self, items: &[usize], most: usize) -> bool {
        items.iter().map(|&item| self.sorts[item]).unique().nth(most).is_some()
    }

    /// A label and an item for each line of a section. `copies` has the items of each knapsack.
    pub fn lines(&self, copies: &[&[usize]]) -> Vec<(String, usize)> {
        let [first, others @ ..] = copies else { return Vec::new() };
        // In one knapsack alone, an item without a name keeps a line for its number.
        let is_alone = |item| others.is_empty() && self.instance.given_item_name(item).is_none();
        let key = |&item: &usize| (self.sorts[item], is_alone(item).then_some(item));
        let all = copies.iter().copied().flatten().copied().into_group_map_by(key);
        let lines = first.iter().copied().unique_by(key).map(|item| {
            let (equal, name) = (&all[&key(&item)], printable(&self.instance.item_name(item)));
            let label = match (equal.len() / copies.len(), self.instance.given_item_name(item)) {
                (count, None) if !others.is_empty() => {
                    format!("{count} of items {}", runs(equal.iter().map(|item| item + 1)))
                }
                (1, _) => name,
                (count, _) => format!("{count} x {name}"),
            };
            (label, item)
        });
        lines.collect()
    }
}

impl Section {
    pub fn first(&self) -> &Filled {
        &self.0[0]
    }

    /// The items in each of its knapsacks.
    pub fn copies(&self) -> Vec<&[usize]> {
        self.0.iter().map(|(_, items)| &items[..]).collect()
    }

    /// `board 3`, or `5 x board (1-4, 7)`.
    pub fn name(&self, instance: &Instance) -> String {
        let names = self.0.iter().map(|one| instance.knapsack_name(one.0)).collect_vec();
        if let [only] = &names[..] {
            return printable(only);
        }
        let numbers = runs(names.iter().filter_map(|name| numbered(name).1));
        let numbers = if numbers.is_empty() { numbers } else { format!(" ({numbers})") };
        format!("{} x {}{numbers}", names.len(), printable(numbered(&names[0]).0))
    }
}

/// `van 2` as `van` and 2.
fn numbered(name: &str) -> (&str, Option<usize>) {
    let parts = name.rsplit_once(' ').and_then(|(kind, number)| Some((kind, number.parse().ok()?)));
    parts.map_or((name, None), |(kind, number)| (kind, Some(number)))
}

/// `1-4, 7`.
fn runs(numbers: impl Iterator<Item = usize>) -> String {
    let runs = numbers.sorted_unstable().map(|number| (number, number)).coalesce(|run, next| {
        if next.0 - run.1 <= 1 { Ok((run.0, next.1)) } else { Err((run, next)) }
    });
    let mut texts =
        runs.take(MOST_RUNS + 1).enumerate().map(|(index, (first, last))| match index {
            MOST_RUNS => "...".into(),
            _ if first == last => first.to_string(),
            _ => format!("{first}-{last}"),
        });
    texts.join(", ")
}
