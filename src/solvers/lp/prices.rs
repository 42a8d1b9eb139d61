//! Prices on capacity: a bound for several resources, and a first guess at what each item's room
//! is worth.
//!
//! Give each resource of each knapsack a rate. Then no packing earns more than all capacity at
//! those rates, plus each item's surplus over its cheapest knapsack. At the best rates this is the
//! bound of the linear program. Kelley's cutting planes find them, first with the same rates for
//! all knapsacks.
//!
//! ```text
//! maximize    Σ profit[r] · mix[r]
//! subject to  Σ load[r, k] · mix[r] ≤ capacity[k]   for each resource k of each knapsack
//!             Σ mix[r] ≤ 1,  mix ≥ 0
//! ```
//!
//! Here `r` is the items' response to earlier rates. The duals of the capacities are the next
//! rates.

use itertools::Itertools;

use super::Simplex;
use crate::problem::Instance;
use crate::solvers::bounds::rates;
use crate::solvers::engine::Meter;
use crate::solvers::knapsack::{Item, break_item};

/// Knapsacks get rates of their own up to this many rates, and rates times items.
const MAX_RATES: usize = 128;
const MAX_SIZE: usize = 200_000;
/// The work after which the rates found so far will do.
const MAX_WORK: u64 = 40_000_000;
/// So will a bound that is this close to the best possible, relative to the total profit.
const PRECISION: f64 = 1e-6;
/// The weight of the best rates so far in the next ones to try.
const SMOOTHING: f64 = 0.7;

pub(crate) struct Prices {
    /// What each item's use of capacity costs.
    pub items: Vec<f64>,
    /// What a unit of each resource costs when the knapsacks are pooled.
    pub rates: Vec<f64>,
    pub bound: i64,
}

/// Prices the items at the same rates in all knapsacks.
pub(crate) fn pooled(instance: &Instance, meter: &mut Meter) -> Prices {
    if instance.resources().len() > 1 {
        return pooled_rates(instance, meter);
    }
    let mut items = Item::all(instance.profits(), instance.weights()).collect_vec();
    let rate = break_item(&mut items, instance.capacities().iter().sum())
        .map_or(0.0, |item| item.profit as f64 / item.weight as f64);
    let items = instance.weights().iter().map(|&weight| rate * weight as f64).collect();
    Prices { items, rates: vec![rate], bound: instance.profits().iter().sum() }
}

/// Like [`pooled`], with rates for each knapsack where that can help and is affordable.
pub(crate) fn by_knapsack(instance: &Instance, meter: &mut Meter) -> Prices {
    let (resources, knapsacks) = (instance.resources(), instance.knapsack_count());
    let rates = resources.len() * knapsacks;
    let affordable = rates <= MAX_RATES && rates * instance.item_count() <= MAX_SIZE;
    if resources.len() == 1 || knapsacks <= 1 || !affordable {
        return pooled(instance, meter);
    }
    let Prices { rates, .. } = pooled_rates(instance, meter);
    let capacities = (0..knapsacks).flat_map(|k| resources.iter().map(move |r| r.capacities()[k]));
    let relaxation = Lagrangian { instance, capacities: capacities.collect() };
    let Prices { items, bound, .. } = relaxation.minimise(rates.repeat(knapsacks), meter);
    Prices { items, rates, bound }
}

fn pooled_rates(instance: &Instance, meter: &mut Meter) -> Prices {
    let resources = instance.resources();
    let capacities = resources.iter().map(|resource| resource.capacities().iter().sum()).collect();
    Lagrangian { instance, capacities }.minimise(first_rates(instance), meter)
}

/// The rates of the quick bound, scaled so that the break item costs its profit.
fn first_rates(instance: &Instance) -> Vec<f64> {
    let resources = instance.resources();
    let rates = rates::estimate(instance, &(0..instance.item_count()).collect_vec());
    let (mut items, capacity) = rates::weigh(instance, 0..instance.item_count(), &rates);
    let scale = break_item(&mut items, capacity).map_or(0.0, |item| {
        let costs =
            resources.iter().zip(&rates).map(|(r, rate)| rate * r.weights()[item.id] as f64);
        item.profit as f64 / costs.sum::<f64>()
    });
    rates.iter().map(|rate| rate * scale).collect()
}

