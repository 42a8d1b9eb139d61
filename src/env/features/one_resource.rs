//! The feature rows for one resource.
//!
//! Profits are measured in mean profits and sizes in mean sizes. A *closing* is the worth that
//! the target gains from a candidate and its best followers.

use super::Describer;
use super::squash::{COARSE, FINE, FINEST, gains, push, squash};
use crate::env::Env;
use crate::env::knapsacks::Open;

pub(super) const WIDTH: usize = 36;
const GAINS: [f32; WIDTH] =
    gains(&[(12, COARSE), (4, FINE), (8, FINEST), (8, COARSE), (2, FINE), (2, FINEST)]);

pub(super) fn describe(
    describer: &mut Describer,
    env: &Env,
    target: Open,
    limit: usize,
    rows: &mut Vec<f32>,
) {
    let Describer { pool, shortlist, candidates, pairs, .. } = describer;
    let (relaxation, knapsacks) = (&env.relaxation, &env.knapsacks);
    let (room, all_room) = (target.size.max(1) as f64, knapsacks.open_size.max(1) as f64);
    let price = relaxation.price(&env.items);
    pool.fill(env, target.size, price, room / all_room);
    candidates.extend(&pool.leaders);
    shortlist.cut(candidates, limit, |index| {
        let entry = &pool.entries[index];
        let surplus = entry.profit - price * entry.size as f64;
        [
            entry.worth + pool.best_follower(index),
            surplus,
            price * entry.size as f64 + 4.0 * surplus.min(0.0),
        ]
    });

    let profit_beside =
        |index: usize| pool.prefixes[pool.entries[index].beside].profit.without(index)[0];
    let (mut best_closing, mut best_profit) = (0.0_f64, 0.0_f64);
    pairs.clear();
    for &index in candidates.iter() {
        let entry = &pool.entries[index];
        let pair = pool.best_two_followers(index, target.size - entry.size);
        pairs.push(pair);
        best_closing = best_closing.max(entry.worth + pair);
        best_profit = best_profit.max(entry.profit + profit_beside(index));
    }

    let (per_profit, per_size) = (1.0 / env.mean_profit, 1.0 / env.mean_size);
    let open = knapsacks.open.len() as f64;
    let (usable, favoured) = (relaxation.usable, relaxation.favoured);
    let fitting = pool.prefixes[pool.entries.len()];
    let largest = pool.entries[pool.entries.len() - 1].size.max(1) as f64;
    // The last features of a row describe the state, and are the same for every candidate.
    let shared = [
        room * per_size,
        room / all_room,
        (open - 1.0) / 4.0,
        favoured.count as f64 / open / 2.0,
        usable.size as f64 / all_room,
        price * env.mean_size * per_profit,
        fitting.favoured_size / all_room,
        fitting.favoured / open / 2.0,
        // Fine.
        (knapsacks.open[0].size - target.size) as f64 * per_size,
        (knapsacks.open_size - favoured.size) as f64 * per_size,
        // Finest.
        (price * room - best_closing) * per_profit,
        (favoured.profit as f64 - price * favoured.size as f64) * per_profit
            / favoured.count.max(1) as f64,
    ];

    let start = rows.len();
    for (&index, &pair) in candidates.iter().zip(pairs.iter()) {
        let entry = &pool.entries[index];
        let (size, gap) = (entry.size as f64, (target.size - entry.size) as f64);
        let surplus = entry.profit - price * size;
        let (smaller, beside) = (&pool.prefixes[index], &pool.prefixes[entry.beside]);
        let follower = pool.best_follower(index);
        let follower_size = pool.entries.get(beside.worth.holders[0]).map_or(0, |entry| entry.size);
        let nothing_follows = entry.beside == usize::from(index == 0 && entry.beside > 0);
        push(
            rows,
            [
                entry.profit * per_profit,
                size * per_size,
                size / room,
                size / largest,
                surplus * per_profit,
                f64::from(gap == 0.0),
                f64::from(nothing_follows),
                follower_size as f64 / room,
                entry.favoured,
                smaller.favoured_size / fitting.favoured_size.max(1.0),
                beside.favoured / open,
                (relaxation.break_rank as f64 - entry.rank as f64) / 8.0,
                // Fine.
                surplus / (entry.profit + price * size).max(1.0),
                (entry.profit - smaller.profit.values[0]) * per_profit,
                (best_profit - entry.profit - profit_beside(index)) * per_profit,
                slack_elsewhere(env, target, entry.size)
                    .map_or(-1.0, |slack| slack as f64 * per_size),
                // Finest.
                surplus * per_profit,
                gap * per_size,
                (price * gap - follower) * per_profit,
                (price * gap - pair) * per_profit,
                (best_closing - entry.worth) * per_profit,
                (best_closing - entry.worth - follower) * per_profit,
                (best_closing - entry.worth - pair) * per_profit,
                (fitting.profit.values[0] - entry.profit) * per_profit,
            ],
        );
        push(rows, shared);
    }
    squash(&mut rows[start..], &GAINS);
    candidates.iter_mut().for_each(|index| *index = pool.entries[*index].rank);
}

/// The room that an item of this size would leave in the tightest other knapsack.
fn slack_elsewhere(env: &Env, target: Open, size: i64) -> Option<i64> {
    let large_enough = env.knapsacks.open.range(..env.knapsacks.count_at_least(size));
    large_enough.rev().find(|other| other.index != target.index).map(|other| other.size - size)
}
