//! The features for profit, and for the fewest bins with several resources.
//!
//! A row says what the item earns over its cost at today's prices, and what it does to the
//! knapsack's prospects. While a room is large, those depend on how evenly its resources would run
//! out. Once it is small, they depend on which of the sample's items still fit.

use itertools::izip;
use multiversion::multiversion;

use super::{join, log2};
use crate::online::forecast::{BLOCKS, Digest, FitSet, Market, Quote, lower, saturate};
use crate::online::item::Item;
use crate::online::rooms::{Place, Rooms};

pub const WIDTH: usize = 40;
/// A room counts as at most this many typical items, which keeps the floats precise.
const MAX_ITEMS: f32 = 4096.0;

/// What a room may still earn.
struct Prospects {
    /// In typical items: what the scarcest and the most ample resource hold, the mean by
    /// importance, the harmonic mean likewise, and the standard deviation.
    least: f32,
    most: f32,
    mean: f32,
    harmonic: f32,
    deviation: f32,
    /// The shares of all items and of the attractive ones that fit, and the best profit there.
    fitting: f32,
    attractive: f32,
    best: f32,
    /// The expected best profit that fits among a knapsack's share of the arrivals left, and among
    /// four times as many.
    soon: f32,
    late: f32,
}

struct Scene<'a> {
    digest: &'a Digest,
    quote: &'a Quote,
    /// One over the size of the sample, and over that of its attractive part.
    per_item: f32,
    per_attractive: f32,
    /// The arrivals left for each usable knapsack.
    turns: f32,
}

impl Scene<'_> {
    #[inline(always)]
    fn prospects(&self, room: impl Iterator<Item = f32> + Clone) -> Prospects {
        let Self { digest, quote, .. } = *self;
        let (mut least, mut most, mut mean, mut inverse) = (MAX_ITEMS, 0.0, 0.0, 0.0);
        let held = izip!(room.clone(), &quote.items_per_share, &quote.importance)
            .map(|(share, items, &part)| (lower(share * items, MAX_ITEMS), part));
        for (items, part) in held.clone() {
            (least, most) = (lower(least, items), -lower(-most, -items));
            mean += part * items;
            inverse += part / (items + 0.5);
        }
        let variance: f32 = held.map(|(items, part)| part * (items - mean) * (items - mean)).sum();

        let fits = digest.fitting(room);
        let mut count = 0;
        let counts: [f32; BLOCKS] = fits.map(|word| {
            count += word.count_ones() as i32;
            count as f32
        });
        let expected_best = |draws: f32| {
            let chance = draws * self.per_item;
            let parts: [f32; BLOCKS] =
                std::array::from_fn(|b| digest.drops[b] * saturate(chance * counts[b]));
            (0..BLOCKS / 2).map(|block| parts[block] + parts[block + BLOCKS / 2]).sum::<f32>()
        };
        Prospects {
            least,
            most,
            mean,
            harmonic: 1.0 / inverse - 0.5,
            deviation: variance.sqrt(),
            fitting: count as f32 * self.per_item,
            attractive: shared(&fits, &quote.attractive) * self.per_attractive,
            best: lower(digest.best_profit(&fits), 8.0),
            soon: expected_best(self.turns),
            late: expected_best(4.0 * self.turns),
        }
    }
}

