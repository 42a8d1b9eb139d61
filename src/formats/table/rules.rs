//! The rules in a table of items.

use std::collections::HashMap;

use itertools::Itertools;

use super::header::Table;
use super::heading::Heading;
use super::labels::Labels;
use super::numbers::is_dash;
use super::records::Records;
use super::words::yes_or_no;
use crate::formats::names::quote;
use crate::formats::supply::count_allowed;
use crate::formats::{Knapsacks, Notes, Parsed, ReadSettings};
use crate::problem::Constraints;

/// The columns that the user named for the rules. None is ever guessed.
pub(super) struct RuleColumns<'a> {
    required: Option<&'a Heading>,
    allowed: Option<&'a Heading>,
    together: Option<&'a Heading>,
    apart: Option<&'a Heading>,
    class: Option<&'a Heading>,
}

impl<'a> RuleColumns<'a> {
    pub fn find(table: &'a Table, settings: &ReadSettings) -> Parsed<Self> {
        let chosen =
            |choice: &Option<String>, flag| table.optional(choice.as_deref(), |_| None, flag);
        Ok(Self {
            required: chosen(&settings.required, "--required")?,
            allowed: chosen(&settings.allowed, "--allowed")?,
            together: chosen(&settings.together, "--together")?,
            apart: chosen(&settings.apart, "--apart")?,
            class: chosen(&settings.class, "--class")?,
        })
    }

    pub fn roles(&self) -> impl Iterator<Item = (&'static str, &'a Heading)> {
        let columns = [self.required, self.allowed, self.together, self.apart, self.class];
        let roles = ["required", "allowed", "together", "apart", "class"].into_iter().zip(columns);
        roles.filter_map(|(role, heading)| Some((role, heading?)))
    }

    /// Each row's class, or nothing without that column.
    pub fn classes(&self, records: &Records) -> Parsed<Vec<Option<String>>> {
        self.class.map_or(Ok(Vec::new()), |heading| classes(records, heading))
    }

    /// A row's rules hold for each of its `copies`.
    pub fn read(
        &self,
        records: &Records,
        copies: &[usize],
        name: Option<&Heading>,
        knapsacks: Option<&Knapsacks>,
        notes: &mut Notes,
    ) -> Parsed<Constraints> {
        let items = || {
            copies.iter().scan(0, |end, copies| {
                *end += copies;
                Some(*end - copies..*end)
            })
        };
        let mut constraints = Constraints::default();
        if let Some(heading) = self.required {
            let answers = records.labels(heading, |cell| {
                yes_or_no(cell.text).ok_or_else(|| format!("{} is not yes or no", quote(cell.text)))
            })?;
            let required = items().zip(answers).filter(|&(_, is_required)| is_required);
            constraints.required = required.flat_map(|(items, _)| items).collect();
        }
        if let Some((heading, knapsacks)) = self.allowed.zip(knapsacks) {
            let (names, mut copies, mut pairs) = (Names::new(knapsacks), copies.iter(), 0);
            records.labels(heading, |cell| {
                let (list, copies) = (names.list(cell.text)?, copies.next().map_or(0, |&c| c));
                pairs = count_allowed(pairs + copies * list.as_ref().map_or(0, Vec::len))?;
                constraints.allowed.extend(std::iter::repeat_n(list, copies));
                Ok(())
            })?;
        }
        for (heading, rule) in
            [(self.together, &mut constraints.together), (self.apart, &mut constraints.apart)]
        {
            let Some(heading) = heading else { continue };
            let cells = records.labels(heading, |cell| Ok(cell.text.to_lowercase()))?;
            let labels = Labels::new(&cells);
            let names = name.into_iter().flat_map(|name| records.texts(name));
            if let Some(doubt) = labels.doubt(names) {
                notes.warn(format!("in {heading}, {doubt}"));
            }
            *rule = labels.groups(&items().collect_vec());
        }
        Ok(constraints)
    }
}

