//! Amounts with units as people write them: `12 kg`, `$5`, `41 1/2"`, `1h30m`, `12:10`.

use itertools::Itertools;

use super::{Dimension, Unit, convert};
use crate::formats::Parsed;
use crate::formats::decimal::Decimal;
use crate::formats::names::quote;

const FRACTIONS: [(char, &str); 7] = [
    ('½', "1/2"),
    ('¼', "1/4"),
    ('¾', "3/4"),
    ('⅛', "1/8"),
    ('⅜', "3/8"),
    ('⅝', "5/8"),
    ('⅞', "7/8"),
];

/// Reads an amount of zero or more, with its unit if it has one.
pub(crate) fn parse(text: &str) -> Parsed<Decimal> {
    text.parse().or_else(|_| parse_with(text, &Decimal::signed)?.at_least_zero(text))
}

/// Reads an amount whose numbers are those of `number`, which knows their decimal mark.
pub(crate) fn parse_with(text: &str, number: &dyn Fn(&str) -> Parsed<Decimal>) -> Parsed<Decimal> {
    let Some(terms) = terms(text) else {
        let (digits, unit) = split_unit(text);
        return match clock(digits) {
            // `1:30 h` names its first field.
            Some(time) if unit.is_some_and(|unit| unit.symbol() == "hours") => {
                let is_short = time.unit() == Some(Unit::known("m:ss"));
                Ok(if is_short { time.with_unit(Some(Unit::known("min"))) } else { time })
            }
            Some(time) if unit.is_none() => Ok(time),
            Some(time) if unit.is_some_and(|unit| unit.symbol() == "minutes") => {
                Ok(time.with_unit(Some(Unit::known("s"))))
            }
            _ => Ok(mixed_number(digits, number)?.with_unit(unit)),
        };
    };
    let least = terms.last().map(|&(_, unit)| unit);
    let sum = terms.into_iter().try_fold(Decimal::default(), |sum, (digits, unit)| {
        let term = convert(mixed_number(digits, number)?.with_unit(Some(unit)), least)?;
        sum.plus(term).ok_or_else(|| format!("{} is not a number in one unit", quote(text)))
    });
    Ok(sum?.with_unit(least))
}

fn is_digit(c: char) -> bool {
    c.is_ascii_digit() || FRACTIONS.iter().any(|&(sign, _)| sign == c)
}

/// An amount's number, and the known unit or currency before or after it.
pub(crate) fn split_unit(text: &str) -> (&str, Option<Unit>) {
    // Spreadsheets mark a number that is kept as text with an apostrophe.
    let text = text.strip_prefix('\'').unwrap_or(text);
    let is_numeral = |c: char| is_digit(c) || matches!(c, '.' | ',' | '-' | '+' | '\u{2212}');
    let Some(start) = text.find(is_numeral) else { return (text, None) };
    // The digit in `m3` is the unit's.
    let is_power = ["m2", "m3", "ft3", "in3"].iter().any(|power| text.ends_with(power));
    let rest = &text[..text.len() - usize::from(is_power)];
    let end = rest.trim_end_matches(|c| !is_digit(c)).len().max(start);
    let after = text[end..].trim();
    let after = after[..after.len() - period(after).len()].trim_end();
    let unit = match (text[..start].trim(), after) {
        ("", "") => None,
        // `g1` and `M8` are names.
        (_, "") if start == 1 && text.starts_with(char::is_alphabetic) => None,
        (before, "") => Unit::named(before),
        ("", after) => Unit::after_number(after),
        _ => None,
    };
    let is_priced = |unit: &Unit| !unit.is_measure() || period(text).is_empty();
    unit.filter(is_priced).map_or((text, None), |unit| (&text[start..end], Some(unit)))
}

/// The end of a price that says how often it is paid, as in `$0.10 hourly` and `5 €/month`.
pub(crate) fn period(text: &str) -> &str {
    const ADVERBS: [&str; 6] = ["hourly", "daily", "weekly", "monthly", "yearly", "annually"];
    const NOUNS: [&str; 9] = ["h", "hr", "hour", "day", "week", "mo", "month", "yr", "year"];
    let rest = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let is_among =
        |words: &[&str]| words.iter().any(|w| w.eq_ignore_ascii_case(&text[rest.len()..]));
    let before_link = || ["/", "per"].iter().find_map(|link| rest.trim_end().strip_suffix(link));
    match is_among(&NOUNS).then(before_link).flatten() {
        Some(amount) => &text[amount.len()..],
        None if is_among(&ADVERBS) => &text[rest.len()..],
        None => "",
    }
}

/// Whether text is an amount in several units, such as `5' 6"`.
pub(crate) fn is_compound(text: &str) -> bool {
    terms(text).is_some() || clock(text).is_some()
}

