//! One unit for all weights and capacities of a resource.

use itertools::Itertools;

use super::plain::label_plain;
use super::{Dimension, Unit};
use crate::formats::decimal::Decimal;
use crate::formats::names::quote;
use crate::formats::{Notes, Parsed};

/// What the name of a resource says about its amounts.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Column<'a> {
    pub name: &'a str,
    pub unit: Option<Unit>,
    pub dimension: Option<Dimension>,
}

/// The amounts of one resource, in the units that they were written in.
pub(crate) struct Sizes<'a> {
    pub(super) column: Column<'a>,
    pub(super) weights: &'a mut [Decimal],
    pub(super) capacities: &'a mut [Decimal],
    /// At most one.
    kerf: &'a mut [Decimal],
    pub(super) doubts: Vec<String>,
}

impl<'a> Sizes<'a> {
    pub fn new(
        column: Column<'a>,
        weights: &'a mut [Decimal],
        capacities: &'a mut [Decimal],
    ) -> Self {
        Self { column, weights, capacities, kerf: &mut [], doubts: Vec::new() }
    }

    pub fn with_kerf(self, kerf: &'a mut Option<Decimal>) -> Self {
        Self { kerf: kerf.as_mut_slice(), ..self }
    }

    /// Makes the amounts plain numbers of one unit, and returns that unit.
    ///
    /// It is a unit of the weights or the kerf, in which they are all exact. A capacity that is
    /// not is rounded down to their last place, which changes no packing.
    pub fn align(mut self, notes: &mut Notes) -> Parsed<Option<Unit>> {
        if self.amounts().chain(&*self.kerf).all(|amount| amount.unit().is_none()) {
            return Ok(self.column.unit);
        }
        let name = quote(self.column.name);
        let unit = self.settle().map_err(|cause| format!("{name}: {cause}"))?;
        notes.warnings.extend(self.doubts.iter().map(|doubt| format!("{name}: {doubt}")));
        Ok(Some(unit).filter(|&unit| unit != Unit::one()))
    }

    fn settle(&mut self) -> Parsed<Unit> {
        if let Some(unit) = self.column.unit {
            label_plain(self.weights, unit);
        }
        if !units(self.amounts()).is_empty() {
            self.settle_spellings()?;
        }
        self.settle_plain_weights()?;
        self.settle_plain_capacities()?;
        self.settle_clock()?;
        self.settle_kerf()?;
        self.warn_of_sizes();
        self.convert()
    }

    pub(super) fn amounts(&self) -> impl Iterator<Item = &Decimal> + Clone {
        self.weights.iter().chain(&*self.capacities)
    }

    fn relabel(&mut self, from: Unit, to: Unit) {
        let amounts = self.weights.iter_mut().chain(&mut *self.capacities);
        for amount in amounts.filter(|amount| amount.unit() == Some(from)) {
            *amount = amount.with_unit(Some(to));
        }
    }

    /// Decides what `m`, `G` and the like stand for, by the column and by the other units.
    fn settle_spellings(&mut self) -> Parsed<()> {
        let units =
            units(self.amounts()).into_iter().chain(self.column.unit).unique().collect_vec();
        let expected = match self.column.dimension {
            None | Some(Dimension::Mass) if units == [Unit::known("m")] => {
                (self.column.unit.is_none() && self.looks_like_cores()).then_some(Dimension::Number)
            }
            // Anything may be called a weight, so `3.4G` is one of grams only beside `500`.
            Some(Dimension::Mass) if !self.is_partly_plain() => None,
            dimension => dimension,
        };
        let dimension = Dimension::shared(&units, expected).ok_or_else(|| {
            let theirs = self::units(&*self.capacities).into_iter().join(" and ");
            match self::units(&*self.weights).into_iter().join(" and ") {
                own if own.is_empty() || theirs.is_empty() => format!(
                    "{} measure different things, and do not convert; use one of them",
                    units.iter().format(" and ")
                ),
                own => format!(
                    "the items are in {own} and the capacities in {theirs}, which do not convert; \
                     give the capacities in {own}; or choose another column with --weight"
                ),
            }
        })?;
        for unit in units {
            self.relabel(unit, unit.within(dimension).unwrap_or(unit));
        }
        self.column.unit = self.column.unit.and_then(|unit| unit.within(dimension));
        Ok(())
    }

