//! Bid prices (Talluri and van Ryzin, 1998): take an item if it pays for its room, at the prices of
//! the pooled linear program, which is solved again at each arrival.
//!
//! The program overrates room that is split among knapsacks, most of all near the end, so the
//! threshold is scaled. Among the knapsacks that fit, a score of three terms picks one.

use itertools::izip;
use serde::{Deserialize, Serialize};

use crate::online::forecast::{Market, Pricing};
use crate::online::rooms::Place;
use crate::online::state::{Forecast, State};

/// The defaults are the best of a search over streams of one to five resources.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct BidPrice {
    /// The threshold is the item's cost times `scale`, less the part `fall` of that over 1 plus the
    /// arrivals left for each knapsack.
    scale: f64,
    fall: f64,
    /// The weights of the room that is left, of how much more uneven it gets, and of the cosine
    /// between the item and the room.
    room: f64,
    imbalance: f64,
    alignment: f64,
}

impl Default for BidPrice {
    fn default() -> Self {
        Self { scale: 0.99, fall: 0.35, room: 0.3, imbalance: 1.0, alignment: 6.5 }
    }
}

impl BidPrice {
    pub fn forecast(&self, resources: usize) -> Forecast {
        let pricing = Pricing { temperature: 0.02, interval: 0.0, steps: 6 };
        Forecast::Market(Box::new(Market::new(resources, Some(pricing))))
    }

    pub fn decide(&self, state: &mut State) -> Option<Place> {
        state.list_choices();
        let (left, may_refuse) = (state.horizon(), state.may_refuse());
        let State { forecast: Forecast::Market(market), rooms, item, places, .. } = state else {
            return None;
        };
        places.first()?;
        market.update(rooms, left + 1.0);
        let quote = &market.quote;
        let turns = f64::from(left / quote.usable_knapsacks.max(1.0));
        let threshold =
            f64::from(quote.cost(&item.sizes)) * self.scale * (1.0 - self.fall / (1.0 + turns));
        if may_refuse && f64::from(item.profit / market.sample.digest.mean_profit) < threshold {
            return None;
        }

        // Means over the resources by their importance, in typical items.
        let mean = |of: &dyn Fn(f64, f64) -> f64, room: &[f32]| -> f64 {
            let resources = izip!(room, &item.sizes, &quote.items_per_share, &quote.importance);
            resources
                .map(|(room, size, n, part)| {
                    f64::from(*part) * of((room * n).into(), (size * n).into())
                })
                .sum()
        };
        let score = |place: &Place| {
            let Place::Slot(slot) = *place else { return f64::NEG_INFINITY };
            let mean = |of: &dyn Fn(f64, f64) -> f64| mean(of, rooms.shares(slot));
            let (before, after) = (mean(&|room, _| room), mean(&|room, size| room - size));
            let uneven = mean(&|room, size| (room - size - after).powi(2)).sqrt()
                - mean(&|room, _| (room - before).powi(2)).sqrt();
            let lengths = mean(&|room, _| room * room) * mean(&|_, size| size * size);
            let cosine = mean(&|room, size| room * size) / lengths.sqrt().max(1e-12);
            self.alignment * cosine - self.room * after.max(0.0).sqrt() - self.imbalance * uneven
        };
        places
            .iter()
            .map(|place| (score(place), *place))
            .reduce(|a, b| if b.0 > a.0 { b } else { a })
            .map(|best| best.1)
    }
}
