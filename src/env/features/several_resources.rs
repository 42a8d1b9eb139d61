//! The feature rows for several resources, version 1. No feature depends on the number or the order
//! of the resources, so one network serves any.
//!
//! Room is *stranded* when one resource will run out before the others are used.

use super::Describer;
use super::squash::{COARSE, FINE, gains, push, squash};
use crate::env::Env;
use crate::env::knapsacks::Open;

pub(super) const WIDTH: usize = 26;
const GAINS: [f32; WIDTH] = gains(&[(18, COARSE), (8, FINE)]);
/// Candidates and followers come from this many of the most efficient items that fit.
const WINDOW: usize = 192;

pub(super) fn describe(
    describer: &mut Describer,
    env: &Env,
    target: Open,
    limit: usize,
    rows: &mut Vec<f32>,
) {
    let Describer { shortlist, candidates, .. } = describer;
    let (items, relaxation) = (&env.items, &env.relaxation);
    let room = env.knapsacks.room(target.index);
    let price = relaxation.price(items);
    let window: Vec<usize> =
        relaxation.ranks().filter(|&rank| items.fits(rank, room)).take(WINDOW).collect();
    let typical = typical_amounts(env, &window);
    let surplus = |rank: usize| items.profits[rank] as f64 - price * items.sizes[rank] as f64;
    let worth = |rank: usize| items.profits[rank] as f64 - surplus(rank).max(0.0);
    let left =
        |rank: usize| room.iter().zip(items.amounts(rank)).map(|(room, amount)| room - amount);
    // How many typical items fit into what an item leaves, by the scarcest and the amplest
    // resource.
    let reach =
        |rank: usize| extremes(left(rank).zip(&typical).map(|(left, unit)| left as f64 / unit));
    let gap = |rank: usize| (target.size - items.sizes[rank]) as f64;
    let stranded = |rank: usize| {
        let (least, most) = reach(rank);
        gap(rank) * (1.0 - least / most.max(1e-9))
    };
    let before = extremes(room.iter().zip(&typical).map(|(&room, unit)| room as f64 / unit));
    let stranded_before = target.size as f64 * (1.0 - before.0 / before.1.max(1e-9));

    candidates.extend(&window);
    shortlist.cut(candidates, limit, |rank| {
        [
            surplus(rank).min(0.0) * 4.0 - price * stranded(rank),
            surplus(rank),
            worth(rank) + 4.0 * surplus(rank).min(0.0),
        ]
    });
    let mut after = room.to_vec();
    let followers: Vec<(f64, usize)> = candidates
        .iter()
        .map(|&rank| {
            after.iter_mut().zip(left(rank)).for_each(|(slot, left)| *slot = left);
            let fitting =
                window.iter().filter(|&&other| other != rank && items.fits(other, &after));
            fitting.fold((0.0_f64, 0), |(best, count), &other| (best.max(worth(other)), count + 1))
        })
        .collect();
    let closings =
        candidates.iter().zip(&followers).map(|(&rank, follower)| worth(rank) + follower.0);
    let best_closing = closings.fold(0.0, f64::max);
    let least_stranded = extremes(candidates.iter().map(|&rank| stranded(rank))).0;

    let (per_profit, per_size) = (1.0 / env.mean_profit, 1.0 / env.mean_size);
    let (open, all_room) = (env.knapsacks.open.len() as f64, env.knapsacks.open_size.max(1) as f64);
    let start = rows.len();
    for (&rank, &(follower, follower_count)) in candidates.iter().zip(&followers) {
        let (profit, size) = (items.profits[rank] as f64, items.sizes[rank] as f64);
        let shares = items.amounts(rank).iter().zip(room);
        let (least_share, most_share) =
            extremes(shares.map(|(&amount, &room)| amount as f64 / room.max(1) as f64));
        let (least_reach, most_reach) = reach(rank);
        push(
            rows,
            [
                profit * per_profit,
                size * per_size,
                least_share,
                most_share,
                least_reach,
                most_reach,
                surplus(rank) * per_profit,
                f64::from(follower_count == 0),
                follower_count as f64 / window.len() as f64,
                (relaxation.break_rank as f64 - rank as f64) / 8.0,
                (stranded_before - stranded(rank)) / size.max(1.0),
                before.0,
                before.0 / before.1.max(1e-9),
                target.size as f64 / all_room,
                (open - 1.0) / 4.0,
                relaxation.favoured.count as f64 / open / 2.0,
                relaxation.usable.size as f64 / all_room,
                price * env.mean_size * per_profit,
                // Fine.
                surplus(rank) * per_profit,
                surplus(rank) / (profit + price * size).max(1.0),
                gap(rank) * per_size,
                stranded(rank) * per_size,
                (stranded(rank) - least_stranded) * per_size,
                (price * gap(rank) - follower) * per_profit,
                (best_closing - worth(rank)) * per_profit,
                (best_closing - worth(rank) - follower) * per_profit,
            ],
        );
    }
    squash(&mut rows[start..], &GAINS);
}

/// The mean use of each resource by the favoured items of the window, or by its first few.
fn typical_amounts(env: &Env, window: &[usize]) -> Vec<f64> {
    let favoured = window.partition_point(|&rank| rank < env.relaxation.break_rank);
    let sample = &window[..(favoured + 4).min(window.len())];
    let mean = |resource: usize| {
        let total: i64 = sample.iter().map(|&rank| env.items.amounts(rank)[resource]).sum();
        (total as f64 / sample.len() as f64).max(1e-3)
    };
    (0..env.items.resources).map(mean).collect()
}

fn extremes(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, 0.0), |(least, most), value| (least.min(value), most.max(value)))
}
