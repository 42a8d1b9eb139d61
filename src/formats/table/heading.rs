//! What a column's heading says.

use std::fmt;
use std::sync::LazyLock;

use itertools::Itertools;

use super::vocabulary::{Role, dimension, is_side, measure, measured_in};
use super::words::words;
use crate::formats::names::quote;
use crate::formats::units::{Dimension, Unit, is_per, unit_in};
use crate::problem::limits::MAX_COLUMNS;

/// The rank of a heading that is put together from usual words, after all that are listed whole.
pub(super) const COMPOSED: usize = 100;

/// What `--weight` takes for a weight of 1.
pub(super) const COUNT: &str = "count";

/// The heading of a column.
#[derive(Clone, Debug)]
pub(crate) struct Heading {
    pub column: usize,
    pub text: String,
    /// What it is about: `weight` for `Item weights (kg)` and for `max_weight`.
    pub subject: String,
    /// Whether it names a limit, as `capacity`, `max weight` and `budget` do.
    pub is_limit: bool,
    pub unit: Option<Unit>,
    /// What stands in brackets, if that may be a unit but is no known one.
    pub unknown_unit: Option<String>,
    /// What it measures: `width` for `box_width_mm` and for `Breite`.
    pub measure: Option<&'static str>,
    words: Vec<String>,
}

impl Heading {
    pub fn new(column: usize, text: &str) -> Self {
        // `GiB` is one word.
        let start = &*text[..text.floor_char_boundary(200)].replace("iB", "ib");
        let (title, bracket) = start.split_once(['(', '[', '{', '（']).unwrap_or((start, ""));
        let words = words(title).into_iter().flat_map(parts).collect_vec();
        let bracket = bracket.trim_end_matches([')', ']', '}', '）']).trim();
        let trailing = words.last().and_then(|last| Unit::named(last)).filter(|_| words.len() > 1);
        let alone = match &words[..] {
            [only] => Some(only),
            _ => words
                .iter()
                .filter(|w| !Role::Filler.has(w))
                .exactly_one()
                .ok()
                .filter(|w| *w != "min"),
        };
        let alone = alone.filter(|word| word.len() > 1).and_then(|word| Unit::named(word));
        let is_limit = words.iter().any(|word| word == "budget" || marks_limit(word));
        let named = words.iter().find_map(|word| measure(word));
        let unit = last_unit(start, named).or(trailing).or_else(|| unit_in(bracket)).or(alone);
        let unit = unit.or_else(|| inner_unit(start, named, is_limit));
        let is_remark = self::words(bracket).iter().all(|w| Role::Filler.has(w) || marks_limit(w));
        let unknown_unit = (unit.is_none() && !is_remark).then(|| bracket.to_lowercase());
        let mut about = words[..words.len() - usize::from(trailing.is_some())].to_vec();
        let is_rate = is_rate(start) && !about.iter().any(|word| Role::Weight.has(word));
        about.extend(is_rate.then(|| "rate".into()));
        let tells = |word: &&String| !Role::Filler.has(word) && !marks_limit(word);
        let subject = match about.iter().filter(tells).join(" ") {
            subject if subject.is_empty() && !is_limit => about.join(" "),
            subject => subject,
        };
        let measure = named.or(unit.and_then(measured_in)).filter(|_| !is_rate);
        let mut heading = Self {
            column,
            text: text.into(),
            subject,
            is_limit,
            unit,
            unknown_unit,
            measure,
            words,
        };
        if heading.limits_pieces() {
            heading.subject = heading.words.iter().filter(|word| !marks_limit(word)).join(" ");
        }
        heading
    }

