//! The known units, with their spellings and their sizes.

use std::collections::HashMap;
use std::fmt;
use std::sync::LazyLock;

use Dimension::{Area, Bytes, Length, Mass, Number, Other, Time, Volume};

use crate::formats::Parsed;
use crate::formats::table::singular;

/// What a unit measures. Units convert only within one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dimension {
    Mass,
    Length,
    Area,
    Volume,
    Time,
    Bytes,
    /// Cores, and multiples such as `Gi` that do not say of what.
    Number,
    /// Money and the like, where each unit stands alone.
    Other,
}

/// A unit of measure or a currency.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Unit(u8);

const GIGA: u128 = 1_000_000_000;
/// The size of a unit that converts to no other.
const ALONE: u128 = 0;

/// Each unit's size, in nanograms, micrometres, square millimetres, nanolitres, microseconds, bytes
/// or billionths, and its spellings, the usual one first. Those after `|` are units only beside a
/// number, where case matters if they have a capital or just one letter.
#[rustfmt::skip]
const UNITS: &[(Dimension, u128, &str)] = &[
    (Number, GIGA, "|ones"),
    (Number, GIGA, "|cores,cpu,vcpu,vcore"),
    (Number, GIGA / 1000, "|millicores,milli,millicpu,mcpu,mcore"),
    (Number, 1, "|nanocores,n"),
    (Number, GIGA * 1000, "|K,k"),
    (Number, GIGA * 1_000_000, "|M"),
    (Number, GIGA * GIGA, "|G"),
    (Number, GIGA * GIGA * 1000, "|T"),
    (Number, GIGA * GIGA * 1_000_000, "|P"),
    (Number, GIGA << 10, "|Ki,ki"),
    (Number, GIGA << 20, "|Mi"),
    (Number, GIGA << 30, "|Gi,gi"),
    (Number, GIGA << 40, "|Ti,ti"),
    (Number, GIGA << 50, "|Pi"),
    (Bytes, 1, "bytes|B"),
    (Bytes, 1000, "kB,kilobyte"),
    (Bytes, 1_000_000, "MB,megabyte"),
    (Bytes, GIGA, "GB,gigabyte"),
    (Bytes, GIGA * 1000, "TB,terabyte"),
    (Bytes, GIGA * 1_000_000, "|PB"),
    (Bytes, 1 << 10, "KiB"),
    (Bytes, 1 << 20, "MiB"),
    (Bytes, 1 << 30, "GiB"),
    (Bytes, 1 << 40, "TiB"),
    (Bytes, 1 << 50, "PiB"),
    (Mass, GIGA / 1000, "mg"),
    (Mass, GIGA, "g,gr,gram,gramm,gramme,gramo,grammi,grama,г"),
    (Mass, GIGA * 1000, "kg,kilo,kilogram,kilogramm,kilogramme,kilogramo,кг"),
    (Mass, GIGA * 1_000_000, "t,tonne,tonnen,tonelada,tonnellate,т"),
    (Mass, GIGA * 1_000_000, "tons"),
    (Mass, 28_349_523_125, "oz,ounce"),
    (Mass, 453_592_370_000, "lb,pound"),
    (Length, 1000, "mm,millimetre,millimeter|мм"),
    (Length, 10_000, "cm,centimetre,centimeter|см"),
    (Length, 1_000_000, "m"),
    (Length, 1_000_000, "metres,meter|м"),
    (Length, GIGA, "km"),
    (Length, 25_400, "inches,in,inch|\",″,”,''"),
    (Length, 304_800, "ft,feet|foot,',′,’"),
    (Length, 914_400, "|yd,yard"),
    (Length, 1_609_344_000, "|mi,mile"),
    (Area, 100, "cm²,cm2"),
    (Area, 1_000_000, "m²,m2,sqm"),
    (Volume, 1_000_000, "ml"),
    (Volume, 1_000_000, "cm³,cm3|cc"),
    (Volume, 10_000_000, "cl"),
    (Volume, 100_000_000, "|dl"),
    (Volume, GIGA, "litres,l,liter,litro,litri,л"),
    (Volume, GIGA, "dm³,dm3"),
    (Volume, GIGA * 1000, "m³,m3,cbm"),
    (Volume, 16_387_064, "in³,in3|cu in"),
    (Volume, 28_316_846_592, "ft³,ft3,cuft|cu ft"),
    (Volume, ALONE, "gal,gallon"),
    (Volume, 3_785_411_784, "usgal|us gal"),
    (Volume, 4_546_090_000, "impgal|imp gal"),
    (Time, 1, "|µs,us"),
    (Time, 1000, "|ms,millisecond,msec"),
    (Time, 1_000_000, "seconds,sec|s"),
    (Time, 60_000_000, "minutes,min"),
    (Time, 3_600_000_000, "hours,h,hr,std,stunden"),
    (Time, 86_400_000_000, "|days,d"),
    (Time, 604_800_000_000, "|weeks"),
    // `12:10`, as a number of its smaller field.
    (Time, 1_000_000, "|m:ss"),
    (Other, ALONE, "kW"),
    (Other, ALONE, "kWh"),
    (Other, ALONE, "|GPUs,gpu"),
    (Other, ALONE, "pc,piece,ea,stk,stück,шт"),
    (Other, ALONE, "$,usd,us$,dollar"),
    (Other, ALONE, "€,eur,euro"),
    (Other, ALONE, "£,gbp"),
    (Other, ALONE, "¥,jpy,cny"),
    (Other, ALONE, "₹,inr"),
    (Other, ALONE, "Rp,idr"),
    (Other, ALONE, "R$,brl"),
    (Other, ALONE, "CHF"),
    (Other, ALONE, "kr,sek,nok,dkk"),
    (Other, ALONE, "Kč,czk"),
    (Other, ALONE, "₽,rub,руб"),
    (Other, ALONE, "CAD"),
    (Other, ALONE, "AUD"),
    (Other, ALONE, "zł,zl,pln"),
];

