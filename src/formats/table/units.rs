//! The units of measure and the currencies that may stand beside a number or in a heading.

use super::words::singular;

/// Each unit's spellings, the usual one first.
type Units = &'static [&'static [&'static str]];

const WEIGHTS: Units = &[
    &["kg", "kilo", "kilogram", "kilogramm", "кг"],
    &["g", "gr", "gram", "gramm", "г"],
    &["mg"],
    &["t", "ton", "tonne", "tonnen", "т"],
    &["lb", "pound"],
    &["oz", "ounce"],
];
const VOLUMES: Units = &[
    &["l", "litre", "liter", "л"],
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
    &["kr"],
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
