//! Two rules that pack an imagined future with `auto` at each arrival, and do with the item what
//! that packing does. They cost a thousand times as much as the others, or more.

use std::collections::VecDeque;

use itertools::{Itertools, izip};
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::best_fit;
use crate::online::item::Gauge;
use crate::online::rooms::Place;
use crate::online::state::{Forecast, State};
use crate::problem::{Instance, Objective, Resource, Scale, random};
use crate::solvers::{Auto, Options, solve};

const MAX_PAST: usize = 2048;
/// Amounts are rounded to this many exact units, which leaves nine digits or more.
const COARSE: i128 = 10_i128.pow(28);
/// The greatest profit in an imagined instance.
const TOP_PROFIT: f32 = 100_000.0;

/// The latest items, each as its profit and its coarse weights.
#[derive(Clone, Debug, Default)]
pub struct Past(VecDeque<(f32, Vec<i64>)>);

impl Past {
    pub fn observe(&mut self, profit: f32, weights: &[i128]) {
        if self.0.len() == MAX_PAST {
            self.0.pop_front();
        }
        self.0.push_back((profit, weights.iter().copied().map(coarse).collect()));
    }

    /// The same for weights in the user's units.
    pub fn recall(&mut self, profit: f32, weights: impl Iterator<Item = f64>, gauges: &[Gauge]) {
        let exact = izip!(weights, gauges)
            .map(|(weight, gauge)| (weight * 10_f64.powi(gauge.places as i32)) as i128);
        self.observe(profit, &exact.collect_vec());
    }
}

fn coarse(exact: i128) -> i64 {
    (exact.saturating_add(COARSE / 2) / COARSE) as i64
}

/// The consensus of Bent and Van Hentenryck (2004): sampled futures vote on the item's place.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Consensus {
    futures: u16,
    /// The iterations of `auto` on each.
    iterations: u64,
}

impl Default for Consensus {
    fn default() -> Self {
        Self { futures: 8, iterations: 1 }
    }
}

impl Consensus {
    pub fn decide(&self, state: &mut State) -> Option<Place> {
        if state.list_choices() == 1 || !state.may_refuse() {
            return best_fit(state);
        }
        let Forecast::Past(Past(past)) = &state.forecast else { return None };
        let left = state.horizon() as usize;
        let slots =
            state.rooms.open_among(0..state.rooms.slot_count()).map(Place::Slot).collect_vec();
        let mut rng = random(0, left as u64);
        let vote = |_| {
            let future = (0..left).map(|_| &past[rng.random_range(0..past.len())]);
            plan(state, future, &slots, self.iterations)
        };
        let votes = (0..self.futures).filter_map(vote).collect_vec();
        let support = |place: &Place| votes.iter().filter(|&vote| vote == place).count();
        votes.iter().copied().max_by_key(support).filter(|_| 2 * votes.len() >= self.futures.into())
    }
}

/// After Banerjee and Freund (2020): the bins are planned for the expected future.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Replan {
    /// The most items that are imagined.
    horizon: u16,
    iterations: u64,
}

impl Default for Replan {
    fn default() -> Self {
        Self { horizon: 60, iterations: 20 }
    }
}

impl Replan {
    pub fn decide(&self, state: &mut State) -> Option<Place> {
        let tightest = best_fit(state)?;
        if state.rooms.room_at(tightest) == state.item.weights {
            return Some(tightest);
        }
        let Forecast::Past(Past(past)) = &state.forecast else { return None };
        let count = (state.horizon() as usize).min(self.horizon.into());
        let sorted =
            past.iter().sorted_by_key(|(_, weights)| weights.iter().sum::<i64>()).collect_vec();
        let future = (0..count).map(|rank| sorted[(2 * rank + 1) * sorted.len() / (2 * count)]);
        let is_usable = |&slot: &usize| {
            izip!(state.rooms.room(slot), &sorted[0].1).all(|(&room, &least)| coarse(room) >= least)
        };
        let open = state.rooms.open_among(0..state.rooms.slot_count()).filter(is_usable);
        let new = state.rooms.stock.best_for(&state.item).map(Place::New);
        let places = open.map(Place::Slot).chain(std::iter::repeat_n(new, count + 1).flatten());
        plan(state, future, &places.collect_vec(), self.iterations).or(Some(tightest))
    }
}

/// Where a good packing of the item at hand and the `future` puts that item, if it may go there.
fn plan<'a>(
    state: &State,
    future: impl Iterator<Item = &'a (f32, Vec<i64>)>,
    places: &[Place],
    iterations: u64,
) -> Option<Place> {
    let State { rooms, item, .. } = state;
    let profit = if state.is_for_profit() { item.profit } else { f32::MAX };
    let own = (profit, item.weights.iter().copied().map(coarse).collect());
    let mut items = vec![&own];
    future.for_each(|item| items.push(item));
    let resource = |at: usize| {
        let weights = items.iter().map(|item| item.1[at]).collect_vec();
        // Small numbers make the solver's tables small.
        let unit = weights.iter().fold(0, |unit, &weight| greatest_divisor(unit, weight)).max(1);
        let capacities = places.iter().map(|&place| coarse(rooms.room_at(place)[at]) / unit);
        Resource::new(
            "weight",
            weights.iter().map(|weight| weight / unit).collect(),
            capacities.collect(),
        )
    };
    let top = items.iter().map(|item| item.0).fold(f32::MIN_POSITIVE, f32::max);
    let profits = items.iter().map(|item| (item.0 / top * TOP_PROFIT) as i64).collect();
    let mut instance =
        Instance::with_resources(profits, (0..rooms.resources()).map(resource).collect()).ok()?;
    if !state.is_for_profit() {
        let costs = places.iter().map(|place| i64::from(matches!(place, Place::New(_)))).collect();
        instance =
            instance.with_costs(costs, Scale::WHOLE).ok()?.with_objective(Objective::Cost).ok()?;
    }
    let outcome =
        solve(&Auto::default(), &instance, &Options::default().with_iterations(iterations)).ok()?;
    // The item may stand in for any of its twins, and takes the tightest of their places.
    let twins = izip!(&items, outcome.solution.assignment())
        .filter(|(other, _)| other.1 == own.1 && other.0 <= own.0);
    let room = twins.filter_map(|(_, &place)| Some(rooms.room_at(places[place?]))).min()?;
    places.iter().copied().find(|&place| rooms.room_at(place) == room && rooms.takes(place, item))
}

fn greatest_divisor(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { greatest_divisor(b, a % b) }
}
