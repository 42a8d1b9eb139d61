//! What a number without a unit counts, where others of its resource have one.

use itertools::Itertools;

use super::sizes::{Sizes, units};
use super::{Dimension, Unit};
use crate::formats::Parsed;
use crate::formats::decimal::Decimal;

/// No machine has fewer millicores than this, and few have more cores.
const FEW_MILLICORES: f64 = 200.0;
/// A reading under which a knapsack holds more of the largest item than this is not meant.
const MOST_PER_KNAPSACK: f64 = 1e5;
/// A job may have this many times the cores of a machine, but not a thousand.
const SLACK: f64 = 8.0;

impl Sizes<'_> {
    /// Whether the amounts are such as `500m` beside `2`.
    pub(super) fn looks_like_cores(&self) -> bool {
        let most = |has_unit| greatest(self.amounts().filter(|a| a.unit().is_some() == has_unit));
        let times = if units(&*self.weights).is_empty() { 1000.0 / SLACK } else { 4.0 };
        most(false) > 0.0 && most(true) >= 100.0 && most(true) > times * most(false)
    }

    pub(super) fn is_partly_plain(&self) -> bool {
        self.weights.iter().any(is_plain) && !units(&*self.weights).is_empty()
    }

    /// What a plain number counts if it does not share `unit`: cores beside `500m`, and bytes
    /// beside `4Gi`.
    pub(super) fn plain_unit(&self, unit: Unit) -> Option<Unit> {
        match unit.dimension() {
            Dimension::Number if self.column.dimension == Some(Dimension::Number) => {
                Some(Unit::known("cores"))
            }
            Dimension::Number => Some(Unit::one()),
            Dimension::Bytes => Some(Unit::known("bytes")),
            _ => None,
        }
    }

    pub(super) fn settle_plain_weights(&mut self) -> Parsed<()> {
        if !self.weights.iter().any(is_plain) {
            return Ok(());
        }
        let unit = match (&units(&*self.weights)[..], &units(&*self.capacities)[..]) {
            ([], []) => return Ok(()),
            ([], &[theirs]) if !is_clock(theirs) => {
                let is_meant =
                    |&plain: &Unit| self.suits(plain, theirs, plain.size() > theirs.size());
                match self.plain_unit(theirs).filter(is_meant) {
                    Some(plain) => self.noted(plain),
                    None => self.lent(theirs, "items"),
                }
            }
            ([], theirs) if theirs.iter().all(|&unit| is_of_cores(unit)) => Unit::known("cores"),
            ([], theirs) => {
                return Err(format!(
                    "the capacities are in {}, and the items have no unit; give them one, as in \
                     the heading `{} ({})`",
                    theirs.iter().format(" and "),
                    self.column.name,
                    example(theirs)
                ));
            }
            (own, _) => self.beside(own, greatest(self.weights.iter().filter(|w| is_plain(w))))?,
        };
        label_plain(self.weights, unit);
        Ok(())
    }

    pub(super) fn settle_plain_capacities(&mut self) -> Parsed<()> {
        if !self.capacities.iter().any(is_plain) {
            return Ok(());
        }
        let most = greatest(self.capacities.iter().filter(|capacity| is_plain(capacity)));
        let (all, declared) = (units(self.amounts()), self.column.unit);
        let unit = match all[..] {
            [] => return Ok(()),
            _ if !units(&*self.capacities).is_empty() => self.beside(&all, most)?,
            [only] if only.symbol() == "millicores" && most < FEW_MILLICORES => {
                self.noted(self.plain_unit(only).unwrap_or(only))
            }
            [only] if declared == Some(only) => only,
            [only] if let Some(plain) = self.plain_unit(only) => {
                let plain = declared.unwrap_or(plain);
                match self.suits(only, plain, plain.size() < only.size()) {
                    true => self.noted(plain),
                    false => self.lent(only, "capacities"),
                }
            }
            _ if let Some(declared) = declared => declared,
            [only] if !is_clock(only) => self.lent(only, "capacities"),
            _ if all.iter().all(|&unit| is_of_cores(unit)) && most < 1000.0 => Unit::known("cores"),
            _ => {
                return Err(format!(
                    "the items are in {}, so the capacity {most} needs a unit, as in {most}{}",
                    all.iter().format(" and "),
                    example(&all)
                ));
            }
        };
        label_plain(self.capacities, unit);
        Ok(())
    }

    /// Whether weights and capacities are in these two units, and not both in one. Of two readings
    /// under which the items fit, the tighter is meant.
    fn suits(&self, of_weights: Unit, of_capacities: Unit, is_tighter: bool) -> bool {
        let weights = self.weights.iter().map(|weight| weight.to_f64()).filter(|&w| w > 0.0);
        let (weights, room) = (weights.collect_vec(), greatest(&*self.capacities));
        let fitting = |room: f64| weights.iter().filter(|&&weight| weight <= room).count();
        let converted = room * of_capacities.size() as f64 / of_weights.size() as f64;
        let slack = if of_capacities.symbol() == "millicores" { SLACK } else { 1.0 };
        2 * fitting(slack * converted) > weights.len()
            && converted <= MOST_PER_KNAPSACK * greatest(&*self.weights)
            && (is_tighter || fitting(room) == 0)
    }

    /// Says that the `borrowers` take the `unit` of the other side, if the sizes speak against it.
    fn lent(&mut self, unit: Unit, borrowers: &str) -> Unit {
        let room = greatest(&*self.capacities);
        let too_large = self.weights.iter().filter(|weight| weight.to_f64() > room).count();
        let all_fit = self.weights.iter().map(|weight| weight.to_f64()).sum::<f64>() <= room;
        let are_tiny = all_fit && 1000.0 * greatest(&*self.weights) <= room;
        if room > 0.0 && (2 * too_large > self.weights.len() || are_tiny) {
            self.doubts.push(format!(
                "the {borrowers} have no unit, and are taken to be in {unit}; if they are not, \
                 give them their own"
            ));
        }
        unit
    }

    /// Says that plain numbers count `plain`, unless the column does.
    fn noted(&mut self, plain: Unit) -> Unit {
        if plain.symbol() != "cores" && self.column.unit != Some(plain) {
            let others = units(self.amounts()).into_iter().join(" or ");
            self.doubts.push(format!(
                "plain numbers count {plain}, and not {others}; if that is wrong, give each a unit"
            ));
        }
        plain
    }

    /// The unit of plain numbers up to `most`, in a list whose other amounts have `units`.
    fn beside(&mut self, units: &[Unit], most: f64) -> Parsed<Unit> {
        // `ls -h` writes small sizes without a suffix, but no job needs just a few bytes.
        let is_memory = self.column.dimension == Some(Dimension::Bytes);
        match (self.plain_unit(units[0]), units) {
            (Some(plain), _) if plain.dimension() == Dimension::Number => Ok(self.noted(plain)),
            (Some(bytes), _) if most >= 1e6 => Ok(self.noted(bytes)),
            (_, &[only]) if !(is_clock(only) || is_memory && only.symbol().ends_with("iB")) => {
                if only.is_measure() {
                    self.doubts
                        .push(format!("only some cells show {only}; all are taken to be so"));
                }
                Ok(only)
            }
            _ => Err(format!(
                "{most} has no unit, beside amounts in {}; give it one, as in {most}{}",
                units.iter().format(" and "),
                example(units)
            )),
        }
    }
}

pub(super) fn label_plain(amounts: &mut [Decimal], unit: Unit) {
    for amount in amounts.iter_mut().filter(|amount| is_plain(amount)) {
        *amount = amount.with_unit(Some(unit));
    }
}

fn is_clock(unit: Unit) -> bool {
    unit.symbol() == "m:ss"
}

fn greatest<'a>(amounts: impl IntoIterator<Item = &'a Decimal>) -> f64 {
    amounts.into_iter().map(|amount| amount.to_f64()).fold(0.0, f64::max)
}

/// Whether an amount lacks a unit, and needs one.
fn is_plain(amount: &Decimal) -> bool {
    amount.unit().is_none() && !amount.is_zero()
}

fn is_of_cores(unit: Unit) -> bool {
    unit.symbol().ends_with("cores") || unit == Unit::one()
}

/// A unit to suggest: the largest of these.
fn example(units: &[Unit]) -> &'static str {
    match units.iter().max_by_key(|unit| unit.size()).map_or("", |unit| unit.symbol()) {
        "m:ss" => "min",
        "ones" | "cores" => "m",
        symbol => symbol,
    }
}
