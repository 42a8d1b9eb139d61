//! The page that shows how each knapsack is filled, and what was left out.

use std::cmp::Reverse;

use itertools::Itertools;
use minijinja::value::Serde;
use minijinja::{Value, context};
use serde::Serialize;

use super::axis::Axis;
use super::chart::{self, Figure};
use super::{ReportError, render};
use crate::answer::{Answer, objective_text};
use crate::problem::{Instance, Objective, Resource};
use crate::solvers::Outcome;
use crate::text::{Table, capitalized, duration, percent};

// What a page shows at most, so that it opens however large the input is.
const INSTANCES: usize = 20;
const KNAPSACKS: usize = 200;
const SEGMENTS: usize = 60;
const LEFT_OUT: usize = 200;
const DOTS: usize = 2000;

/// A page that shows how each knapsack is filled, and what was left out.
pub fn packings(answers: &[Answer]) -> Result<String, ReportError> {
    let title = match answers {
        [only] => only.instance().name().unwrap_or("Packing"),
        _ => "Packings",
    };
    let shown = answers.iter().take(INSTANCES).map(section).collect::<Result<Vec<_>, _>>()?;
    render("packings.html", title, context! { answers => shown, count => answers.len() })
}

fn section(answer: &Answer) -> Result<Value, ReportError> {
    let notes = answer.note().into_iter().chain(answer.input_notes().iter().map(String::as_str));
    Ok(context! {
        name => answer.instance().name(),
        notes => notes.map(capitalized).collect_vec(),
        facts => Serde(facts(answer)),
        packing => answer.outcome().map(|outcome| packing(answer, outcome)).transpose()?,
    })
}

fn facts(answer: &Answer) -> Vec<(&'static str, String)> {
    let instance = &**answer.instance();
    let mut facts = Vec::new();
    if let Some(outcome @ Outcome { solution, .. }) = answer.outcome() {
        let (side, bound) = match outcome.lower_bound {
            Some(bound) => ("lower bound", bound),
            None => ("upper bound", outcome.upper_bound),
        };
        let used = ("knapsacks used", solution.used_knapsacks().len().to_string());
        let cost = solution.cost(instance).map(|cost| ("cost", instance.cost_scale().format(cost)));
        let profit = ("profit", instance.profit_scale().format(outcome.profit));
        let load = outcome.minimized.map(|load| ("greatest load", objective_text(instance, load)));
        // The objective stands next to its bound.
        facts.extend(
            match instance.objective() {
                Objective::Profit => [cost, Some(profit)],
                Objective::Knapsacks => [cost, Some(used)],
                Objective::Cost => [Some(used), cost],
                Objective::Load => [cost, load],
            }
            .into_iter()
            .flatten(),
        );
        let side = if outcome.is_optimal() { "proven optimum" } else { side };
        let packed = format!("{} of {}", solution.packed().count(), instance.item_count());
        facts.extend([(side, objective_text(instance, bound)), ("items packed", packed)]);
    } else {
        facts.push(("status", answer.status().to_string()));
    }
    let time = duration(answer.elapsed().as_secs_f64());
    facts.extend([("solver", answer.solver().into()), ("time", time)]);
    facts
}

fn packing(answer: &Answer, outcome: &Outcome) -> Result<Value, ReportError> {
    let instance = &**answer.instance();
    let mut places = outcome.solution.assignment().iter().copied().zip(0..).into_group_map();
    let left_out = places.remove(&None).unwrap_or_default();
    let used = outcome.solution.used_knapsacks();
    // Knapsacks without limits are drawn as large as the fullest.
    let largest = instance.resources().iter().enumerate().map(|(number, resource)| {
        let loads =
            places.values().map(|items: &Vec<usize>| instance.usage(number, items.iter().copied()));
        loads.chain(resource.capacities().iter().copied()).max().unwrap_or(0)
    });
    let largest = largest.collect_vec();
    let knapsacks = used.iter().take(KNAPSACKS).map(|&knapsack| {
        let mut items = places.remove(&Some(knapsack)).unwrap_or_default();
        items.sort_by_key(|&item: &usize| Reverse(instance.weights()[item]));
        let resources = largest.iter().enumerate();
        let bars = resources.map(|one| Bar::of(instance, one, knapsack, &items)).collect_vec();
        context! {
            name => instance.knapsack_name(knapsack),
            contents => answer.contents(Some(knapsack), &items),
            bars => Serde(bars),
        }
    });
    let dots = answer.shows_profit().then(|| dots(instance, outcome)).transpose()?;
    Ok(context! {
        knapsacks => knapsacks.collect_vec(),
        used_count => used.len(),
        empty => answer.empty_knapsacks(outcome),
        left_out_count => left_out.len(),
        left_out => Serde(left_out_table(instance, &left_out)),
        dots => Serde(dots),
        sampled => instance.item_count() > DOTS,
    })
}

/// One knapsack's use of one resource.
#[derive(Serialize)]
struct Bar<'a> {
    resource: &'a str,
    /// In percent of the largest capacity.
    width: f64,
    load: String,
    capacity: Option<String>,
    used: String,
    /// Each item's name, its amount, and that in percent of the capacity.
    segments: Vec<(String, String, f64)>,
}

impl<'a> Bar<'a> {
    /// The resource comes by its number, with its largest capacity.
    fn of(
        instance: &'a Instance,
        (number, &largest): (usize, &i64),
        knapsack: usize,
        items: &[usize],
    ) -> Self {
        let (resource, scale) =
            (&instance.resources()[number], instance.resources()[number].scale());
        let capacity =
            if instance.has_limits() { resource.capacities()[knapsack] } else { largest };
        let share = |part: i64, whole: i64| 100.0 * (part as f64 / whole.max(1) as f64);
        let load = |items: &[usize]| instance.usage(number, items.iter().copied());
        let segment = |name: String, load| (name, scale.format(load), share(load, capacity));
        let (named, rest) = items.split_at(items.len().min(SEGMENTS));
        let named =
            named.iter().map(|&item| segment(instance.item_name(item).into(), load(&[item])));
        let rest = (!rest.is_empty()).then(|| segment(format!("{} more", rest.len()), load(rest)));
        Self {
            resource: resource.name(),
            width: share(capacity, largest),
            load: scale.format(load(items)),
            capacity: instance.has_limits().then(|| scale.format(capacity)),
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
