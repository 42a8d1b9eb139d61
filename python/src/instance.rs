//! Instances, and the reader that makes them.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::Arc;

use mkp_rl::formats::{self, Input};
use mkp_rl::problem::{self, Scale, Solution, check};
use pyo3::prelude::*;
use serde_json::{Value, json};

use crate::error::{invalid, keywords, of_reading};
use crate::interrupt::detached;

#[pyclass(frozen, eq, from_py_object, module = "mkp_rl._native")]
#[derive(Clone, PartialEq)]
pub struct Instance(pub Arc<problem::Instance>);

/// Which knapsacks are copies in unlimited supply.
type Supply = Vec<(usize, bool, bool)>;

impl From<problem::Instance> for Instance {
    fn from(instance: problem::Instance) -> Self {
        Self(Arc::new(instance))
    }
}

impl Instance {
    pub fn into_inner(self) -> problem::Instance {
        Arc::unwrap_or_clone(self.0)
    }
}

#[pymethods]
impl Instance {
    #[new]
    #[pyo3(signature = (json, supply = None))]
    fn new(py: Python, json: &str, supply: Option<Supply>) -> PyResult<Self> {
        let instances = detached(py, || formats::Reader::default().parse(json.as_bytes()))?;
        let instance = instances.map_err(of_reading)?.pop();
        let instance = instance.ok_or_else(|| invalid("there is no instance"))?;
        instance.with_pickled_supply(&supply.unwrap_or_default()).map(Self::from).map_err(invalid)
    }

    fn __getnewargs__(&self) -> (String, Supply) {
        (self.to_json(), self.0.pickled_supply())
    }

    fn to_json(&self) -> String {
        formats::to_json(&self.0)
    }

    /// With as many copies of each unlimited knapsack as a packing made online may need.
    pub fn ample(&self) -> Self {
        match self.0.with_ample_supply() {
            Cow::Borrowed(_) => self.clone(),
            Cow::Owned(ample) => ample.into(),
        }
    }

    /// The numbers of items, knapsacks and resources.
    #[getter]
    fn sizes(&self) -> (usize, usize, usize) {
        (self.0.item_count(), self.0.knapsack_count(), self.0.resources().len())
    }

    /// The checker's verdict, as JSON.
    fn check(&self, assignment: Vec<Option<usize>>) -> String {
        let verdict = match check(&self.0, &Solution::new(assignment)) {
            Ok(profit) => json!({"profit": amount(profit, self.0.profit_scale()), "problems": []}),
            Err(infeasible) => {
                let problems: Vec<_> = infeasible.0.iter().map(ToString::to_string).collect();
                json!({"profit": null, "problems": problems})
            }
        };
        verdict.to_string()
    }
}

/// An amount in the user's units, as Python reads it from the command's JSON.
pub fn amount(amount: i64, scale: Scale) -> Value {
    scale.format(amount).parse().expect("a decimal is a JSON number")
}

/// The number and the quantity of each row of a table that was read.
type Rows = Vec<(usize, usize)>;

/// The instances of one file, the notes on how it was read, the warnings, and the rows of its items
/// and of its knapsacks.
pub type Loaded = (Vec<Instance>, Vec<String>, Vec<String>, Rows, Rows);

pub fn loaded(input: Input) -> Loaded {
    let instances = input.instances.into_iter().map(Instance::from).collect();
    (instances, input.notes, input.warnings, input.item_rows, input.knapsack_rows)
}

#[pyclass(frozen, module = "mkp_rl._native")]
pub struct Reader(formats::Reader);

#[pymethods]
impl Reader {
    #[new]
    fn new(py: Python, settings: &str, knapsacks: Option<&str>) -> PyResult<Self> {
        let settings = keywords(settings)?;
        let reader = detached(py, || {
            let reader = formats::Reader::new(&settings)?;
            match knapsacks {
                Some(table) => reader.with_knapsack_bytes(table.as_bytes()),
                None => Ok(reader),
            }
        });
        reader?.map(Self).map_err(of_reading)
    }

    fn load(&self, py: Python, path: PathBuf) -> PyResult<Vec<Loaded>> {
        let inputs = detached(py, || self.0.load(path))?.map_err(of_reading)?;
        Ok(inputs.into_iter().map(loaded).collect())
    }

    fn load_text(&self, py: Python, text: &str) -> PyResult<Loaded> {
        detached(py, || self.0.load_bytes(text.as_bytes()))?.map(loaded).map_err(of_reading)
    }
}
