//! Knapsacks without items, and single amounts: what is read when items come one at a time.

use super::decimal::Decimal;
use super::names::quote;
use super::scaling::to_integers;
use super::units::{self, Unit};
use super::{Knapsacks, Notes, Parsed};
use crate::problem::{Instance, Resource};

/// Capacities in `m` of at least this are thousandths, as in Kubernetes, and not metres or minutes.
const LEAST_MILLICORES: f64 = 1000.0;

/// A list of knapsacks.
pub(crate) struct Listed {
    /// It has no items, and one copy of each knapsack in `unlimited` supply.
    pub instance: Instance,
    pub unlimited: Vec<usize>,
    pub readers: Vec<AmountReader>,
}

/// Reads the weights of one resource, in the unit of its capacities.
#[derive(Clone, Copy, Debug)]
pub(crate) struct AmountReader {
    unit: Option<Unit>,
    /// Whether the capacities were written in thousandths. Then they are kept as plain numbers.
    is_milli: bool,
    largest: f64,
}

/// Reads a list as `--capacities` takes it.
pub(crate) fn list_knapsacks(list: &str) -> Parsed<Listed> {
    if super::reader::is_path(list) {
        return Err(format!(
            "{} is a file, and cannot say which weight of an arrival each column limits; list the \
             knapsacks, as in 6x32:128",
            quote(list)
        ));
    }
    let Knapsacks { capacities, unlimited, .. } = list.parse()?;
    let (mut resources, mut readers) = (Vec::new(), Vec::new());
    for written in capacities {
        let is_milli = |capacity: &Decimal| {
            capacity.unit().is_some_and(|unit| unit.symbol() == "m")
                && capacity.to_f64() >= LEAST_MILLICORES
        };
        let is_milli = written.iter().any(is_milli);
        let unit = written.iter().find_map(|capacity| capacity.unit()).filter(|_| !is_milli);
        if let Some(unit) =
            unit.filter(|_| written.iter().any(|capacity| capacity.unit().is_none()))
        {
            return Err(format!(
                "some capacities are in {unit} and some have no unit; give each one"
            ));
        }
        let plain = written.into_iter().map(|capacity| units::convert(capacity, unit));
        let ([capacities], scale) =
            to_integers("capacity", [plain.collect::<Parsed<_>>()?], [1], &mut Notes::new())?;
        let resource = Resource::new("weight", Vec::new(), capacities).with_scale(scale);
        readers.push(AmountReader { unit, is_milli, ..AmountReader::plain(&resource) });
        resources.push(resource);
    }
    let instance =
        Instance::with_resources(Vec::new(), resources).map_err(|error| error.to_string())?;
    Ok(Listed { instance, unlimited, readers })
}

impl AmountReader {
    /// For capacities without a unit.
    pub fn plain(resource: &Resource) -> Self {
        let largest = resource.capacities().iter().copied().max().unwrap_or(0);
        Self { unit: None, is_milli: false, largest: resource.scale().to_f64(largest) }
    }

    /// The amount times ten to the `places`. One too large for that gives the greatest number.
    pub fn exact(&self, text: &str, places: u32) -> Parsed<i128> {
        let written = units::parse(text.trim())?;
        let amount = units::convert(written, self.unit)?;
        // An item that fits nowhere under a guess at its unit is more likely misread.
        if self.unit.is_none() && amount.to_f64() > self.largest {
            match written.unit() {
                None if self.is_milli => {
                    return Err(format!(
                        "{} has no unit, and the capacities are in m; write it in m",
                        quote(text)
                    ));
                }
                Some(unit) if amount.to_f64() > written.to_f64() => {
                    return Err(format!(
                        "the capacities have no unit; give them one, or drop {unit}"
                    ));
                }
                _ => {}
            }
        }
        let own = amount.places();
        match amount.scaled(own.min(places)) {
            Some(digits) if own <= places => {
                Ok(i128::from(digits).saturating_mul(10_i128.saturating_pow(places - own)))
            }
            None if own == 0 => Ok(i128::MAX),
            _ => Err(format!(
                "{} has more decimals{} than can be kept exactly; round it up to 18 digits or fewer",
                quote(text),
                self.unit.map(|unit| format!(" in {unit}")).unwrap_or_default()
            )),
        }
    }
}