/// The numbers and the ever smaller units of an amount that has several.
fn terms(text: &str) -> Option<Vec<(&str, Unit)>> {
    let is_numeral = |c: char| is_digit(c) || " .,/-".contains(c);
    let (mut terms, mut rest) = (Vec::new(), text);
    while rest.starts_with(is_digit) {
        let (digits, tail) = rest.split_at(rest.find(|c| !is_numeral(c))?);
        let (unit, tail) = tail.split_at(tail.find(is_digit).unwrap_or(tail.len()));
        terms.push((digits.trim_end(), Unit::after_number(unit.trim_end_matches([' ', '-']))?));
        rest = tail;
    }
    if terms.len() < 2 {
        return None;
    }
    let dimension = Dimension::shared(&terms.iter().map(|term| term.1).collect_vec(), None)?;
    for (_, unit) in &mut terms {
        *unit = unit.within(dimension)?;
    }
    terms.is_sorted_by(|a, b| a.1.size() > b.1.size()).then_some(terms)
}

/// A number that may end in a proper fraction, as `41 1/2`, `41-1/2` and `41½` do.
fn mixed_number(text: &str, number: &dyn Fn(&str) -> Parsed<Decimal>) -> Parsed<Decimal> {
    let signed = FRACTIONS.iter().find_map(|&(sign, is)| Some((text.strip_suffix(sign)?, is)));
    let (whole, fraction) = signed.or_else(|| text.rsplit_once([' ', '-'])).unwrap_or(("", text));
    let mixed = || {
        let (above, below) = fraction.split_once(['/', '⁄'])?;
        let (above, below) = (above.parse::<u16>().ok()?, below.parse::<u16>().ok()?);
        let whole = if whole.is_empty() { 0 } else { whole.trim_end().parse::<u32>().ok()? };
        let parts = Decimal::new(u64::from(whole) * u64::from(below) + u64::from(above), 0);
        let is_proper = above < below && !text.starts_with('-');
        is_proper.then(|| parts.times(1, below.into())).filter(|amount| amount.is_exact())
    };
    mixed().map_or_else(|| number(text), Ok)
}

/// A duration such as `1:02:03` in seconds, or one such as `12:10` in its smaller field.
fn clock(text: &str) -> Option<Decimal> {
    let whole = |field: &str| Some(Decimal::new(field.parse::<u32>().ok()?.into(), 0));
    // pandas and Python put the days before it.
    if let Some((days, time)) = text.split_once(" day") {
        let time = time.trim_start_matches(['s', ',', ' ']);
        let time = clock(Some(time).filter(|time| !time.contains(' '))?)?;
        let sum = whole(days)?.times(86_400, 1).plus(time)?.with_unit(time.unit());
        return (time.unit() == Some(Unit::known("s"))).then_some(sum);
    }
    let (larger, last) = text.rsplit_once(':')?;
    let sixtieths = |field: &str| {
        let has_two_digits = field.split('.').next().is_some_and(|whole| whole.len() == 2);
        field.parse::<Decimal>().ok().filter(|field| has_two_digits && field.to_f64() < 60.0)
    };
    let (larger, unit) = match larger.split_once(':') {
        Some((hours, minutes)) => (whole(hours)?.times(60, 1).plus(sixtieths(minutes)?)?, "s"),
        None => (whole(larger)?, "m:ss"),
    };
    Some(larger.times(60, 1).plus(sixtieths(last)?)?.with_unit(Some(Unit::known(unit))))
}

/// The unit in a phrase such as `in kg`, `kg net` or `g/piece`. `1000 kg` is not one.
pub(crate) fn unit_in(phrase: &str) -> Option<Unit> {
    let amount = phrase.split('/').next().unwrap_or_default();
    let words = amount.split([' ', '\u{a0}', ',']).filter(|word| !word.is_empty());
    let words = Vec::from_iter(words.take_while(|word| !is_per(&word.to_lowercase())));
    if words.iter().any(|word| word.starts_with(|c: char| c.is_ascii_digit())) {
        return None;
    }
    // Before another word, these two are not inches and minutes.
    let (last, others) = words.split_last()?;
    let mut others = others.iter().filter_map(|word| Unit::named(word));
    others.find(|unit| !["inches", "minutes"].contains(&unit.symbol())).or(Unit::named(last))
}

pub(crate) fn is_per(word: &str) -> bool {
    ["per", "pro", "par", "por"].contains(&word)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_known_units_are_split_off() {
        for (text, number, unit) in [
            ("$ 1,200", "1,200", Some("$")),
            ("2,5\u{a0}Kg", "2,5", Some("kg")),
            ("0.10 USD per hour", "0.10", Some("$")),
            ("5 km/h", "5 km/h", None),
            ("M8", "M8", None),
            ("1e3", "1e3", None),
        ] {
            assert_eq!(split_unit(text), (number, unit.map(Unit::known)));
        }
    }
}
