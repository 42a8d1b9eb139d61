//! All that a decision may know: the knapsacks, the items so far, and the arrivals left.

use super::features::{self, CANDIDATES, Job};
use super::forecast::{Histogram, Market, Pricing};
use super::history::History;
use super::item::Item;
use super::knapsacks::Knapsacks;
use super::rooms::{Place, Rooms};
use super::rules::Past;
use crate::process::Rows;

/// How the policies' prices are found. They are part of the features.
const PRICING: Pricing = Pricing { temperature: 0.04, interval: 0.15, steps: 2 };
/// With no known end, as many items are expected as the knapsacks hold, and at least this many.
const LEAST_HORIZON: usize = 32;

#[derive(Clone, Debug)]
pub(crate) enum Forecast {
    /// For a rule that needs none.
    None,
    Sizes(Box<Histogram>),
    Market(Box<Market>),
    Past(Past),
}

impl Forecast {
    /// What a policy's features need.
    pub fn for_policy(job: Job, resources: usize) -> Self {
        match job {
            Job::Bins => Self::Sizes(Box::new(Histogram::new())),
            Job::Profit => Self::Market(Box::new(Market::new(resources, Some(PRICING)))),
            Job::VectorBins => Self::Market(Box::new(Market::new(resources, None))),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct State {
    pub job: Job,
    pub rooms: Rooms,
    pub forecast: Forecast,
    /// The arrival at hand.
    pub item: Item,
    /// The arrivals so far, with the one at hand, and in all if that is known.
    seen: usize,
    arrivals: Option<usize>,
    /// Where a policy may put the item. Its last choice may be a refusal, beyond these.
    pub places: Vec<Place>,
    rows: Vec<f32>,
}

impl State {
    pub fn new(knapsacks: &Knapsacks, arrivals: Option<usize>, forecast: Forecast) -> Self {
        let (job, rooms) = (knapsacks.job(), knapsacks.rooms());
        let (item, places, rows) = Default::default();
        Self { job, rooms, forecast, item, seen: 0, arrivals, places, rows }
    }

    /// Starts the forecast from past items.
    pub fn recall(&mut self, history: &History) {
        let (gauges, mut sizes) = (&self.rooms.gauges, Vec::new());
        let wanted =
            if let Forecast::Market(_) = self.forecast { History::PRICED } else { usize::MAX };
        for past in history.latest(wanted) {
            // A limit on items is a last resource, of which each item takes 1.
            let weights = past[1..].iter().copied().chain([1.0]);
            self.item.set_profit(past[0]);
            sizes.clear();
            sizes.extend(
                gauges
                    .iter()
                    .zip(weights.clone())
                    .map(|(gauge, weight)| gauge.share_of_float(weight)),
            );
            match &mut self.forecast {
                Forecast::None => return,
                Forecast::Sizes(histogram) => histogram.observe(sizes[0]),
                Forecast::Market(market) => {
                    let profit =
                        if self.job == Job::Profit { self.item.profit } else { sizes.iter().sum() };
                    market.sample.observe(profit, &sizes);
                }
                Forecast::Past(items) => items.recall(self.item.profit, weights, gauges),
            }
        }
    }

    /// Takes note of the arrival that has been written to `item`.
    pub fn arrive(&mut self) {
        self.seen += 1;
        if self.job != Job::Profit {
            self.item.profit = self.item.sizes.iter().sum();
        }
        match &mut self.forecast {
            Forecast::None => {}
            Forecast::Sizes(histogram) => histogram.observe(self.item.sizes[0]),
            Forecast::Market(market) => market.observe(&self.item),
            Forecast::Past(items) => items.observe(self.item.profit, &self.item.weights),
        }
    }

    /// The arrivals after the one at hand, unless their number is unknown or has been passed.
    pub fn left(&self) -> Option<usize> {
        self.arrivals?.checked_sub(self.seen)
    }

    /// The arrivals that are still expected.
    pub fn horizon(&self) -> f32 {
        self.left().unwrap_or(self.rooms.items.max(LEAST_HORIZON)) as f32
    }

    pub fn is_for_profit(&self) -> bool {
        self.job == Job::Profit
    }

    /// Whether the next arrival's profit bears on its decision.
    pub fn weighs_profits(&self) -> bool {
        self.is_for_profit() && self.left() > Some(0) && !matches!(self.forecast, Forecast::None)
    }

    /// Whether an item that fits may be worth refusing.
    pub fn may_refuse(&self) -> bool {
        self.job == Job::Profit && self.left().is_some_and(|left| left > 0)
    }

    /// Lists the places for a policy to choose from, and gives the number of its choices.
    pub fn list_choices(&mut self) -> usize {
        // Among very many knapsacks, each arrival is offered another part of them.
        let turn = if self.may_refuse() { self.seen.wrapping_mul(0x9e37_79b9) } else { 0 };
        self.rooms.shortlist(&self.item, turn, CANDIDATES, &mut self.places);
        if self.job != Job::Profit {
            self.places.extend(self.rooms.stock.best_for(&self.item).map(Place::New));
        }
        self.places.len() + usize::from(self.may_refuse() || self.places.is_empty())
    }

    /// A row of features for each of the listed choices.
    pub fn rows(&mut self) -> &[f32] {
        let (left, may_refuse) = (self.horizon(), self.may_refuse());
        let Self { rooms, item, places, rows, .. } = self;
        rows.clear();
        match &mut self.forecast {
            Forecast::None | Forecast::Past(_) => {}
            Forecast::Sizes(sizes) => {
                sizes.update();
                features::levels::describe(sizes, rooms, item, places, left, rows);
            }
            Forecast::Market(market) => {
                market.update(rooms, left + 1.0);
                features::priced::describe(market, rooms, item, places, may_refuse, left, rows);
            }
        }
        rows
    }

    /// Hands those rows to a network.
    pub fn describe(&mut self, rows: &mut Rows) {
        let width = self.job.width();
        self.rows().chunks_exact(width).for_each(|row| rows.push(row));
    }

    /// Puts the item at hand there, and gives the knapsack's number.
    pub fn put(&mut self, place: Place) -> usize {
        self.rooms.put(place, &self.item)
    }
}
