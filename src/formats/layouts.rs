//! The text layouts of the public benchmark sets.

use itertools::Itertools;

use super::decimal::Decimal;
use super::draft::{Draft, within_limit};
use super::names::quote;
use super::{Format, Knapsacks, Parsed};
use crate::problem::limits::{MAX_ITEMS, MAX_KNAPSACKS};

/// Whether the text starts with lines of bare numbers, as no table with a header does.
pub(super) fn is_bare_numbers(text: &str) -> bool {
    let mut lines = Lines::new(text);
    let is_number = |word: &str| word.parse::<f64>().is_ok();
    (0..2).all(|line| match lines.advance() {
        true => std::mem::take(&mut lines.rest).split_whitespace().next().is_some_and(is_number),
        false => line > 0,
    })
}

/// Reads a file of bare numbers in the one layout that fits it.
pub(super) fn detect(text: &str) -> Parsed<Draft> {
    type Parser = fn(&str) -> Parsed<Draft>;
    let layouts: [(_, Parser); 3] =
        [(Format::Dellamico, dellamico), (Format::Plain, plain), (Format::Jooken, jooken)];
    let (mut fits, misfits): (Vec<_>, Vec<_>) = layouts
        .map(|(format, parse)| match parse(text) {
            Ok(draft) => Ok((format, draft)),
            Err(cause) => Err((format, cause)),
        })
        .into_iter()
        .partition_result();
    match fits.len() {
        1 => Ok(fits.remove(0).1),
        0 => {
            let causes = misfits.iter().map(|(format, cause)| format!("\n  as {format}, {cause}"));
            Err(format!(
                "the numbers fit no known layout (a table of items needs a header row):{}",
                causes.format("")
            ))
        }
        _ => Err(format!(
            "the layout is ambiguous; choose {}",
            fits.iter().map(|(format, _)| format!("--format {format}")).format(" or ")
        )),
    }
}

/// The knapsack count, the item count, the capacities, then `weight profit` lines.
pub(super) fn dellamico(text: &str) -> Parsed<Draft> {
    let mut lines = Lines::new(text);
    let knapsacks = lines.count("knapsacks", MAX_KNAPSACKS)?;
    let items = lines.count("items", MAX_ITEMS)?;
    let capacities = (0..knapsacks).map(|_| lines.amount("a capacity")).try_collect()?;
    let draft = lines.items(items, &["weight", "profit"])?;
    lines.end(items)?;
    Ok(Draft { knapsacks: Some(Knapsacks::unnamed(capacities)), ..draft })
}

/// The item count, the capacity, `profit weight` lines, and perhaps a 0/1 solution.
pub(super) fn plain(text: &str) -> Parsed<Draft> {
    let mut lines = Lines::new(text);
    let items = lines.count("items", MAX_ITEMS)?;
    let capacity = lines.amount("the capacity")?;
    let draft = lines.items(items, &["profit", "weight"])?;
    let mut solution = lines.clone();
    if (0..items).all(|_| matches!(solution.word(), Some("0" | "1"))) {
        lines = solution;
    }
    lines.end(items)?;
    Ok(Draft { knapsacks: Some(Knapsacks::unnamed(vec![capacity])), ..draft })
}

/// The item count, `id profit weight` lines, and the capacity last.
pub(super) fn jooken(text: &str) -> Parsed<Draft> {
    let mut lines = Lines::new(text);
    let items = lines.count("items", MAX_ITEMS)?;
    let draft = lines.items(items, &["id", "profit", "weight"])?;
    let capacity = lines.amount("the capacity")?;
    lines.end(items)?;
    Ok(Draft { knapsacks: Some(Knapsacks::unnamed(vec![capacity])), ..draft })
}

/// Whether the text starts as Pisinger's files do.
pub(super) fn is_pisinger(text: &str) -> bool {
    let labels =
        text.lines().filter_map(|line| line.split([' ', '\t', ',']).find(|w| !w.is_empty()));
    labels.skip(1).take(2).eq(["n", "c"])
}

