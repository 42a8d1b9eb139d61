//! The knapsacks that a stream starts with, and what it is packed for.

use std::str::FromStr;
use std::sync::Arc;

use itertools::{Itertools, izip};

use super::features::Job;
use super::item::{Gauge, Item};
use super::rooms::{Kind, Rooms};
use super::{Amount, History, OnlineError, admit};
use crate::formats::{self, AmountReader};
use crate::problem::{Instance, Objective};

/// The knapsacks of an online job, with its objective.
///
/// It parses from a list as `--capacities` takes it: `100,80`, `6x32:128Gi` or `nx150`. They are
/// numbered from 0 in that order, with those in unlimited supply last. The objective is profit,
/// unless the supply is unlimited: then nothing need be refused, and it is the fewest knapsacks.
#[derive(Clone, Debug)]
pub struct Knapsacks {
    /// For each resource, the decimal places of its capacities, and how weights are read.
    places: Vec<u32>,
    readers: Vec<AmountReader>,
    runs: Vec<Run>,
    objective: Objective,
    /// It has been added to each capacity of the first resource, and is added to each weight.
    kerf: i64,
}

/// Equal knapsacks in a row.
#[derive(Clone, Debug)]
struct Run {
    capacities: Vec<i64>,
    max_items: Option<usize>,
    /// `None` for as many as are needed.
    copies: Option<usize>,
}

impl FromStr for Knapsacks {
    type Err = OnlineError;

    fn from_str(list: &str) -> Result<Self, OnlineError> {
        let listed = formats::list_knapsacks(list).map_err(OnlineError::Input)?;
        let knapsacks = Self::with_unlimited(&listed.instance, &listed.unlimited);
        let objective =
            if listed.unlimited.is_empty() { Objective::Profit } else { Objective::Knapsacks };
        Ok(Self { readers: listed.readers, objective, ..knapsacks })
    }
}

impl Knapsacks {
    /// An instance's knapsacks, with their limits on items, its kerf and its objective.
    pub fn of(instance: &Instance) -> Result<Self, OnlineError> {
        admit(instance)?;
        Ok(Self::with_unlimited(instance, &[]))
    }

    /// The instance's knapsacks, of which the `unlimited` ones stand for as many as are needed.
    pub(crate) fn with_unlimited(instance: &Instance, unlimited: &[usize]) -> Self {
        let (resources, kerf) = (instance.resources(), instance.kerf());
        // The copies of an unlimited supply merge with no other knapsack, as `allowed` names them whole.
        let starts_run = |knapsack: usize| {
            let [previous, own] =
                [knapsack.saturating_sub(1), knapsack].map(|k| instance.supply().run_of(k));
            own.knapsacks.start == knapsack && (own.is_unlimited || previous.is_unlimited)
        };
        let mut runs: Vec<Run> = Vec::new();
        for knapsack in 0..instance.knapsack_count() {
            let capacities = resources.iter().enumerate();
            let capacities =
                capacities.map(|(at, r)| r.capacities()[knapsack] + if at == 0 { kerf } else { 0 });
            let max_items = instance.stated_rules().item_limit(knapsack);
            let is_limited = !unlimited.contains(&knapsack);
            match runs.last_mut() {
                Some(Run { capacities: same, max_items: most, copies: Some(copies) })
                    if is_limited
                        && !starts_run(knapsack)
                        && *most == max_items
                        && capacities.clone().eq(same.iter().copied()) =>
                {
                    *copies += 1;
                }
                _ => runs.push(Run {
                    capacities: capacities.collect(),
                    max_items,
                    copies: is_limited.then_some(1),
                }),
            }
        }
        runs.sort_by_key(|run| run.copies.is_none());
        Self {
            places: resources.iter().map(|resource| resource.scale().places()).collect(),
            readers: resources.iter().map(AmountReader::plain).collect(),
            runs,
            objective: instance.objective(),
            kerf,
        }
    }

    /// Packs every item that fits anywhere, into as few knapsacks as can be.
    #[must_use]
    pub fn minimized(self) -> Self {
        Self { objective: Objective::Knapsacks, ..self }
    }

    /// Lets each knapsack hold at most this many items.
    #[must_use]
    pub fn with_max_items(mut self, most: usize) -> Self {
        self.runs.iter_mut().for_each(|run| run.max_items = Some(most));
        self
    }