struct Lagrangian<'a> {
    instance: &'a Instance,
    /// For each knapsack, or for all pooled, the capacity of each resource.
    capacities: Vec<i64>,
}

/// Each item in its cheapest knapsack if it is worth that cost, whatever the capacities.
struct Response {
    costs: Vec<f64>,
    loads: Vec<i64>,
    profit: i64,
    /// The bound, before it is rounded.
    value: f64,
}

impl Lagrangian<'_> {
    /// The best prices found from a first guess at the rates.
    fn minimise(&self, mut rates: Vec<f64>, meter: &mut Meter) -> Prices {
        let total = self.instance.profits().iter().sum::<i64>();
        let scale = total.max(1) as f64;
        let units = self.capacities.iter().map(|&capacity| capacity.max(1) as f64).collect_vec();
        // The program mixes the responses so far: each load within its capacity, and one in all.
        let mut program = Simplex::new((0..rates.len() + 1).map(|_| ((), 0.0)), 1e-10);
        program.rhs.fill(1.0);
        for row in 0..=rates.len() as u32 {
            program.add((), 0.0, 2.0, [(row, 1.0)]);
        }
        let (mut best, mut best_rates) = (self.respond(&rates), rates.clone());
        let work = 2 * self.instance.item_count() * (rates.len() + 2) + 200;
        let until = meter.spent() + MAX_WORK.max(40 * work as u64);
        while meter.spend(work).is_ok() && meter.spent() < until {
            let response = self.respond(&rates);
            let shares = response.loads.iter().zip(&units).map(|(&load, unit)| load as f64 / unit);
            let column = (0..).zip(shares.chain([1.0]).map(|share| share as f32));
            program.add((), response.profit as f64 / scale, 2.0, column);
            if response.value < best.value {
                (best, best_rates) = (response, rates.clone());
            }
            let solved = program.solve(MAX_WORK, meter) == Ok(true);
            let mixed: f64 = program.variables.iter().map(|v| v.cost * v.value).sum();
            if !solved || best.value / scale - mixed < PRECISION {
                break;
            }
            for (index, rate) in rates.iter_mut().enumerate() {
                let proposed = program.duals[index].max(0.0) * scale / units[index];
                *rate = SMOOTHING * best_rates[index] + (1.0 - SMOOTHING) * proposed;
            }
        }
        // Each sum and product is off by half an epsilon at most, relative to these two totals.
        let operations = (self.instance.item_count() + rates.len() + 64) as f64;
        let value = best.value + operations * f64::EPSILON * (best.value + scale);
        let bound = if value < scale { total.min(value as i64) } else { total };
        Prices { items: best.costs, rates: best_rates, bound }
    }

    fn respond(&self, rates: &[f64]) -> Response {
        let resources = self.instance.resources();
        let width = resources.len();
        let mut response = Response {
            costs: Vec::with_capacity(self.instance.item_count()),
            loads: vec![0; rates.len()],
            profit: 0,
            value: rates.iter().zip(&self.capacities).map(|(rate, &c)| rate * c as f64).sum(),
        };
        let mut weights = vec![0; width];
        for (item, &profit) in self.instance.profits().iter().enumerate() {
            weights.iter_mut().zip(resources).for_each(|(weight, r)| *weight = r.weights()[item]);
            let (mut cheapest, mut place) = (f64::INFINITY, 0);
            let knapsacks = rates.chunks_exact(width).zip(self.capacities.chunks_exact(width));
            for (knapsack, (rates, capacities)) in knapsacks.enumerate() {
                let cost: f64 = rates.iter().zip(&weights).map(|(rate, &w)| rate * w as f64).sum();
                if cost < cheapest && weights.iter().zip(capacities).all(|(w, c)| w <= c) {
                    (cheapest, place) = (cost, knapsack);
                }
            }
            response.costs.push(if cheapest.is_finite() { cheapest } else { 2.0 * profit as f64 });
            if profit as f64 > cheapest {
                response.value += profit as f64 - cheapest;
                response.profit += profit;
                let loads = response.loads[place * width..].iter_mut();
                loads.zip(&weights).for_each(|(load, weight)| *load += weight);
            }
        }
        response
    }
}