/// Instances of a name, `n`, `c`, `z` and `time` lines, `id,profit,weight,x` lines and dashes.
pub(super) fn pisinger(text: &str, mut visit: impl FnMut(Draft) -> Parsed<()>) -> Parsed<()> {
    let mut lines = Lines { commas: true, ..Lines::new(text) };
    while lines.advance() {
        let name = std::mem::take(&mut lines.rest).trim_end_matches(',');
        if name.starts_with("--") {
            continue;
        }
        lines.label("n")?;
        let items = lines.count("items", MAX_ITEMS)?;
        lines.label("c")?;
        let knapsacks = Some(Knapsacks::unnamed(vec![lines.amount("the capacity")?]));
        for label in ["z", "time"] {
            lines.label(label)?;
            lines.rest = "";
        }
        let draft = lines.items(items, &["id", "profit", "weight", "x"])?;
        visit(Draft { name: Some(name.into()), knapsacks, ..draft })?;
    }
    Ok(())
}

/// A cursor over words that knows its line. Blank lines and `#` comments are skipped.
#[derive(Clone)]
struct Lines<'a> {
    lines: std::str::Lines<'a>,
    number: usize,
    /// What is left of the current line.
    rest: &'a str,
    /// Whether commas separate words, as spaces do.
    commas: bool,
}

impl<'a> Lines<'a> {
    fn new(text: &'a str) -> Self {
        Self { lines: text.lines(), number: 0, rest: "", commas: false }
    }

    fn separator(&self) -> impl Fn(char) -> bool + use<> {
        let commas = self.commas;
        move |c| c.is_whitespace() || (commas && c == ',')
    }

    /// Moves on to a line with words left, if there is one.
    fn advance(&mut self) -> bool {
        while self.rest.is_empty() {
            let Some(line) = self.lines.next() else { return false };
            self.number += 1;
            let content = line.split_once('#').map_or(line, |(content, _)| content);
            self.rest = content.trim_matches(self.separator());
        }
        true
    }

    fn word(&mut self) -> Option<&'a str> {
        self.advance().then(|| {
            let (word, rest) = self.rest.split_once(self.separator()).unwrap_or((self.rest, ""));
            self.rest = rest.trim_start_matches(self.separator());
            word
        })
    }

    fn expect(&mut self, what: &str) -> Parsed<&'a str> {
        self.word().ok_or_else(|| format!("the file ends where {what} should be"))
    }

    fn fault(&self, cause: impl std::fmt::Display) -> String {
        format!("line {}: {cause}", self.number)
    }

    fn label(&mut self, label: &str) -> Parsed<()> {
        match self.expect(&quote(label))? {
            word if word == label => Ok(()),
            word => Err(self.fault(format!("expected `{label}`, not {}", quote(word)))),
        }
    }

    fn amount(&mut self, what: &str) -> Parsed<Decimal> {
        self.expect(what)?.parse().map_err(|cause| self.fault(format!("{what}: {cause}")))
    }

    fn count(&mut self, what: &str, limit: usize) -> Parsed<usize> {
        let amount = self.amount(&format!("the number of {what}"))?;
        let count = amount.to_count().ok_or_else(|| format!("the number of {what} must be whole"));
        count.and_then(|count| within_limit(count, limit, what)).map_err(|cause| self.fault(cause))
    }

    /// Reads `count` lines of exactly these `fields`.
    fn items(&mut self, count: usize, fields: &[&str]) -> Parsed<Draft> {
        let misshapen =
            |lines: &Self| lines.fault(format!("expected a line of `{}`", fields.join(" ")));
        let (mut profits, mut weights) = (Vec::new(), Vec::new());
        for item in 0..count {
            if !self.rest.is_empty() {
                return Err(misshapen(self));
            } else if !self.advance() {
                return Err(format!("the file ends after {item} of its {count} items"));
            }
            for &field in fields {
                match field {
                    _ if self.rest.is_empty() => return Err(misshapen(self)),
                    "profit" => profits.push(self.amount(field)?),
                    "weight" => weights.push(self.amount(field)?),
                    _ => _ = self.word(),
                }
            }
        }
        if count > 0 && !self.rest.is_empty() {
            return Err(misshapen(self));
        }
        Ok(Draft { profits: Some(profits), weights: vec![weights], ..Draft::default() })
    }

    fn end(&mut self, items: usize) -> Parsed<()> {
        match self.advance() {
            true => Err(self.fault(format!("there is more than the {items} items announced"))),
            false => Ok(()),
        }
    }
}