/// Appends a row for each place, and then one for a refusal if there may be one. `left` counts the
/// arrivals after this one.
#[multiversion(targets("x86_64+avx2+popcnt+bmi1"))]
pub fn describe(
    market: &Market,
    rooms: &Rooms,
    item: &Item,
    places: &[Place],
    may_refuse: bool,
    left: f32,
    rows: &mut Vec<f32>,
) {
    let (digest, quote) = (&*market.sample.digest, &market.quote);
    let knapsacks = quote.usable_knapsacks.max(1.0);
    let scene = Scene {
        digest,
        quote,
        per_item: 1.0 / digest.len() as f32,
        per_attractive: 1.0 / shared(&quote.attractive, &quote.attractive).max(1.0),
        turns: left / knapsacks,
    };
    let (profit, cost) =
        ((item.profit / digest.mean_profit).min(1e6), quote.cost(&item.sizes).min(1e6));
    let surplus = if may_refuse { profit - cost } else { 0.0 };
    let size = quote.in_items(item.sizes.iter().copied()).min(MAX_ITEMS);
    let all_room = quote.in_items(rooms.pooled.iter().map(|&total| total as f32));
    // By how much room has become scarcer since the prices were found.
    let drift = (quote.all_room + 1.0) * (left + 1.0) / ((all_room + 1.0) * quote.horizon) - 1.0;
    let supply = (quote.usable_room + all_room - quote.all_room).max(0.0) / (left + 1.0);
    let of_item = [
        (3.0 * surplus).clamp(-24.0, 24.0),
        surplus / (surplus.abs() + quote.spread + 0.01),
        cost.min(4.0),
        2.0 * saturate(size) - 1.0,
        (4.0 * drift).clamp(-1.0, 1.0) * cost.min(2.0),
        cost.min(4.0) / (1.0 + scene.turns),
    ];
    let of_stream = [
        0.5 * log2(scene.turns + 0.25) - 1.0,
        2.0 / (left + 1.0).sqrt(),
        2.0 * quote.taken - 1.0,
        2.0 * scene.per_item.sqrt(),
        4.0 * saturate(supply) - 1.0,
        2.0 * saturate(quote.usable_room / knapsacks / 2.0) - 1.0,
        2.0 * saturate(places.len() as f32 / 4.0) - 1.0,
        1.0 / rooms.resources() as f32,
        2.0 * quote.spread.min(1.0),
        2.0 * market.trends[0],
        2.0 * market.trends[1],
    ];
    // What one typical item's room is worth. Without scarcity, a good fit still has a little value.
    let worth = quote.typical_cost.min(3.0) + 0.1;

    let mut capacities = Vec::new();
    for &place in places {
        let room = match place {
            Place::Slot(slot) => rooms.shares(slot),
            Place::New(_) => {
                capacities
                    .extend(izip!(&*rooms.gauges, rooms.room_at(place)).map(|(g, &c)| g.share(c)));
                &capacities
            }
        };
        let before = scene.prospects(room.iter().copied());
        let after =
            scene.prospects(izip!(room, &item.sizes).map(|(room, size)| -lower(size - room, 0.0)));
        let change = |measure: &dyn Fn(&Prospects) -> f32| {
            (measure(&after) - measure(&before)).clamp(-4.0, 4.0)
        };
        let changes = [
            worth * change(&|room| room.least - room.mean),
            worth * change(&|room| room.harmonic - room.mean) * 2.0,
            worth * change(&|room| room.deviation),
            worth * change(&|room| saturate(room.mean)) * 2.0,
            change(&|room| room.fitting),
            change(&|room| room.fitting.sqrt()),
            change(&|room| room.attractive),
            change(&|room| room.best),
            change(&|room| room.soon) * 2.0,
            change(&|room| room.late),
            // The room that no item can use, and the part that one last item would leave.
            worth
                * change(&|room| lower(room.mean, 8.0) / (1.0 + 4.0 * scene.turns * room.fitting)),
            change(&|room| (worth * room.mean - room.soon) / (1.0 + room.least * room.least)),
        ];
        let of_room = [
            3.0 * saturate(after.least) - 1.0,
            3.0 * saturate(after.mean) - 1.0,
            3.0 * saturate(after.most / 2.0) - 1.0,
            2.0 * saturate(after.mean - after.least + 1e-3),
            2.0 * after.fitting - 1.0,
            2.0 * saturate(scene.turns * after.attractive * quote.taken) - 1.0,
            2.0 * saturate(8.0 * after.least) - 1.0,
            3.0 * saturate(before.least / 2.0) - 1.0,
            2.0 * before.fitting - 1.0,
            2.0 * saturate(before.mean - before.least + 1e-3),
        ];
        let is_new = [f32::from(matches!(place, Place::New(_)))];
        rows.extend(join::<WIDTH, 5>([&is_new, &of_item, &changes, &of_room, &of_stream]));
    }
    if may_refuse {
        rows.extend(join::<WIDTH, 2>([&[1.0], &[0.0; WIDTH - 1]]));
    }
}

/// The number of items in both sets.
#[inline(always)]
fn shared(a: &FitSet, b: &FitSet) -> f32 {
    let pair = |set: &FitSet, at: usize| u64::from(set[2 * at]) | u64::from(set[2 * at + 1]) << 32;
    (0..BLOCKS / 2).map(|at| (pair(a, at) & pair(b, at)).count_ones() as i32).sum::<i32>() as f32
}