/// The class in each cell of a column, as it was first spelt: case does not matter.
pub(super) fn classes(records: &Records, heading: &Heading) -> Parsed<Vec<Option<String>>> {
    let mut spellings = HashMap::new();
    records.labels(heading, |cell| {
        let key = cell.text.to_lowercase();
        // `no` and `none` are classes, as in a column that says what is hazardous.
        let is_missing = is_dash(&key) || ["n/a", "#n/a", "nan", "null"].contains(&&*key);
        let is_class = !is_missing && !ANY.contains(&&*key);
        Ok(is_class.then(|| spellings.entry(key).or_insert_with(|| cell.text.to_owned()).clone()))
    })
}

/// What a cell says for an item that may go anywhere.
const ANY: [&str; 11] =
    ["", "-", "*", "any", "all", "either", "alle", "tous", "todos", "tutti", "все"];

/// The knapsacks by what a cell may call them.
pub(super) struct Names<'a> {
    knapsacks: &'a Knapsacks,
    /// In lower case.
    by_name: HashMap<String, Vec<usize>>,
}

impl<'a> Names<'a> {
    pub fn new(knapsacks: &'a Knapsacks) -> Self {
        let names = knapsacks.names.iter().map(|name| name.to_lowercase()).zip(0..).collect_vec();
        // `van` stands for `van 1` and `van 2`, unless a knapsack has just that name.
        let kinds = names.iter().filter_map(|(name, knapsack)| {
            let (kind, number) = name.rsplit_once(' ')?;
            number.parse::<usize>().is_ok().then(|| (kind.to_owned(), *knapsack))
        });
        let mut by_name = kinds.into_group_map();
        by_name.extend(names.into_iter().into_group_map());
        for name in &knapsacks.absent {
            by_name.entry(name.to_lowercase()).or_default();
        }
        by_name.remove("");
        Self { knapsacks, by_name }
    }

    /// The knapsacks that a cell lists, or `None` for any.
    pub fn list(&self, cell: &str) -> Parsed<Option<Vec<usize>>> {
        let text = cell.to_lowercase();
        match (self.find(&text), text.as_str()) {
            (Some(found), _) => return Ok(Some(found)),
            (None, any) if ANY.contains(&any) => return Ok(None),
            (None, "none") => return Ok(Some(Vec::new())),
            _ => {}
        }
        let parts = text
            .split([',', ';', '|', '/', '\n'])
            .map(|part| part.trim_matches(['[', ']', ' ', '\'', '\r']));
        let lists = parts.filter(|part| !part.is_empty()).map(|part| {
            let words = part
                .split_whitespace()
                .filter(|word| !["or", "and", "&", "+", "oder", "ou"].contains(word));
            let by_words = || words.map(|word| self.find(word)).collect::<Option<Vec<_>>>();
            self.find(part).or_else(|| Some(by_words()?.concat())).ok_or_else(|| self.unknown(part))
        });
        Ok(Some(lists.collect::<Parsed<Vec<_>>>()?.concat()))
    }

    /// A knapsack without a name goes by its number from 1.
    fn find(&self, name: &str) -> Option<Vec<usize>> {
        self.by_name.get(name).cloned().or_else(|| {
            let number = name.trim_start_matches("knapsack ").trim_end_matches(".0");
            let knapsack = number.parse::<usize>().ok()?.checked_sub(1)?;
            let is_unnamed = self.knapsacks.names.get(knapsack).is_none_or(String::is_empty);
            (is_unnamed && knapsack < self.knapsacks.count()).then(|| vec![knapsack])
        })
    }

    fn unknown(&self, name: &str) -> String {
        let Knapsacks { names, .. } = self.knapsacks;
        let known = match names.len() {
            0 => {
                format!("they have no names, and go by the numbers 1 to {}", self.knapsacks.count())
            }
            1..=10 => format!("they are {}", names.iter().map(|name| quote(name)).format(", ")),
            _ => format!("the first is {}", quote(&names[0])),
        };
        format!("there is no knapsack {}; {known}", quote(name))
    }
}
