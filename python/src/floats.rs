//! The quick way to an instance, for lists of plain numbers. JSON takes several times as long.

use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt, PyList};

use crate::instance::{Loaded, loaded};
use crate::interrupt::detached;

/// The instance, or `None` for anything unusual or wrong, which the JSON reader takes or explains.
#[pyfunction]
pub fn from_floats(
    py: Python,
    profits: &Bound<PyAny>,
    weights: &Bound<PyAny>,
    capacities: &Bound<PyAny>,
) -> PyResult<Option<Loaded>> {
    let lists = (floats(profits), by_resource(weights), by_resource(capacities));
    let (Some(profits), Some(weights), Some(capacities)) = lists else { return Ok(None) };
    let input = detached(py, || mkp_rl::formats::from_floats(&profits, &weights, &capacities))?;
    Ok(input.ok().map(loaded))
}

/// One list per resource, from a list of numbers or of equally long rows.
fn by_resource(list: &Bound<PyAny>) -> Option<Vec<Vec<f64>>> {
    if let Some(only) = floats(list) {
        return Some(vec![only]).filter(|lists| !lists[0].is_empty());
    }
    let rows = list.cast_exact::<PyList>().ok()?.iter().map(|row| floats(&row));
    let rows: Vec<_> = rows.collect::<Option<_>>()?;
    let width = rows.first()?.len();
    let column = |resource| rows.iter().map(|row| row[resource]).collect();
    let is_regular = width > 0 && rows.iter().all(|row| row.len() == width);
    is_regular.then(|| (0..width).map(column).collect())
}

fn floats(list: &Bound<PyAny>) -> Option<Vec<f64>> {
    list.cast_exact::<PyList>().ok()?.iter().map(|number| float(&number)).collect()
}

/// A number that is small enough to equal its shortest decimal if it is whole.
fn float(number: &Bound<PyAny>) -> Option<f64> {
    let float = match number.is_exact_instance_of::<PyInt>() {
        true => number.extract::<i64>().ok()? as f64,
        false => number.cast::<PyFloat>().ok()?.value(),
    };
    (float.abs() < (1_u64 << f64::MANTISSA_DIGITS) as f64).then_some(float)
}
