//! Units of measure: how they are written, and exact conversion between them.
//!
//! [`parse`] reads an amount with its unit, and [`convert`] gives it in another. A reader leaves
//! each amount in the unit that it was written in. Once the weights and the capacities of a
//! resource are known, [`Sizes::align`] settles what `m` and a plain number mean there, and brings all of
//! them to one unit.

mod plain;
mod sizes;
mod text;
mod unit;

pub(crate) use sizes::{Column, Sizes};
pub(crate) use text::parse;
pub(super) use text::{is_compound, is_per, parse_with, period, split_unit, unit_in};
pub(crate) use unit::{Dimension, Unit};

use super::Parsed;
use super::decimal::Decimal;

/// An amount as a plain number of `unit`. One without a unit is taken to be in it already.
///
/// Without a `unit`, only a multiple converts: `500m` is 0.5, and `2Ki` is 2048. A result that no
/// decimal holds, such as 1 mm in inches, is [not exact](Decimal::is_exact).
pub(crate) fn convert(amount: Decimal, unit: Option<Unit>) -> Parsed<Decimal> {
    let Some(own) = amount.unit().filter(|&own| Some(own) != unit) else {
        return Ok(amount.with_unit(None));
    };
    let target = unit.unwrap_or_else(Unit::one);
    let pair = Dimension::shared(&[target, own], None)
        .and_then(|dimension| own.within(dimension).zip(target.within(dimension)));
    match (pair, unit) {
        (Some((own, target)), _) => {
            let (numerator, denominator) = own.ratio(target)?;
            Ok(amount.times(numerator, denominator).with_unit(None))
        }
        (None, Some(unit)) => Err(format!("{own} cannot be converted to {unit}; use {unit}")),
        (None, None) => Err(format!("the capacities have no unit; give them one, or drop {own}")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn converted(text: &str, unit: &str) -> Parsed<Decimal> {
        convert(parse(text)?, Unit::after_number(unit))
    }

    #[test]
    fn amounts_convert_exactly() {
        for (text, unit, expected) in [
            ("500m", "", "0.5"),
            ("500m", "km", "0.5"),
            ("90m", "h", "1.5"),
            ("4Gi", "Mi", "4096"),
            ("1.5G", "MB", "1500"),
            ("1Mi", "kB", "1048.576"),
            ("2 lb 4 oz", "kg", "1.0205828325"),
            ("1/8in", "mm", "3.175"),
            ("5'-6½\"", "in", "66.5"),
            ("1h30m", "s", "5400"),
            ("1:02:03.5", "s", "3723.5"),
            ("1 days 01:30:00", "h", "25.5"),
            ("2 m3", "l", "2000"),
            ("7", "kg", "7"),
        ] {
            assert_eq!(converted(text, unit), expected.parse(), "{text}");
        }
        assert!(!converted("1mm", "in").unwrap().is_exact());
    }

    #[test]
    fn what_has_no_one_value_is_refused() {
        for (text, unit) in [("1kg", "l"), ("1kg", ""), ("$1", "eur"), ("1 ton", "lb")] {
            assert!(converted(text, unit).is_err(), "{text}");
        }
        for text in ["1/3", "3/2", "1/0", "1:75", "6in 5ft", "1h 2kg", "-1kg", "kg", "1 2/4/8"] {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
