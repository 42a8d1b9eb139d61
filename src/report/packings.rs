//! The page that shows how each knapsack is filled, and what was left out.

use std::cmp::Reverse;

use itertools::Itertools;
use minijinja::value::Serde;
use minijinja::{Value, context};
use serde::Serialize;

use super::axis::Axis;
use super::chart::{self, Figure};
use super::{ReportError, render};
use crate::eval::tables::{Table, duration, percent};
use crate::problem::{Instance, Resource};
use crate::solvers::Outcome;

// What a page shows at most, so that it opens however large the input is.
const INSTANCES: usize = 20;
const KNAPSACKS: usize = 200;
const SEGMENTS: usize = 60;
const LEFT_OUT: usize = 200;
const DOTS: usize = 2000;

/// The packings that `solver` found.
pub(crate) fn packings(
    title: &str,
    solver: &str,
    solved: &[(&Instance, &Outcome)],
) -> Result<String, ReportError> {
    let shown = solved.iter().take(INSTANCES).map(|(one, outcome)| packing(solver, one, outcome));
    let packings = shown.collect::<Result<Vec<_>, _>>()?;
    render("packings.html", title, context! { packings, count => solved.len() })
}

fn packing(solver: &str, instance: &Instance, outcome: &Outcome) -> Result<Value, ReportError> {
    let mut contents = vec![Vec::new(); instance.knapsack_count().min(KNAPSACKS)];
    let mut left_out = Vec::new();
    for (item, place) in outcome.solution.assignment().iter().enumerate() {
        match place {
            Some(knapsack) => contents.get_mut(*knapsack).into_iter().for_each(|k| k.push(item)),
            None => left_out.push(item),
        }
    }
    let (scale, items) = (instance.profit_scale(), instance.item_count());
    let knapsacks = contents.into_iter().enumerate().map(|(knapsack, mut items)| {
        items.sort_by_key(|&item| Reverse(instance.weights()[item]));
        let resources = instance.resources().iter();
        let bars = resources.map(|one| Bar::of(instance, one, knapsack, &items)).collect_vec();
        context! {
            name => instance.knapsack_name(knapsack),
            count => items.len(),
            profit => scale.format(items.iter().map(|&item| instance.profits()[item]).sum()),
            bars => Serde(bars),
        }
    });
    let bound = if outcome.is_optimal() { "proven optimum" } else { "upper bound" };
    let facts = [
        ("profit", scale.format(outcome.profit)),
        (bound, scale.format(outcome.upper_bound)),
        ("items packed", format!("{} of {items}", items - left_out.len())),
        ("solver", solver.into()),
        ("time", duration(outcome.elapsed.as_secs_f64())),
    ];
    Ok(context! {
        name => instance.name(),
        note => outcome.note.as_deref(),
        facts => Serde(facts),
        knapsacks => knapsacks.collect_vec(),
        knapsack_count => instance.knapsack_count(),
        left_out_count => left_out.len(),
        left_out => Serde(left_out_table(instance, &left_out)),
        dots => Serde(dots(instance, outcome)?),
        sampled => items > DOTS,
    })
}

/// One knapsack's use of one resource.
#[derive(Serialize)]
struct Bar<'a> {
    resource: &'a str,
    /// In percent of the largest capacity.
    width: f64,
    load: String,
    capacity: String,
    used: String,
    /// Each item's name, its amount, and that in percent of the capacity.
    segments: Vec<(String, String, f64)>,
}

impl<'a> Bar<'a> {
    fn of(instance: &Instance, resource: &'a Resource, knapsack: usize, items: &[usize]) -> Self {
        let (scale, capacity) = (resource.scale(), resource.capacities()[knapsack]);
        let share = |part: i64, whole: i64| 100.0 * (part as f64 / whole.max(1) as f64);
        let load = |items: &[usize]| items.iter().map(|&item| resource.weights()[item]).sum();
        let segment = |name: String, load| (name, scale.format(load), share(load, capacity));
        let (named, rest) = items.split_at(items.len().min(SEGMENTS));
        let named =
            named.iter().map(|&item| segment(instance.item_name(item).into(), load(&[item])));
        let rest = (!rest.is_empty()).then(|| segment(format!("{} more", rest.len()), load(rest)));
        Self {
            resource: resource.name(),
            width: share(capacity, resource.capacities().iter().copied().max().unwrap_or(0)),
            load: scale.format(load(items)),
            capacity: scale.format(capacity),
            used: percent(share(load(items), capacity), 1),
            segments: named.chain(rest).collect(),
        }
    }
}

fn left_out_table(instance: &Instance, items: &[usize]) -> Table {
    let (profits, resources) = (instance.profits(), instance.resources());
    let dearest = items.iter().k_smallest_by_key(LEFT_OUT, |&&item| (Reverse(profits[item]), item));
    let rows = dearest.map(|&item| {
        let amounts = resources.iter().map(|one| one.scale().format(one.weights()[item]));
        let start =
            [instance.item_name(item).into(), instance.profit_scale().format(profits[item])];
        start.into_iter().chain(amounts).collect()
    });
    let header = ["item", "profit"].into_iter().chain(resources.iter().map(Resource::name));
    Table { header: header.map(String::from).collect(), name_columns: 1, rows: rows.collect() }
}

/// Profit against the first resource.
fn dots(instance: &Instance, outcome: &Outcome) -> Result<Figure, ReportError> {
    let resource = &instance.resources()[0];
    let point = |item: usize| {
        let profit = instance.profit_scale().to_f64(instance.profits()[item]);
        (resource.scale().to_f64(resource.weights()[item]), profit)
    };
    let items = (0..instance.item_count()).step_by(instance.item_count().div_ceil(DOTS).max(1));
    let series = [("packed", true), ("left out", false)].map(|(name, packed)| {
        let own = items.clone().filter(|&i| outcome.solution.assignment()[i].is_some() == packed);
        (name, own.map(point).collect())
    });
    let x = Axis::linear(resource.name(), items.clone().map(|item| point(item).0));
    chart::dots(x, Axis::linear("profit", items.map(|item| point(item).1)), &series)
}