    /// Keeps only the first `count` knapsacks.
    #[cfg(feature = "train")]
    pub(crate) fn truncated(mut self, mut count: usize) -> Self {
        for copies in self.runs.iter_mut().filter_map(|run| run.copies.as_mut()) {
            *copies = count.min(*copies);
            count -= *copies;
        }
        self.runs.retain(|run| run.copies != Some(0));
        self
    }

    /// As many of each kind as are needed.
    #[cfg(feature = "train")]
    pub(crate) fn without_shortage(mut self) -> Self {
        self.runs.iter_mut().for_each(|run| run.copies = None);
        self.minimized()
    }

    /// Whether the objective is the fewest knapsacks.
    pub fn is_minimized(&self) -> bool {
        self.objective.minimizes()
    }

    pub(crate) fn job(&self) -> Job {
        Job::new(self.objective, self.places.len())
    }

    /// For profit, a limit on items that every knapsack has is priced like one more resource.
    fn counts_items(&self) -> bool {
        self.job() == Job::Profit
            && !self.runs.is_empty()
            && self.runs.iter().all(|run| run.max_items.is_some())
    }

    pub(super) fn gauge_count(&self) -> usize {
        self.places.len() + usize::from(self.counts_items())
    }

    /// Refuses a history of other resources.
    pub(crate) fn admit(&self, history: &History) -> Result<(), OnlineError> {
        match (history.resources(), self.places.len()) {
            (Some(past), now) if past != now => Err(OnlineError::Unsupported(format!(
                "has a history of items with {past} resources, and these knapsacks have {now}; \
                 give it past streams like this one"
            ))),
            _ => Ok(()),
        }
    }

    /// The knapsacks, all empty.
    pub(super) fn rooms(&self) -> Rooms {
        let counts_items = self.counts_items();
        let amounts = |run: &Run| {
            let items = run.max_items.filter(|_| counts_items).map(|most| most.min(1 << 40) as i64);
            run.capacities.iter().copied().chain(items).collect_vec()
        };
        let amounts = self.runs.iter().map(amounts).collect_vec();
        let places = || self.places.iter().copied().chain(counts_items.then_some(0));
        let largest = |at: usize| amounts.iter().map(|amounts| amounts[at]).max().unwrap_or(0);
        let gauges: Arc<[Gauge]> =
            places().enumerate().map(|(at, places)| Gauge::new(largest(at), places)).collect();

        let (mut first, unlimited) =
            (0, self.runs.iter().filter(|run| run.copies.is_none()).count());
        let kinds = izip!(&self.runs, amounts).map(|(run, amounts)| {
            let capacities = izip!(&*gauges, amounts, places())
                .map(|(g, c, places)| g.exact(c, places))
                .collect_vec();
            let kind = Kind {
                size: izip!(&*gauges, &capacities).map(|(gauge, &c)| gauge.share(c)).sum(),
                capacities,
                max_items: run.max_items.unwrap_or(usize::MAX),
                first,
                // Several unlimited kinds take turns at the numbers.
                stride: if run.copies.is_some() { 1 } else { unlimited },
                copies: run.copies.unwrap_or(usize::MAX / 2 / unlimited.max(1)),
            };
            first += run.copies.unwrap_or(1);
            kind
        });
        let kinds = kinds.collect();
        Rooms::new(gauges, kinds, self.objective.minimizes())
    }

    /// An item of these weights, in exact units.
    pub(super) fn weigh(&self, weights: &[Amount], gauges: &[Gauge]) -> Result<Item, String> {
        let (given, wanted) = (weights.len(), self.places.len());
        if given != wanted {
            return Err(format!(
                "the item has {given} weights, and the knapsacks have {wanted} resources"
            ));
        }
        let exact = |(weight, reader, gauge): (&Amount, &AmountReader, &Gauge)| {
            reader.exact(&weight.0, gauge.places)
        };
        let weights = izip!(weights, &self.readers, gauges).map(exact).try_collect()?;
        let mut item = Item { weights, ..Item::default() };
        item.weights[0] =
            item.weights[0].saturating_add(gauges[0].exact(self.kerf, self.places[0]));
        item.measure(gauges);
        Ok(item)
    }
}
