//! The rules that a learnt policy has to beat.

mod bid_price;
mod futures;
mod sum_of_squares;

use std::ops::ControlFlow;

use serde::de::DeserializeOwned;
use toml::Table;

use self::bid_price::BidPrice;
pub(super) use self::futures::Past;
use self::futures::{Consensus, Replan};
use self::sum_of_squares::SumOfSquares;
use super::OnlineError;
use super::features::Job;
use super::rooms::Place;
use super::state::{Forecast, State};
use crate::settings::{self, defaults};

#[derive(Clone, Debug)]
pub(super) enum Rule {
    FirstFit,
    BestFit,
    BidPrice(BidPrice),
    SumOfSquares(SumOfSquares),
    Consensus(Consensus),
    Replan(Replan),
}

/// A rule that has a name.
pub(crate) struct Entry {
    pub name: &'static str,
    pub purpose: &'static str,
    pub defaults: fn() -> Table,
    pub(super) build: fn(Table) -> Result<Rule, String>,
}

pub(crate) const RULES: &[Entry] = &[
    Entry {
        name: "first-fit",
        purpose: "The first knapsack that takes the item",
        defaults: Table::new,
        build: |table| without_parameters(table, Rule::FirstFit),
    },
    Entry {
        name: "best-fit",
        purpose: "The knapsack that it leaves the least room in",
        defaults: Table::new,
        build: |table| without_parameters(table, Rule::BestFit),
    },
    Entry {
        name: "bid-price",
        purpose: "For profit: refuses what earns less than its room is worth",
        defaults: defaults::<BidPrice>,
        build: |table| checked(table).map(Rule::BidPrice),
    },
    Entry {
        name: "sum-of-squares",
        purpose: "For the fewest bins of one resource: keeps few bins at each level",
        defaults: defaults::<SumOfSquares>,
        build: |table| checked(table).map(Rule::SumOfSquares),
    },
    Entry {
        name: "consensus",
        purpose: "For profit, slow: solves sampled futures at each arrival, and lets them vote",
        defaults: defaults::<Consensus>,
        build: |table| checked(table).map(Rule::Consensus),
    },
    Entry {
        name: "replan",
        purpose: "For the fewest bins, slow: solves the expected future at each arrival",
        defaults: defaults::<Replan>,
        build: |table| checked(table).map(Rule::Replan),
    },
];

/// Reads parameters, all of which are numbers of a moderate size.
fn checked<P: DeserializeOwned>(table: Table) -> Result<P, String> {
    let number =
        |value: &toml::Value| value.as_float().or(value.as_integer().map(|whole| whole as f64));
    let is_wild = |value| number(value).is_some_and(|number| !(-1e6..=1e6).contains(&number));
    match table.iter().find(|(_, value)| is_wild(value)) {
        Some((key, value)) => Err(format!("`{key}` must be from -1e6 to 1e6, not {value}")),
        None => settings::from_table(table),
    }
}

fn without_parameters(table: Table, rule: Rule) -> Result<Rule, String> {
    table
        .keys()
        .next()
        .map_or(Ok(rule), |key| Err(format!("it has no parameter `{key}`, nor any other")))
}

impl Rule {
    /// What the rule keeps of the items, unless it is not for this job.
    pub fn forecast(&self, job: Job, resources: usize) -> Result<Forecast, OnlineError> {
        let purpose = match (self, job) {
            (Self::FirstFit | Self::BestFit, _) => return Ok(Forecast::None),
            (Self::BidPrice(rule), Job::Profit) => return Ok(rule.forecast(resources)),
            (Self::SumOfSquares(_), Job::Bins) => return Ok(Forecast::for_policy(job, resources)),
            (Self::Consensus(_), Job::Profit) | (Self::Replan(_), Job::Bins | Job::VectorBins) => {
                return Ok(Forecast::Past(Past::default()));
            }
            (Self::BidPrice(_) | Self::Consensus(_), _) => Job::Profit.in_words(),
            (Self::SumOfSquares(_), _) => Job::Bins.in_words(),
            (Self::Replan(_), _) => "the fewest knapsacks",
        };
        Err(OnlineError::Unsupported(format!(
            "is for {purpose}, and this job is for {}",
            job.in_words()
        )))
    }

    /// Where the arrival at hand is to go, if anywhere.
    pub fn decide(&self, state: &mut State) -> Option<Place> {
        match self {
            Self::FirstFit => first_fit(state),
            Self::BestFit => best_fit(state),
            Self::BidPrice(rule) => rule.decide(state),
            Self::SumOfSquares(rule) => rule.decide(state),
            Self::Consensus(rule) => rule.decide(state),
            Self::Replan(rule) => rule.decide(state),
        }
    }
}

fn first_fit(State { rooms, item, .. }: &mut State) -> Option<Place> {
    let mut first = None;
    rooms.visit_fitting(item, 0, |_, slot| {
        first = Some(Place::Slot(slot));
        ControlFlow::Break(())
    });
    first.or_else(|| rooms.stock.best_for(item).map(Place::New))
}

fn best_fit(state: &mut State) -> Option<Place> {
    best_fit_among(usize::MAX, state)
}

/// The tightest of the first `count` knapsacks that fit. With several resources, room is the sum
/// of its shares of the largest capacities.
pub(super) fn best_fit_among(
    mut count: usize,
    State { rooms, item, .. }: &mut State,
) -> Option<Place> {
    let mut best = None;
    if rooms.has_levels_for(item) {
        best = rooms.fitting_by_level(item).next().map(|slot| ((0.0, 0), slot));
    } else {
        rooms.visit_fitting(item, 0, |rooms, slot| {
            let room = (rooms.shares(slot).iter().sum::<f32>(), rooms.room(slot)[0]);
            if best.is_none_or(|(least, _)| room < least) {
                best = Some((room, slot));
            }
            count -= 1;
            if count > 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
    }
    best.map(|(_, slot)| Place::Slot(slot)).or_else(|| rooms.stock.best_for(item).map(Place::New))
}
