//! The instance, laid out item by item.

use itertools::{Itertools, izip};

use crate::problem::Instance;
use crate::solvers::bounds::Tariff;

/// The part of the capacity's worth that is spread over all resources, so that those which only
/// bind knapsack by knapsack are not free.
const LEAST_RATES: f64 = 0.01;

/// A resource, and an item's weight in it.
pub(super) type Demand = (usize, i64);

pub(super) struct SparseModel<'a> {
    pub instance: &'a Instance,
    /// The profit that a unit of each resource is worth.
    pub rates: Vec<f64>,
    /// What each item's weights are worth at those rates, and the mean of that.
    pub charges: Vec<f64>,
    pub mean_charge: f64,
    /// The same rates in integers, and each item's bulk: its charge under them.
    pub tariff: Tariff,
    pub bulks: Vec<i64>,
    /// The fractions of a unit of profit that prices are counted in: as fine as overflow allows.
    pub scale: i64,
    /// The weights that are not zero, and where those of each item start.
    pub demands: Vec<Demand>,
    starts: Vec<usize>,
}

impl<'a> SparseModel<'a> {
    /// `rates` are those of the pooled linear program.
    pub fn new(instance: &'a Instance, rates: &[f64]) -> Self {
        let (mut demands, mut starts) = (Vec::new(), vec![0]);
        for item in 0..instance.item_count() {
            let weights = instance.resources().iter().map(|resource| resource.weights()[item]);
            demands.extend(weights.enumerate().filter(|demand| demand.1 > 0));
            starts.push(demands.len());
        }
        let by_item = starts.array_windows().map(|&[start, end]| &demands[start..end]);
        let rates = raised(instance, rates, by_item.clone());
        let tariff = Tariff::finest(instance, &rates);
        let charges = by_item.clone().map(|demands| charge(&rates, demands)).collect_vec();
        let bulks = by_item.map(|demands| tariff.cost(demands.iter().copied())).collect();
        let mean_charge = charges.iter().sum::<f64>() / charges.len() as f64;
        let scale = ((1 << 60) / instance.profits().iter().sum::<i64>().max(1)).clamp(1, 1 << 20);
        Self { instance, rates, charges, mean_charge, tariff, bulks, scale, demands, starts }
    }

    pub fn profits(&self) -> &'a [i64] {
        self.instance.profits()
    }

    pub fn profit(&self, items: &[usize]) -> i64 {
        items.iter().map(|&item| self.profits()[item]).sum()
    }

    /// Where an item's demands start and end among all.
    pub fn span(&self, item: usize) -> (usize, usize) {
        (self.starts[item], self.starts[item + 1])
    }

    pub fn demands(&self, item: usize) -> &[Demand] {
        &self.demands[self.starts[item]..self.starts[item + 1]]
    }

    /// The room in each resource of a knapsack with these items in it.
    pub fn rooms(&self, knapsack: usize, items: &[usize]) -> Vec<i64> {
        let resources = self.instance.resources().iter();
        let mut rooms = resources.map(|resource| resource.capacities()[knapsack]).collect_vec();
        for &(resource, weight) in items.iter().flat_map(|&item| self.demands(item)) {
            rooms[resource] -= weight;
        }
        rooms
    }

    /// What this room is worth at the rates.
    pub fn worth(&self, rooms: &[i64]) -> f64 {
        self.rates.iter().zip(rooms).map(|(rate, &room)| rate * room as f64).sum()
    }

    /// What each resource's capacities are worth together.
    pub fn worths(&self) -> Vec<f64> {
        let resources = self.instance.resources().iter().zip(&self.rates);
        resources.map(|(resource, rate)| rate * total(resource.capacities())).collect()
    }

    /// What the room of a mean knapsack is worth.
    pub fn knapsack_worth(&self) -> f64 {
        self.worths().iter().sum::<f64>() / self.instance.knapsack_count() as f64
    }

    /// The knapsacks, in groups with equal capacities.
    pub fn kinds(&self) -> Vec<Vec<usize>> {
        let knapsacks = (0..self.instance.knapsack_count()).map(|k| (self.rooms(k, &[]), k));
        let groups = knapsacks.sorted().chunk_by(|(capacities, _)| capacities.clone());
        groups.into_iter().map(|(_, group)| group.map(|(_, k)| k).collect()).collect()
    }
}

fn total(amounts: &[i64]) -> f64 {
    amounts.iter().sum::<i64>().max(1) as f64
}

fn charge(rates: &[f64], demands: &[Demand]) -> f64 {
    demands.iter().map(|&(resource, weight)| rates[resource] * weight as f64).sum()
}

/// The rates, each raised in keeping with how scarce its resource is: a little, or if every item is
/// worth its charge, as when all must be packed, until one only just is.
fn raised<'a>(
    instance: &Instance,
    rates: &[f64],
    items: impl Iterator<Item = &'a [Demand]>,
) -> Vec<f64> {
    let capacities = instance.resources().iter().map(|r| total(r.capacities())).collect_vec();
    let worth = |rates: &[f64]| izip!(rates, &capacities).map(|(rate, c)| rate * c).sum::<f64>();
    let scarcities = izip!(instance.resources(), &capacities)
        .map(|(resource, c)| (total(resource.weights()) / c).min(1.0).powi(2) / c)
        .collect_vec();
    let affordable = izip!(instance.profits(), items)
        .map(|(&profit, item)| (profit as f64 - charge(rates, item)) / charge(&scarcities, item))
        .fold(f64::MAX, f64::min);
    let rise = affordable.max(LEAST_RATES * worth(rates) / worth(&scarcities));
    izip!(rates, scarcities).map(|(rate, scarcity)| rate + rise * scarcity).collect()
}