    /// A column that no table has, in which each item weighs 1.
    pub(super) fn count() -> &'static Self {
        static ONES: LazyLock<Heading> = LazyLock::new(|| Heading {
            text: COUNT.into(),
            measure: None,
            ..Heading::new(MAX_COLUMNS, "weight")
        });
        &ONES
    }

    pub(super) fn is_count(&self) -> bool {
        self.column == MAX_COLUMNS
    }

    /// The place of this heading among the usual ones for a role.
    pub(super) fn rank(&self, role: Role) -> Option<usize> {
        match role {
            Role::Quantity => role.rank(&self.subject).or(self.counts_things().then_some(COMPOSED)),
            Role::MaxItems => self.limits_pieces().then_some(0),
            _ if self.is_limit => None,
            // A margin in percent is a profit only for want of another.
            _ if self.text.contains('%') => role.rank(&self.subject).map(|rank| rank + COMPOSED),
            _ => role.rank(&self.subject),
        }
    }

    pub(super) fn is(&self, role: Role) -> bool {
        self.rank(role).is_some()
    }

    /// Whether the heading, or any word in it, has this role.
    pub(super) fn mentions(&self, role: Role) -> bool {
        role.has(&self.subject) || self.words.iter().any(|word| role.has(word))
    }

    /// Whether the heading ends in a word of this role, which in English says what it is.
    pub(super) fn ends_in(&self, role: Role) -> bool {
        role.has(&self.subject) || self.words.last().is_some_and(|word| role.has(word))
    }

    /// Whether it is `No.`, `#` or the like.
    pub(super) fn is_index(&self) -> bool {
        self.words.is_empty() || self.ends_in(Role::Index) || self.subject.starts_with("unnamed")
    }

    /// Whether it is `duration` or `hours`, and not a time of day such as `pickup hour`.
    pub(super) fn is_duration(&self) -> bool {
        let is_plain = measure(&self.subject).is_some() || Unit::named(&self.subject).is_some();
        let is_vague = ["time", "temp"].contains(&&*self.subject) && self.unit.is_none();
        self.measure == Some("time") && is_plain && !is_vague
    }

    /// What its words say that it is measured in.
    pub(super) fn dimension(&self) -> Option<Dimension> {
        dimension(self.measure?)
    }

    pub(super) fn has_side(&self) -> bool {
        self.measure.is_some_and(is_side)
    }

    /// Whether it is `stock` or `available`, which are most often quantities, but not always.
    pub(super) fn is_stock(&self) -> bool {
        self.is(Role::Quantity) && self.mentions(Role::Stock)
    }

    /// Whether it is about items, as `parcels` is. `units` and `boxes` may as well be knapsacks.
    pub(super) fn counts_pieces(&self) -> bool {
        self.mentions(Role::Piece) && !self.mentions(Role::Knapsack) && !self.mentions(Role::Unit)
    }

    /// Whether it limits an amount, unlike `max copies`.
    pub(super) fn is_capacity(&self) -> bool {
        let is_room = self.is_stock() && self.mentions(Role::Capacity);
        self.is_limit && (is_room || !self.is(Role::Quantity)) && !self.is(Role::MaxItems)
    }

    /// Whether it is `max item weight` or `max gross weight`, which are not what a knapsack holds.
    pub(super) fn limits_other_than_load(&self) -> bool {
        let is_of_one = self.measure.is_some() && self.counts_pieces() && !self.subject.is_empty();
        let is_of_all = ["cargo", "good"].iter().any(|word| self.words.iter().any(|w| w == word));
        self.is_capacity() && ((is_of_one && !is_of_all) || self.mentions(Role::Gross))
    }

    /// Whether it is `max items`, `parcel limit` or `max number of boxes per van`.
    fn limits_pieces(&self) -> bool {
        let roles = [Role::Piece, Role::Index, Role::Quantity, Role::Knapsack, Role::Max];
        let belongs = |word: &String| is_link(word) || word == "per" || has_any(&roles, word);
        self.is_limit
            && self.words.iter().any(|word| Role::Piece.has(word))
            && self.words.iter().all(belongs)
    }

    /// Whether it is `number of boxes` or `van count`, but not `No. article`.
    fn counts_things(&self) -> bool {
        let is_thing = |word: &String| {
            has_any(&[Role::Piece, Role::Quantity], word)
                || (Role::Knapsack.has(word) && !Role::Name.has(word))
        };
        let is_plural = self.text.ends_with(['s', 'S']);
        match &self.words.iter().filter(|word| !is_link(word)).collect_vec()[..] {
            [thing] => self.text.starts_with('#') && is_plural && is_thing(thing),
            [thing, count] if *count == "count" => is_thing(thing),
            [count, thing] => {
                is_thing(thing)
                    && (Role::Quantity.has(count) || (is_plural && Role::Index.has(count)))
            }
            _ => false,
        }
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

/// Columns as the value of a flag, ready for a shell. One that is awkward goes by its number.
pub(super) fn argument<'a>(headings: impl IntoIterator<Item = &'a Heading>) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "_.,-".contains(c);
    let is_awkward = |c: char| c.is_control() || ",;\"'`$!\\".contains(c);
    let choices = headings.into_iter().map(|Heading { text, column, .. }| {
        let is_awkward = text.contains(is_awkward) || text.starts_with('-') || text.len() > 40;
        if is_awkward { (column + 1).to_string() } else { text.clone() }
    });
    let list = choices.format(",").to_string();
    if list.chars().all(is_plain) { list } else { format!("\"{list}\"") }
}

