//! The units of measure and the currencies that may stand beside a number or in a heading.

use super::words::singular;

/// Each unit's spellings, the usual one first.
type Units = &'static [&'static [&'static str]];

const WEIGHTS: Units = &[
    &["kg", "kilo", "kilogram", "kilogramm", "kilogramme", "kilogramo", "кг"],
    &["g", "gr", "gram", "gramm", "gramme", "gramo", "grammi", "grama", "г"],
    &["mg"],
    &["t", "ton", "tonne", "tonnen", "tonelada", "tonnellate", "т"],
    &["lb", "pound"],
    &["oz", "ounce"],
];
const VOLUMES: Units = &[
    &["l", "litre", "liter", "litro", "litri", "л"],
    &["ml"],
    &["cl"],
    &["gal", "gallon"],
    &["m³", "m3", "cbm"],
    &["dm³", "dm3"],
    &["cm³", "cm3"],
    &["ft³", "ft3", "cuft"],
];
const TIMES: Units =
    &[&["h", "hr", "hour", "std", "stunden"], &["min", "minute"], &["sec", "second"]];
const OTHER_MEASURES: Units = &[
    &["km"],
    &["m", "metre", "meter"],
    &["cm"],
    &["mm"],
    &["ft", "feet"],
    &["in", "inch", "inche"],
    &["m²", "m2", "sqm"],
    &["byte"],
    &["kb"],
    &["mb"],
    &["gb"],
    &["tb"],
    &["kib"],
    &["mib"],
    &["gib"],
    &["tib"],
    &["kw"],
    &["kwh"],
];
const PIECES_AND_MONEY: Units = &[
    &["pc", "piece", "ea", "stk", "stück", "шт"],
    &["$", "usd", "us$", "dollar"],
    &["€", "eur", "euro"],
    &["£", "gbp"],
    &["¥", "jpy", "cny"],
    &["₹", "inr"],
    &["rp", "idr"],
    &["r$", "brl"],
    &["chf"],
    &["kr", "sek", "nok", "dkk"],
    &["kč", "czk"],
    &["₽", "rub", "руб"],
    &["cad"],
    &["aud"],
    &["zł", "zl", "pln"],
];

/// The usual spelling of a unit of measure or a currency.
pub(super) fn unit(text: &str) -> Option<&'static str> {
    let text = text.to_lowercase();
    let text = singular(text.trim_end_matches('.'));
    let mut units =
        [WEIGHTS, VOLUMES, TIMES, OTHER_MEASURES, PIECES_AND_MONEY].into_iter().flatten();
    units.find(|spellings| spellings.contains(&text)).map(|spellings| spellings[0])
}

/// The unit in a phrase such as `in kg`, `kg net` or `g/piece`. `1000 kg` is not one.
pub(super) fn unit_in(phrase: &str) -> Option<&'static str> {
    let amount = phrase.split('/').next().unwrap_or_default();
    let words = amount.split([' ', '\u{a0}', ',']).filter(|word| !word.is_empty());
    let words = Vec::from_iter(words.take_while(|word| !is_per(&word.to_lowercase())));
    if words.iter().any(|word| word.starts_with(|c: char| c.is_ascii_digit())) {
        return None;
    }
    // Before another word, these two are not inches and minutes.
    let (last, others) = words.split_last()?;
    let mut others = others.iter().filter_map(|word| unit(word));
    others.find(|unit| !["in", "min"].contains(unit)).or_else(|| unit(last))
}

/// A unit of time whose word means something else in most headings.
pub(super) fn time_unit(word: &str) -> Option<&'static str> {
    let units = [("s", "sec"), ("ms", "ms"), ("day", "days"), ("week", "weeks")];
    units.into_iter().find(|&(own, _)| own == word).map(|(_, unit)| unit)
}

pub(super) fn is_per(word: &str) -> bool {
    ["per", "pro", "par", "por"].contains(&word)
}

pub(super) fn is_measure(unit: &str) -> bool {
    !has(PIECES_AND_MONEY, unit)
}

/// What a unit measures, if it can be only one thing.
pub(super) fn measured_in(unit: &str) -> Option<&'static str> {
    let measures = [(WEIGHTS, "weight"), (VOLUMES, "volume"), (TIMES, "time")];
    measures.into_iter().find(|(units, _)| has(units, unit)).map(|(_, measure)| measure)
}

fn has(units: Units, unit: &str) -> bool {
    units.iter().any(|spellings| spellings[0] == unit)
}
