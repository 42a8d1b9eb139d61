//! Seeded instances of a family.

use mkp_rl::problem::{Family, Generator};
use pyo3::prelude::*;
use serde::Deserialize;

use crate::error::{invalid, keywords};
use crate::instance::Instance;
use crate::interrupt::{Interrupt, detached};

/// The flags of `mkp generate`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Settings {
    family: Family,
    items: Option<usize>,
    knapsacks: Option<usize>,
    resources: Option<usize>,
    capacity: Option<f64>,
    min_weight: Option<i64>,
    max_weight: Option<i64>,
    profit_offset: Option<i64>,
    #[serde(default)]
    discard_degenerate: bool,
}

pub fn generator(settings: &str) -> PyResult<Generator> {
    let settings: Settings = keywords(settings)?;
    let (items, knapsacks) = settings.family.default_size();
    let mut generator = Generator::new(
        settings.family,
        settings.items.unwrap_or(items),
        settings.knapsacks.unwrap_or(knapsacks),
    );
    generator.resources = settings.resources;
    generator.capacity = settings.capacity;
    generator.min_weight = settings.min_weight.unwrap_or(generator.min_weight);
    generator.max_weight = settings.max_weight.unwrap_or(generator.max_weight);
    generator.profit_offset = settings.profit_offset;
    generator.discard_degenerate = settings.discard_degenerate;
    Ok(generator)
}

#[pyfunction]
pub fn generate(py: Python, settings: &str, seed: u64, count: u64) -> PyResult<Vec<Instance>> {
    let (generator, interrupt) = (generator(settings)?, Interrupt::new());
    let instances = detached(py, || {
        let indices = (0..count).take_while(|_| !interrupt.stop.is_raised());
        indices.map(|index| generator.generate_named(seed, index).map(Instance::from)).collect()
    })?;
    match interrupt.finish(py, Result::map_err(instances, invalid))? {
        (instances, None) => Ok(instances),
        (_, Some(exception)) => Err(PyErr::from_value(exception.into_bound(py).into_any())),
    }
}
