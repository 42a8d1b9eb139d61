//! Online packing: past streams, and the placer.

use mkp_rl::online::{self, Arrival, History, Knapsacks, Online, OnlineError};
use pyo3::prelude::*;

use crate::error::{failed, invalid};
use crate::instance::Instance;
use crate::model::Model;
use crate::solve::Named;

/// Where a history comes from: streams, or the model that keeps a sample of some.
#[derive(FromPyObject)]
pub enum Past {
    Streams(Vec<Instance>),
    Model(Model),
}

impl Past {
    pub fn history(self) -> PyResult<History> {
        match self {
            Self::Streams(streams) => {
                History::new(streams.iter().map(|one| &*one.0)).map_err(invalid)
            }
            Self::Model(model) => Ok(Online::trained(model.0).history().clone()),
        }
    }
}

/// An item's weights and profit as text, its name, the knapsacks allowed, and its labels for `apart`.
#[derive(FromPyObject)]
struct Item(Vec<String>, Option<String>, Option<String>, Option<Vec<usize>>, Vec<String>);

impl From<Item> for Arrival {
    fn from(Item(weights, profit, name, allowed, apart): Item) -> Self {
        let arrival = profit.into_iter().fold(Self::new(weights), Self::with_profit);
        let arrival = name.into_iter().fold(arrival, Self::with_name);
        let arrival = allowed.into_iter().fold(arrival, Self::allowed_in);
        apart.into_iter().fold(arrival, Self::apart)
    }
}

/// Each request keeps the GIL. It is short, and threads may then share a placer.
#[pyclass(module = "mkp_rl._native")]
pub struct Placer(online::Placer);

#[pymethods]
impl Placer {
    #[new]
    fn new(
        capacities: &str,
        minimizes: bool,
        max_items: Option<usize>,
        solver: Named,
        arrivals: Option<usize>,
    ) -> PyResult<Self> {
        let knapsacks: Knapsacks = capacities.parse().map_err(of_placing)?;
        let knapsacks = if minimizes { knapsacks.minimized() } else { knapsacks };
        let knapsacks = max_items.into_iter().fold(knapsacks, Knapsacks::with_max_items);
        online::Placer::new(&knapsacks, &solver.online()?, arrivals).map(Self).map_err(of_placing)
    }

    fn place(&mut self, item: Item) -> PyResult<Option<usize>> {
        self.0.place(&item.into()).map_err(of_placing)
    }

    fn record(&mut self, item: Item, knapsack: Option<usize>) -> PyResult<()> {
        self.0.record(&item.into(), knapsack).map_err(of_placing)
    }

    fn release(&mut self, name: &str) -> PyResult<usize> {
        self.0.release(name).map_err(of_placing)
    }

    fn close(&mut self, knapsack: usize) -> PyResult<()> {
        self.0.close(knapsack).map_err(of_placing)
    }
}

/// Whether a list of capacities has an unlimited supply, so that the knapsacks are minimized.
#[pyfunction]
pub fn is_unlimited(capacities: &str) -> PyResult<bool> {
    Ok(capacities.parse::<Knapsacks>().map_err(of_placing)?.is_minimized())
}

fn of_placing(error: OnlineError) -> PyErr {
    match error {
        OnlineError::Input(_) | OnlineError::Unsupported(_) => invalid(error),
        _ => failed(error),
    }
}