pub(super) fn has_any(roles: &[Role], word: &str) -> bool {
    roles.iter().any(|role| role.has(word))
}

fn marks_limit(word: &str) -> bool {
    has_any(&[Role::Max, Role::Capacity], word)
}

fn is_link(word: &str) -> bool {
    ["of", "de", "di", "d", "der"].contains(&word)
}

/// The parts of a compound such as `Maximalgewicht` or `maxweight`, or else the word itself.
fn parts(word: String) -> Vec<String> {
    let split =
        word.char_indices().skip(3).map(|(at, _)| word.split_at(at)).find(|(first, second)| {
            let is_known =
                measure(second).is_some() || has_any(&[Role::Piece, Role::Quantity], second);
            has_any(&[Role::Max, Role::Filler], first) && is_known
        });
    match split {
        Some((first, second)) => vec![first.into(), second.into()],
        None => vec![word],
    }
}

/// The unit that ends `runtime_s` or `size (G)`, which only what the heading measures makes one.
fn last_unit(heading: &str, measure: Option<&str>) -> Option<Unit> {
    let mut parts = heading.split(|c: char| !c.is_alphanumeric() && c != '"');
    let last = parts.rfind(|part| !part.is_empty())?;
    let is_rate = heading.contains('/') || words(heading).iter().any(|word| is_per(word));
    let is_own = is_rate || heading.contains("00") || parts.all(str::is_empty);
    let unit =
        Unit::after_number(last).filter(|_| !is_own && !last.to_lowercase().contains("cpu"))?;
    match measure? {
        "size" => Some(unit).filter(|unit| unit.dimension() == Dimension::Number),
        // Memory is also counted in small letters, as in `memory_g`.
        measure => [unit, Unit::after_number(&last.to_uppercase()).unwrap_or(unit)]
            .into_iter()
            .find_map(|unit| unit.within(dimension(measure)?)),
    }
}

/// A unit anywhere in a heading, if it is one of what the heading measures or limits.
fn inner_unit(heading: &str, measure: Option<&str>, is_limit: bool) -> Option<Unit> {
    let fits = |of: &str| measure.map_or(is_limit, |own| own == of);
    let words = words(heading);
    let is_rate = words.iter().any(|word| is_per(word)) || heading.contains('/');
    let last = words.last().filter(|_| !is_rate).and_then(|word| Unit::after_number(word));
    let units = words.iter().filter_map(|word| Unit::named(word));
    let mut units = units.filter(|unit| unit.symbol() != "minutes").chain(last);
    units.find(|&unit| !heading.contains("00") && measured_in(unit).is_some_and(fits))
}

/// Whether a heading is `price per kg` or `price ($/100 g)`, which is not the price of an item.
fn is_rate(heading: &str) -> bool {
    let words = words(&heading.replace('/', " per ").replace("1000", "").replace("100", ""));
    matches!(&words[..], [.., per, last] if is_per(per) && Unit::named(last).is_some_and(Unit::is_measure))
}
