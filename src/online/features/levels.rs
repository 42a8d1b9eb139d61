//! The features for the fewest bins with one resource.
//!
//! A placement takes one bin away from the level of its room, and adds one at a lower level. A bin
//! is a burden where more bins wait at or near its level than items will come to fill them. So a
//! row has several measures of that burden, each as the change that the placement makes. They
//! generalize the sum of squares of Csirik et al. (2006).

use multiversion::multiversion;

use super::{join, log2};
use crate::online::forecast::{Histogram, lower, saturate};
use crate::online::item::Item;
use crate::online::rooms::levels::{Levels, STEPS, level};
use crate::online::rooms::{Place, Rooms};

pub const WIDTH: usize = 32;
const BURDENS: usize = 11;
/// Levels this close are neighbours, and an item this far below a room nearly fills it.
const NEAR: usize = 6;
const NEARLY: usize = 10;

/// The situation of a bin with some room, among the other bins.
#[derive(Default)]
struct Standing {
    burdens: [f32; BURDENS],
    /// The room; and, as logarithms, the share of items that fit it, and the other bins at and
    /// near its level.
    traits: [f32; 4],
}

struct Scene<'a> {
    sizes: &'a Histogram,
    levels: &'a Levels,
    left: f32,
    root_of_left: f32,
    /// The bins whose rooms are too small for any item that is likely to come.
    dead: f32,
}

impl Scene<'_> {
    /// `own` is 1 if the counts include this bin.
    #[inline(always)]
    fn standing(&self, room: f32, own: f32) -> Standing {
        let Self { sizes, levels, left, .. } = *self;
        let at = level(room);
        let same = levels.counts[at] - own;
        let near = levels.totals[(at + NEAR).min(STEPS)]
            - levels.totals[at.saturating_sub(NEAR + 1)]
            - own;
        let (near, below) = (near.max(0.0), (levels.totals[at] - self.dead - own).max(0.0));
        let fitting = sizes.up_to[at];
        let filling = sizes.expected_up_to[at] - sizes.expected_up_to[at.saturating_sub(NEARLY)];
        let squares = (2.0 * same + 1.0) / (fitting * fitting);
        // Each ratio is that of some bins to those bins and the items for them together.
        let bins =
            [1.0, below + 1.0, near + 1.0, same + 0.5, squares, squares, same + 0.5, near + 0.5];
        let (likely, scale) = (left * fitting, fitting * self.root_of_left);
        let items =
            [likely, likely, left * filling, left * sizes.at[at], 40.0, 400.0, scale, 4.0 * scale];
        let ratios: [f32; 8] = std::array::from_fn(|at| bins[at] / (bins[at] + items[at]));
        let burdens = [
            8.0 * room * ratios[0],
            8.0 * room * ratios[1],
            8.0 * room * ratios[2],
            2.0 * ratios[2],
            2.0 * ratios[3],
            3.0 * ratios[4],
            3.0 * ratios[5],
            2.0 * ratios[6],
            2.0 * ratios[7],
            8.0 * room * (1.0 - fitting).powi(4),
            4.0 * room * (1.0 - room),
        ];
        let logs =
            [1.0, fitting + 1e-3, 1.0 + lower(same, 30.0), 1.0 + lower(near, 100.0)].map(log2);
        let traits = [4.0 * room - 1.5, 0.25 * logs[1] + 1.0, 0.5 * logs[2], 0.4 * logs[3]];
        Standing { burdens, traits }
    }
}

/// Appends a row for each place. `left` counts the arrivals after this one.
#[multiversion(targets("x86_64+avx2"))]
pub fn describe(
    sizes: &Histogram,
    rooms: &Rooms,
    item: &Item,
    places: &[Place],
    left: f32,
    rows: &mut Vec<f32>,
) {
    let levels = rooms.levels.as_deref().expect("bins of one resource have levels");
    let lowest_live = sizes.up_to.partition_point(|&share| share * (left + 1.0) < 0.5);
    let scene = Scene {
        sizes,
        levels,
        left,
        root_of_left: left.sqrt(),
        dead: levels.totals[lowest_live.clamp(1, STEPS) - 1],
    };
    // Near 1 once the open bins could take all that is still to come.
    let open_room = sizes.usable_room(levels, left);
    let ending = open_room / (open_room + left * sizes.mean_size + 1e-3);
    let of_stream = [
        4.0 * item.sizes[0] - 1.5,
        0.3 * log2(left.min(20_000.0) + 1.0) - 2.0,
        4.0 * ending - 1.0,
        4.0 / (sizes.seen + 4.0).sqrt(),
        6.0 * sizes.mean_size - 2.0,
        2.0 * saturate(open_room / (left + 1.0).sqrt()) - 1.0,
    ];
    for &place in places {
        let (exact, is_new) = (rooms.room_at(place)[0], matches!(place, Place::New(_)));
        let room = rooms.gauges[0].share(exact);
        let before = if is_new { Standing::default() } else { scene.standing(room, 1.0) };
        let rest = rooms.gauges[0].share(exact - item.weights[0]);
        let is_full = level(rest) == 0;
        let after = match is_full {
            true => Standing { burdens: [0.0; _], traits: [-1.5, -1.5, 0.0, 0.0] },
            false => scene.standing(rest, f32::from(level(rest) == level(room) && !is_new)),
        };
        let changes: [f32; BURDENS] =
            std::array::from_fn(|at| after.burdens[at] - before.burdens[at]);
        let new = f32::from(is_new);
        let of_place = [
            new,
            new * 4.0 * ending,
            new * 4.0 * ending * ending,
            f32::from(is_full),
            // The waste of a room that nothing seen so far fits.
            (24.0 * rest).min(4.0) / (1.0 + 30.0 * sizes.up_to[level(rest)]),
            4.0 * ending * rest,
            2.0 * saturate(sizes.at[level(rest)] * 200.0)
                - 2.0 * (1.0 - new) * saturate(sizes.at[level(room)] * 200.0),
        ];
        rows.extend(join::<WIDTH, 5>([
            &of_place,
            &changes,
            &after.traits,
            &before.traits,
            &of_stream,
        ]));
    }
}
