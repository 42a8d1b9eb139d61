//! The sum of squares of Csirik et al. (2006), weighted, with a best-fit finish.
//!
//! It places the item so that the sum over the levels of `weight × bins²` is least. A level's weight
//! is a negative power of the share of items that fit its room, so bins that are hard to fill are
//! avoided most. Once the open bins could take all that is still to come, it turns to best fit.

use serde::{Deserialize, Serialize};

use super::best_fit;
use crate::online::rooms::Place;
use crate::online::rooms::levels::level;
use crate::online::state::{Forecast, State};

/// The defaults are the best of a search over uniform and Weibull sizes.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SumOfSquares {
    /// A level's weight is the share that fits, but at least `floor`, to minus this power.
    power: f64,
    floor: f64,
    /// The finish begins when the expected size to come is at most this times the open room.
    finish: f64,
}

impl Default for SumOfSquares {
    fn default() -> Self {
        Self { power: 2.5, floor: 0.035, finish: 1.25 }
    }
}

impl SumOfSquares {
    pub fn decide(&self, state: &mut State) -> Option<Place> {
        let left = state.left();
        let State { forecast: Forecast::Sizes(sizes), rooms, item, places, .. } = state else {
            return None;
        };
        sizes.update();
        let open_room = sizes.usable_room(rooms.levels.as_deref()?, sizes.seen);
        if left.is_some_and(|left| {
            left as f64 * f64::from(sizes.mean_size) <= self.finish * f64::from(open_room)
        }) {
            return best_fit(state);
        }
        rooms.shortlist(item, 0, usize::MAX, places);
        places.extend(rooms.stock.best_for(item).map(Place::New));
        let counts = &rooms.levels.as_ref()?.counts;
        // What one more bin of this room adds to the sum, if `own` of the bins there are left out.
        let added = |room: i128, own: f64| match level(rooms.gauges[0].share(room)) {
            0 => 0.0,
            at => {
                (2.0 * (f64::from(counts[at]) - own) + 1.0)
                    * f64::from(sizes.up_to[at]).max(self.floor).powf(-self.power)
            }
        };
        let change = |place: Place| {
            let room = rooms.room_at(place)[0];
            let before = if let Place::Slot(_) = place { added(room, 1.0) } else { 0.0 };
            added(room - item.weights[0], 0.0) - before
        };
        places
            .iter()
            .map(|&place| (change(place), place))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|best| best.1)
    }
}