    /// Decides whether `12:10` has hours or minutes first.
    fn settle_clock(&mut self) -> Parsed<()> {
        let [clock, seconds, minutes] = ["m:ss", "s", "min"].map(Unit::known);
        if !units(self.amounts()).contains(&clock) {
            return Ok(());
        }
        let has_seconds = units(&*self.weights).contains(&seconds);
        let has_hours = self.column.unit.is_some_and(|unit| unit.size() > minutes.size());
        let in_seconds = |a: &Decimal| a.to_f64() * a.unit().map_or(0.0, |u| u.size() as f64 / 1e6);
        let room = self.capacities.iter().filter(|c| c.unit() != Some(clock)).map(in_seconds);
        let room = room.fold(0.0, f64::max);
        let is_in_doubt = match units(&*self.capacities).contains(&clock) {
            true => !units(&*self.weights).contains(&clock),
            false => !has_seconds && self.weights.iter().all(|w| 60.0 * in_seconds(w) <= room),
        };
        if self.column.unit.is_none() && is_in_doubt {
            return Err(format!(
                "a time such as 1:30 may have hours or minutes first; write 1:30:00 or 0:01:30, or \
                 head the column `{0} (h)` or `{0} (min)`",
                self.column.name
            ));
        } else if self.column.unit.is_none() && !has_seconds {
            let advice = "for hours and minutes, end the heading in `(h)`";
            self.doubts.push(format!("times are read as minutes and seconds; {advice}"));
        }
        self.relabel(clock, if has_hours { minutes } else { seconds });
        Ok(())
    }

    fn settle_kerf(&mut self) -> Parsed<()> {
        let Some(&kerf) = self.kerf.first().filter(|kerf| !kerf.is_zero()) else { return Ok(()) };
        let (own, width) = (units(&*self.weights), kerf.to_f64());
        let unit = match (kerf.unit(), &own[..]) {
            (None, []) => return Ok(()),
            (None, &[only]) => self.column.unit.unwrap_or(only),
            (None, _) => self.column.unit.ok_or_else(|| {
                let units = own.iter().format(" and ");
                format!("the items are in {units}, so the kerf {width} needs a unit")
            })?,
            (Some(unit), []) => {
                self.doubts.push(format!("the sizes have no unit, and get the kerf's: {unit}"));
                label_plain(self.weights, unit);
                label_plain(self.capacities, unit);
                unit
            }
            (Some(unit), [first, ..]) => unit.within(first.dimension()).ok_or_else(|| {
                format!("the items are in {first}, to which a kerf in {unit} does not convert")
            })?,
        };
        self.kerf[0] = kerf.with_unit(Some(unit));
        Ok(())
    }

    /// Names the size of a unit that people also use for another.
    fn warn_of_sizes(&mut self) {
        let units = units(self.amounts());
        let has = |symbols: &[&str]| units.iter().any(|unit| symbols.contains(&unit.symbol()));
        if units.len() > 1 && has(&["days", "weeks"]) {
            let advice = "for working time, write hours";
            self.doubts.push(format!("a day is 24 hours, and a week 7 days; {advice}"));
        } else if units.len() > 1 && !self.capacities.is_empty() && has(&["K", "M", "G", "T", "P"])
        {
            let advice = "for those of 1024, as du and ls mean them, write Ki, Mi and Gi";
            self.doubts.push(format!("K, M and G are powers of 1000; {advice}"));
        }
    }

    fn convert(&mut self) -> Parsed<Unit> {
        let mut own = units(&*self.weights);
        if own.is_empty() {
            own = units(&*self.capacities);
        }
        // `kubectl top` heads its millicores `cores`, and its mebibytes `bytes`.
        own.extend(self.column.unit.filter(|&u| self.plain_unit(u).is_none() && !own.contains(&u)));
        own.sort_by_key(|&unit| (Some(unit) != self.column.unit, unit.size()));
        own.extend(units(&*self.kerf));
        let is_exact = |&unit: &Unit| {
            let mut lists = [&*self.weights, &*self.kerf].into_iter().map(|l| converted(l, unit));
            own.len() == 1 || lists.all(|list| list.is_ok_and(|l| l.iter().all(|a| a.is_exact())))
        };
        let unit = own.iter().copied().find(is_exact).or(own.first().copied());
        let unit = unit.unwrap_or_else(Unit::one);
        self.weights.copy_from_slice(&converted(self.weights, unit)?);
        self.kerf.copy_from_slice(&converted(self.kerf, unit)?);
        let places = self.weights.iter().chain(&*self.kerf).map(|amount| amount.places());
        let places = places.max().unwrap_or(0);
        let exact = converted(self.capacities, unit)?;
        for (capacity, exact) in self.capacities.iter_mut().zip(exact) {
            let is_long = exact.places() > places.max(capacity.places()).saturating_add(3);
            *capacity = if is_long { exact.rounded_down(places) } else { exact };
        }
        Ok(unit)
    }
}

/// Amounts of one dimension as plain numbers of `unit`.
fn converted(amounts: &[Decimal], unit: Unit) -> Parsed<Vec<Decimal>> {
    let each = amounts.iter().map(|amount| match amount.unit() {
        Some(own) if own != unit && !amount.is_zero() => {
            let (numerator, denominator) = own.ratio(unit)?;
            Ok(amount.times(numerator, denominator).with_unit(None))
        }
        _ => Ok(amount.with_unit(None)),
    });
    each.collect()
}

/// The distinct units of some amounts.
pub(super) fn units<'a>(amounts: impl IntoIterator<Item = &'a Decimal>) -> Vec<Unit> {
    amounts.into_iter().filter_map(|amount| amount.unit()).dedup().unique().collect()
}
