//! A whole stream as a decision process, for training and for a user's agent.

use std::sync::Arc;

use super::features::Job;
use super::history::History;
use super::knapsacks::Knapsacks;
use super::rooms::Place;
use super::state::{Forecast, State};
use super::stream::Stream;
use crate::problem::Instance;
use crate::process::{Process, Rows, Status};

/// An episode stops only at arrivals that leave a choice. The others follow with the step before.
///
/// A step earns its profit over the stream's mean profit, or for bins its items' sizes less the
/// bins that it opens. The mean only scales the rewards, and no feature has it.
#[derive(Clone, Debug)]
pub(crate) struct Episode {
    pub instance: Arc<Instance>,
    stream: Stream,
    /// The items that arrive, in their order.
    pub order: Arc<[usize]>,
    pub state: State,
    /// The knapsack of each arrival so far.
    pub decisions: Vec<Option<usize>>,
    /// The profit of those that are placed.
    pub profit: i64,
    per_profit: f32,
    /// What the arrivals before the first choice earned.
    owed: f32,
}

impl Episode {
    pub fn new(
        instance: Arc<Instance>,
        order: Arc<[usize]>,
        knapsacks: &Knapsacks,
        history: &History,
    ) -> Self {
        let total: f64 = order
            .iter()
            .map(|&item| instance.profit_scale().to_f64(instance.profits()[item]))
            .sum();
        let forecast = Forecast::for_policy(knapsacks.job(), knapsacks.gauge_count());
        let mut episode = Self {
            stream: Stream::new(&instance),
            state: State::new(knapsacks, Some(order.len()), forecast),
            decisions: Vec::with_capacity(order.len()),
            per_profit: if total > 0.0 { (order.len() as f64 / total) as f32 } else { 0.0 },
            profit: 0,
            owed: 0.0,
            instance,
            order,
        };
        episode.state.recall(history);
        episode.owed = episode.advance();
        // The first prices are found here, once for all copies of the episode.
        if episode.item().is_some() {
            episode.state.rows();
        }
        episode
    }

    /// The index in the instance of the arrival at hand.
    pub fn item(&self) -> Option<usize> {
        self.order.get(self.decisions.len()).copied()
    }

    /// Goes on to the next arrival that leaves a choice, and gives what was earned on the way.
    fn advance(&mut self) -> f32 {
        let mut reward = 0.0;
        while let Some(index) = self.item() {
            let state = &mut self.state;
            self.stream.read(&self.instance, index, &state.rooms.gauges, &mut state.item);
            state.arrive();
            if state.list_choices() > 1 {
                break;
            }
            reward += self.settle(0);
        }
        reward
    }

    fn settle(&mut self, choice: usize) -> f32 {
        let place = self.state.places.get(choice).copied();
        self.profit += place.and(self.item()).map_or(0, |item| self.instance.profits()[item]);
        let state = &mut self.state;
        self.decisions.push(place.map(|place| state.put(place)));
        let size = state.item.profit / state.rooms.resources() as f32;
        match (state.job, place) {
            (Job::Profit, None) => 0.0,
            (Job::Profit, Some(_)) => state.item.profit * self.per_profit,
            (_, Some(Place::Slot(_))) => size,
            // An item that finds no place costs as much as a bin of its own.
            (_, Some(Place::New(_)) | None) => size - 1.0,
        }
    }
}

impl Process for Episode {
    fn status(&self) -> Status {
        if self.item().is_some() { Status::Running } else { Status::Ended }
    }

    fn describe(&mut self, rows: &mut Rows) {
        self.state.describe(rows);
    }

    fn choose(&mut self, choice: usize) -> f32 {
        std::mem::take(&mut self.owed) + self.settle(choice) + self.advance()
    }

    /// For profit, the pooled program's value. For bins, the room that is open.
    fn estimate(&self) -> f32 {
        let State { job, rooms, forecast, .. } = &self.state;
        match forecast {
            Forecast::Market(market) if *job == Job::Profit => {
                market.value(rooms, &self.state.item, self.state.horizon()) * self.per_profit
            }
            Forecast::Market(market) => {
                let means = &market.sample.digest.mean_sizes;
                market.quote.usable_room * means.iter().sum::<f32>() / means.len() as f32
            }
            Forecast::Sizes(sizes) => rooms
                .levels
                .as_ref()
                .map_or(0.0, |levels| sizes.usable_room(levels, self.state.horizon())),
            Forecast::None | Forecast::Past(_) => 0.0,
        }
    }
}
