//! Serving: one answer for each arrival, for as long as they come.

use std::collections::BTreeSet;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::item::Item;
use super::rooms::Place;
use super::strategy::Decider;
use super::{Arrival, Knapsacks, Online, OnlineError};
use crate::formats::printable;

/// Places items as they arrive, as a solve by the same [`Online`] would.
///
/// A request that fails changes nothing. Memory follows the knapsacks in use and the named items
/// in them, however long the stream is.
#[derive(Debug)]
pub struct Placer {
    knapsacks: Knapsacks,
    decider: Decider,
    /// Each named item that is placed, with its knapsack; and the same names by knapsack.
    items: FxHashMap<Arc<str>, (usize, Item)>,
    names: BTreeSet<(usize, Arc<str>)>,
    /// Whether an item without a profit would be weighed against items with one.
    has_profits: bool,
}

impl Placer {
    /// Starts with empty knapsacks. `arrivals` is the number of items to come; without it, or once
    /// it is passed, only what fits nowhere is refused, and a policy for profit places by best fit.
    pub fn new(
        knapsacks: &Knapsacks,
        method: &Online,
        arrivals: Option<usize>,
    ) -> Result<Self, OnlineError> {
        let decider = method.start(knapsacks, arrivals).map_err(|error| method.named(error))?;
        Ok(Self {
            knapsacks: knapsacks.clone(),
            decider,
            items: FxHashMap::default(),
            names: BTreeSet::new(),
            has_profits: method.history().0.iter().any(|item| item[0] != 1.0),
        })
    }

    /// Decides on an item, and gives the number of its knapsack, or `None` for a refusal.
    pub fn place(&mut self, arrival: &Arrival) -> Result<Option<usize>, OnlineError> {
        let item = self.read(arrival).map_err(OnlineError::Input)?;
        self.arrive(arrival, item);
        let place = self.decider.decide()?;
        Ok(place.map(|place| self.put(arrival, place)))
    }

    /// Takes note of a decision made elsewhere, as when a log is replayed after a restart.
    pub fn record(
        &mut self,
        arrival: &Arrival,
        knapsack: Option<usize>,
    ) -> Result<(), OnlineError> {
        let item = self.read(arrival).map_err(OnlineError::Input)?;
        let place = knapsack.map(|knapsack| self.find(knapsack)).transpose()?;
        if let Some((knapsack, place)) = knapsack.zip(place)
            && !self.decider.state.rooms.takes(place, &item)
        {
            let cause =
                format!("knapsack {knapsack} has no room for the item, or a rule keeps it out");
            return Err(OnlineError::Input(cause));
        }
        self.arrive(arrival, item);
        // The prices are renewed as they would have been, so that later decisions are the same.
        self.decider.follow();
        if let Some(place) = place {
            self.put(arrival, place);
        }
        Ok(())
    }

    /// Lets a named item leave, and gives the number of the knapsack whose room is free again.
    pub fn release(&mut self, name: &str) -> Result<usize, OnlineError> {
        let Some((name, (knapsack, item))) = self.items.remove_entry(name) else {
            return Err(OnlineError::Input(format!(
                "no item named `{}` is placed; it was refused or released, or its knapsack closed",
                printable(name)
            )));
        };
        self.names.remove(&(knapsack, name));
        self.decider.state.rooms.remove(knapsack, &item);
        Ok(knapsack)
    }

    /// Forgets a knapsack and its items. It takes nothing more.
    pub fn close(&mut self, knapsack: usize) -> Result<(), OnlineError> {
        let place = self.find(knapsack)?;
        self.decider.state.rooms.close(place);
        let own = (knapsack, "".into())..(knapsack + 1, "".into());
        for (_, name) in self.names.extract_if(own, |_| true) {
            self.items.remove(&name);
        }
        Ok(())
    }

    fn find(&self, knapsack: usize) -> Result<Place, OnlineError> {
        let rooms = &self.decider.state.rooms;
        rooms.place_of(knapsack).ok_or_else(|| match rooms.stock.kind_of(knapsack) {
            Some(_) => OnlineError::Input(format!("knapsack {knapsack} is closed")),
            None => OnlineError::Input(unknown(knapsack)),
        })
    }

    /// Checks an arrival, and changes nothing.
    fn read(&self, arrival: &Arrival) -> Result<Item, String> {
        let state = &self.decider.state;
        if let Some(name) = arrival.name.as_deref().filter(|&name| self.items.contains_key(name)) {
            return Err(format!(
                "an item named `{}` is placed already; release it first",
                printable(name)
            ));
        }
        let mut item = self.knapsacks.weigh(&arrival.weights, &state.rooms.gauges)?;
        let profit = match &arrival.profit {
            Some(profit) => profit.signed_float()?,
            None if self.has_profits && state.weighs_profits() => {
                return Err("the item has no profit, but earlier ones had; give it one".into());
            }
            None => 1.0,
        };
        item.set_profit(profit);
        if let Some(allowed) = &arrival.allowed {
            if let Some(&number) =
                allowed.iter().find(|&&number| state.rooms.stock.kind_of(number).is_none())
            {
                return Err(unknown(number));
            }
            item.allowed =
                Some(allowed.iter().sorted().dedup().map(|&number| number..number + 1).collect());
        }
        // As in a file, an item that makes a loss goes nowhere.
        if profit < 0.0 && state.is_for_profit() {
            item.allowed = Some(Vec::new());
        }
        item.apart = arrival.apart.iter().map(|label| label.as_str().into()).collect();
        Ok(item)
    }

    fn arrive(&mut self, arrival: &Arrival, item: Item) {
        self.has_profits |= arrival.profit.is_some();
        self.decider.state.item = item;
        self.decider.state.arrive();
    }

    fn put(&mut self, arrival: &Arrival, place: Place) -> usize {
        let knapsack = self.decider.state.put(place);
        if let Some(name) = arrival.name.as_deref().map(Arc::<str>::from) {
            let item = Item { allowed: None, ..std::mem::take(&mut self.decider.state.item) };
            self.names.insert((knapsack, name.clone()));
            self.items.insert(name, (knapsack, item));
        }
        knapsack
    }
}

fn unknown(knapsack: usize) -> String {
    format!("there is no knapsack {knapsack}; they are counted from 0")
}
