//! Reading a text word by word.

use crate::formats::decimal::Decimal;
use crate::formats::draft::Draft;
use crate::formats::names::quote;
use crate::formats::{Parsed, within_limit};
use crate::problem::limits::MAX_RESOURCES;

/// A cursor over words that knows its line. Blank lines and `#` comments are skipped.
#[derive(Clone)]
pub(super) struct Lines<'a> {
    lines: std::str::Lines<'a>,
    number: usize,
    /// What is left of the current line.
    rest: &'a str,
    /// Whether commas separate words, as spaces do.
    commas: bool,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { lines: text.lines(), number: 0, rest: "", commas: false }
    }

    pub fn with_commas(self) -> Self {
        Self { commas: true, ..self }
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

    /// Takes what is left of the current line, or else the next.
    pub fn line(&mut self) -> Option<&'a str> {
        self.advance().then(|| std::mem::take(&mut self.rest))
    }

    /// How many words [`line`](Self::line) would take.
    pub fn width(&mut self) -> usize {
        self.advance();
        self.rest.split(self.separator()).filter(|word| !word.is_empty()).count()
    }

    /// Drops what is left of the current line.
    pub fn finish_line(&mut self) {
        self.rest = "";
    }

    pub fn word(&mut self) -> Option<&'a str> {
        self.advance().then(|| {
            let (word, rest) = self.rest.split_once(self.separator()).unwrap_or((self.rest, ""));
            self.rest = rest.trim_start_matches(self.separator());
            word
        })
    }

    pub fn expect(&mut self, what: &str) -> Parsed<&'a str> {
        self.word().ok_or_else(|| format!("the file ends where {what} should be"))
    }

    fn fault(&self, cause: impl std::fmt::Display) -> String {
        format!("line {}: {cause}", self.number)
    }

    pub fn label(&mut self, label: &str) -> Parsed<()> {
        match self.expect(&quote(label))? {
            word if word == label => Ok(()),
            word => Err(self.fault(format!("expected `{label}`, not {}", quote(word)))),
        }
    }

    pub fn amount(&mut self, what: &str) -> Parsed<Decimal> {
        self.expect(what)?.parse().map_err(|cause| self.fault(format!("{what}: {cause}")))
    }

    pub fn count(&mut self, what: &str, limit: usize) -> Parsed<usize> {
        let amount = self.amount(&format!("the number of {what}"))?;
        let count = amount.to_count().ok_or_else(|| format!("the number of {what} must be whole"));
        count.and_then(|count| within_limit(count, limit, what)).map_err(|cause| self.fault(cause))
    }

    pub fn resources(&mut self) -> Parsed<usize> {
        match self.count("resources", MAX_RESOURCES)? {
            0 => Err(self.fault("there must be a resource")),
            count => Ok(count),
        }
    }

    pub fn amounts(&mut self, count: usize, what: &str) -> Parsed<Vec<Decimal>> {
        (0..count).map(|_| self.amount(what)).collect()
    }

    fn profit(&mut self) -> Parsed<Decimal> {
        Decimal::signed(self.expect("a profit")?)
            .map_err(|cause| self.fault(format!("profit: {cause}")))
    }

    pub fn profits(&mut self, count: usize) -> Parsed<Vec<Decimal>> {
        (0..count).map(|_| self.profit()).collect()
    }

    /// Moves to the line of one of `count` items, which must be new and have `width` words.
    pub fn start_item(
        &mut self,
        item: usize,
        count: usize,
        width: usize,
        shape: &str,
    ) -> Parsed<()> {
        let is_new = self.rest.is_empty();
        match self.width() {
            0 => Err(format!("the file ends after {item} of its {count} items")),
            found if found == width && is_new => Ok(()),
            _ => Err(self.fault(format!("expected a line of {shape}"))),
        }
    }

    /// Reads `count` lines of exactly these `fields`.
    pub fn items(&mut self, count: usize, fields: &[&str]) -> Parsed<Draft> {
        let shape = format!("`{}`", fields.join(" "));
        let (mut profits, mut weights) = (Vec::new(), Vec::new());
        for item in 0..count {
            self.start_item(item, count, fields.len(), &shape)?;
            for &field in fields {
                match field {
                    "profit" => profits.push(self.profit()?),
                    "weight" => weights.push(self.amount(field)?),
                    _ => _ = self.word(),
                }
            }
        }
        Ok(Draft { profits: Some(profits), weights: vec![weights], ..Draft::default() })
    }

    /// Requires the end of the text, after `count` of `what`.
    pub fn end(&mut self, count: usize, what: &str) -> Parsed<()> {
        match self.advance() {
            true => Err(self.fault(format!("there is more than the {count} {what} announced"))),
            false => Ok(()),
        }
    }
}
