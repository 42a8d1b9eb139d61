//! What a column's heading says, and the usual names of each kind of column.

use std::fmt;

use itertools::Itertools;

use crate::formats::names::quote;

/// The usual names of one kind of column. Where a table has several, the earlier name wins.
pub(super) type Names = &'static [&'static str];

pub(super) const PROFIT: Names =
    &["profit", "value", "benefit", "utility", "revenue", "score", "price", "p", "v"];
pub(super) const PRICE: Names = &["price", "cost"];
pub(super) const WEIGHT: Names = &["weight", "mass", "wt", "size", "volume", "w"];
pub(super) const QUANTITY: Names = &["quantity", "qty", "count", "copy", "copie", "quantitie"];
pub(super) const NAME: Names =
    &["name", "item", "product", "article", "label", "title", "description", "id", "sku", "code"];
pub(super) const KNAPSACK: Names = &[
    "name",
    "knapsack",
    "bin",
    "bag",
    "box",
    "container",
    "truck",
    "vehicle",
    "server",
    "label",
    "id",
];
/// Words that make a column a limit, as in `max weight`.
const LIMIT: Names = &["capacity", "capacitie", "cap", "limit", "max", "maximum", "payload"];
/// Words that do not change what a column is, as in `unit price`.
const FILLER: Names = &["item", "product", "unit", "per", "each", "in", "net", "gross", "knapsack"];
/// Each unit's spellings, the usual one first. The measures come before `pc`.
const UNITS: &[Names] = &[
    &["kg", "kilo", "kilogram"],
    &["g", "gr", "gram"],
    &["mg"],
    &["t", "ton", "tonne"],
    &["lb", "pound"],
    &["oz", "ounce"],
    &["l", "litre", "liter"],
    &["ml"],
    &["m3", "m³"],
    &["m"],
    &["cm"],
    &["mm"],
    &["kb"],
    &["mb"],
    &["gb"],
    &["tb"],
    &["h", "hour"],
    &["pc", "piece"],
    &["$", "usd", "us$", "dollar"],
    &["€", "eur", "euro"],
    &["£", "gbp"],
    &["¥", "jpy", "cny"],
    &["₹", "inr"],
    &["rp", "idr"],
    &["r$", "brl"],
    &["chf"],
    &["kr"],
    &["zł", "pln"],
];

/// The usual spelling of a unit of measure or a currency.
pub(super) fn unit(text: &str) -> Option<&'static str> {
    let text = text.to_lowercase();
    UNITS.iter().find(|spellings| spellings.contains(&singular(&text))).map(|units| units[0])
}

/// The heading of a column.
#[derive(Clone, Debug)]
pub(crate) struct Heading {
    pub column: usize,
    pub text: String,
    /// What it is about: `weight` for `Item weights (kg)` and for `max_weight`.
    pub subject: String,
    /// Whether it names a limit, as `capacity`, `max weight` and `budget` do.
    pub is_limit: bool,
    pub unit: Option<&'static str>,
}

impl Heading {
    pub fn new(column: usize, text: &str) -> Self {
        let start = &text[..text.floor_char_boundary(200)];
        let (title, bracket) = start.split_once(['(', '[', '{', '（']).unwrap_or((start, ""));
        let mut words = words(title);
        let mut unit = unit(bracket.trim_end_matches([')', ']', '}', '）']).trim());
        if let [_, .., last] = &words[..]
            && let Some(trailing) = self::unit(last)
        {
            unit = Some(trailing);
            words.pop();
        }
        if is_rate(start) && !words.iter().any(|word| WEIGHT.contains(&word.as_str())) {
            words.push("rate".into());
        }
        let is_limit = words.iter().any(|word| word == "budget" || LIMIT.contains(&word.as_str()));
        let tells = |word: &&String| !FILLER.iter().chain(LIMIT).any(|other| other == word);
        let subject = match words.iter().filter(tells).join(" ") {
            subject if subject.is_empty() && !is_limit => words.join(" "),
            subject => subject,
        };
        Self { column, text: text.into(), subject, is_limit, unit }
    }

    /// The place of this heading among some usual names.
    pub fn rank(&self, names: Names) -> Option<usize> {
        names.iter().position(|&name| !self.is_limit && name == self.subject)
    }

    pub fn is(&self, names: Names) -> bool {
        self.rank(names).is_some()
    }

    /// How loosely a flag's value names this column, if it does.
    pub fn distance(&self, choice: &str) -> Option<usize> {
        let chosen = Self::new(0, choice);
        let matches = [
            self.text == choice.trim(),
            self.text.to_lowercase() == choice.trim().to_lowercase(),
            (&self.subject, self.is_limit) == (&chosen.subject, chosen.is_limit)
                && (self.is_limit || !self.subject.is_empty())
                && (chosen.unit.is_none() || chosen.unit == self.unit),
        ];
        matches.iter().position(|&matches| matches)
    }
}

impl fmt::Display for Heading {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&quote(&self.text))
    }
}

/// Whether a heading is `price per kg` or `price ($/kg)`, which is not the price of an item.
fn is_rate(heading: &str) -> bool {
    let words = words(&heading.replace('/', " per "));
    matches!(&words[..], [.., per, last] if per == "per" && unit(last).is_some_and(is_measure))
}

fn is_measure(unit: &str) -> bool {
    UNITS.iter().take_while(|spellings| spellings[0] != "pc").any(|spellings| spellings[0] == unit)
}

/// The words of `Unit_prices` or `unitPrice`, in lower case and without a plural's `s`.
fn words(title: &str) -> Vec<String> {
    let mut spaced = String::new();
    for (before, c) in std::iter::once(' ').chain(title.chars()).tuple_windows() {
        if before.is_lowercase() && c.is_uppercase() {
            spaced.push(' ');
        }
        spaced.extend(c.to_lowercase());
    }
    let words = spaced.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map(|word| singular(word).to_owned()).collect()
}

fn singular(word: &str) -> &str {
    word.strip_suffix('s').filter(|stem| stem.len() > 1 && !stem.ends_with('s')).unwrap_or(word)
}