/// What else a spelling may stand for, in other dimensions.
const HOMONYMS: [(&str, &[&str]); 12] = [
    ("m", &["min", "millicores"]),
    ("mi", &["Mi", "MiB"]),
    ("K", &["kB"]),
    ("M", &["MB", "m"]),
    ("G", &["GB", "g"]),
    ("T", &["TB", "t"]),
    ("P", &["PB"]),
    ("Ki", &["KiB"]),
    ("Mi", &["MiB"]),
    ("Gi", &["GiB"]),
    ("Ti", &["TiB"]),
    ("Pi", &["PiB"]),
];

/// The units by the spellings that count anywhere, and by those that count beside a number.
static SPELLINGS: LazyLock<[HashMap<String, Unit>; 2]> = LazyLock::new(|| {
    let (mut anywhere, mut beside) = (HashMap::new(), HashMap::new());
    for (&(.., spellings), unit) in UNITS.iter().zip((0..).map(Unit)) {
        let (first, second) = spellings.split_once('|').unwrap_or((spellings, ""));
        let each = |list: &'static str| list.split_terminator(',');
        anywhere.extend(each(first).map(|text| (folded(text), unit)));
        beside.extend(each(second).map(|text| (singular(text).to_owned(), unit)));
    }
    [anywhere, beside]
});

fn folded(text: &str) -> String {
    singular(text.to_lowercase().trim_end_matches('.')).to_owned()
}

impl Unit {
    /// The unit that a word stands for wherever it is, in any case.
    pub fn named(word: &str) -> Option<Self> {
        SPELLINGS[0].get(&folded(word)).copied()
    }

    /// The unit that text after a number stands for, where `s` is a second and `G` a billion.
    pub fn after_number(text: &str) -> Option<Self> {
        let beside = |text: &str| SPELLINGS[1].get(text).copied();
        let in_any_case = || beside(&folded(text)).filter(|_| text.len() > 1);
        beside(text).or_else(|| Self::named(text)).or_else(in_any_case)
    }

    /// A unit that the code itself names.
    pub(in crate::formats) fn known(spelling: &str) -> Self {
        Self::after_number(spelling).expect("the unit is in the table")
    }

    /// What a plain number counts beside a multiple.
    pub(super) fn one() -> Self {
        Self(0)
    }

    /// The usual spelling.
    pub fn symbol(self) -> &'static str {
        let spellings = UNITS[usize::from(self.0)].2.trim_start_matches('|');
        spellings.split([',', '|']).next().unwrap_or_default()
    }

    /// What it measures, unless its surroundings say otherwise.
    pub fn dimension(self) -> Dimension {
        UNITS[usize::from(self.0)].0
    }

    pub(super) fn size(self) -> u128 {
        UNITS[usize::from(self.0)].1
    }

    /// Whether it is no currency, nor a word for a piece.
    pub fn is_measure(self) -> bool {
        self.dimension() != Other || self.symbol().starts_with("kW")
    }

    /// Itself, and what else its spelling may stand for.
    fn meanings(self) -> impl Iterator<Item = Self> {
        let others = HOMONYMS.iter().filter(move |(symbol, _)| *symbol == self.symbol());
        let others = others.flat_map(|(_, others)| others.iter().map(|other| Self::known(other)));
        std::iter::once(self).chain(others)
    }

    /// What its spelling stands for in a dimension, as `m` does for a minute in time.
    pub fn within(self, dimension: Dimension) -> Option<Self> {
        self.meanings().find(|unit| unit.dimension() == dimension)
    }

    /// How many of `other`, which has the same dimension, make one of these, in lowest terms.
    pub(super) fn ratio(self, other: Self) -> Parsed<(u128, u128)> {
        let has = |symbol| self.symbol() == symbol || other.symbol() == symbol;
        if self == other {
            return Ok((1, 1));
        } else if has("gal") {
            return Err("a gallon has two sizes; write usgal or impgal".into());
        } else if has("tons") && (has("lb") || has("oz")) {
            return Err("a ton has three sizes; write t for 1,000 kg, or use lb".into());
        } else if self.size() == ALONE || other.size() == ALONE {
            return Err(format!("{self} cannot be converted to {other}; use one of them"));
        }
        let (mut divisor, mut rest) = (self.size(), other.size());
        while rest > 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        Ok((self.size() / divisor, other.size() / divisor))
    }
}

impl Dimension {
    /// The dimension in which all `units` have a meaning: the `expected` one if it will do.
    pub fn shared(units: &[Unit], expected: Option<Self>) -> Option<Self> {
        let usual = units.iter().flat_map(|unit| unit.meanings()).map(Unit::dimension);
        let suits = |&dimension: &Self| units.iter().all(|unit| unit.within(dimension).is_some());
        expected.into_iter().chain(usual).find(suits)
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.symbol())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_stands_for_its_own_unit() {
        for (&(.., spellings), unit) in UNITS.iter().zip((0..).map(Unit)) {
            for spelling in spellings.split([',', '|']).filter(|text| !text.is_empty()) {
                assert_eq!(Unit::after_number(spelling), Some(unit), "{spelling}");
            }
            assert!(unit.meanings().skip(1).all(|other| other.dimension() != unit.dimension()));
        }
    }
}
