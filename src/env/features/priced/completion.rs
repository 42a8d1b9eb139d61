//! How well the target's room could be filled, starting with a given item.
//!
//! A *dive* adds the item of the best reduced worth that keeps the room in balance, again and
//! again. Whenever the room is down to a few items, it also tries the best pair to end with.

use multiversion::multiversion;

use super::fit_index::{Set, members};
use super::window::{CAPACITY, Window};
use crate::env::duals::LANES;

/// What a dive charges for stranded room, as a share of its price.
const BALANCE: f32 = 0.15;
/// Pairs are tried once the reach is below the first, and a dive ends once it is below the last.
const FIRST_PAIR: f32 = 3.0;
const LAST_PAIR: f32 = 1.5;

/// Items that fit the target together.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Pattern {
    pub items: Set,
    pub worth: f32,
}

impl Pattern {
    #[inline(always)]
    fn with(self, window: &Window, item: usize) -> Self {
        Self { items: self.items | 1 << item, worth: self.worth + window.entries[item].worth }
    }
}

/// Completes patterns, and keeps its working memory between them.
#[derive(Debug, Default)]
pub(super) struct Completer {
    /// The room that the dive has left, and what one and two more items leave of it.
    rooms: [Vec<i64>; 3],
}

impl Completer {
    /// The room after an item, and the others that fit it or nearly do.
    #[inline(always)]
    pub fn start(&mut self, window: &Window, item: usize) -> (&[i64], Set) {
        let index = &window.index;
        self.rooms.iter_mut().for_each(|room| room.resize(index.room.len(), 0));
        let others = window.all() & !(1 << item);
        let followers = index.beside(item, &index.room, others, &mut self.rooms[0]);
        (&self.rooms[0], followers.unwrap_or(0))
    }

    /// The greatest worth of an item and at most one other.
    pub fn with_one(&mut self, window: &Window, item: usize) -> f32 {
        let (room, followers) = self.start(window, item);
        let follower = members(followers).find(|&other| window.index.fits(other, room));
        window.entries[item].worth + follower.map_or(0.0, |other| window.entries[other].worth)
    }

    /// The best pattern that a dive from this item finds.
    pub fn dive(&mut self, window: &Window, item: usize) -> Pattern {
        dive(self, window, item)
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn dive(completer: &mut Completer, window: &Window, first: usize) -> Pattern {
    let mut free = completer.start(window, first).1;
    let [room, left, spare] = &mut completer.rooms;
    let mut pattern = Pattern::default().with(window, first);
    let mut best = pattern;
    let mut merits = [f32::NEG_INFINITY; CAPACITY];
    let reduced = window.program.reduced.iter().zip(&window.entries);
    for (merit, (reduced, entry)) in merits.iter_mut().zip(reduced) {
        *merit = reduced + BALANCE * entry.cost;
    }
    merits[first] = f32::NEG_INFINITY;
    while free != 0 {
        let reach = window.reach(room);
        if reach < FIRST_PAIR {
            best = end_with_pair(window, pattern, room, free, best, [left, spare]);
            if reach < LAST_PAIR {
                break;
            }
        }
        let Some(item) = next_item(window, &merits, room) else { break };
        merits[item] = f32::NEG_INFINITY;
        free &= !(1 << item);
        if let Some(followers) = window.index.beside(item, room, free, left) {
            std::mem::swap(room, left);
            (pattern, free) = (pattern.with(window, item), followers);
            best = if pattern.worth > best.worth { pattern } else { best };
        }
    }
    best
}

/// The item of the greatest merit, with a bonus for the reach that it leaves.
#[inline(always)]
fn next_item(window: &Window, merits: &[f32; CAPACITY], room: &[i64]) -> Option<usize> {
    let count = window.program.profits.len();
    let mut scores = [CAPACITY as f32; CAPACITY];
    let scores = &mut scores[..count];
    for &(r, scale) in &window.common {
        let (room, column) = (room[r] as f32 * scale, window.program.column(r));
        for (reach, amount) in scores.iter_mut().zip(column) {
            *reach = if room - amount < *reach { room - amount } else { *reach };
        }
    }
    let bonus = BALANCE * window.item_cost;
    for (score, merit) in scores.iter_mut().zip(merits) {
        *score = if *score < 0.0 { f32::NEG_INFINITY } else { merit + bonus * *score };
    }
    let (mut tops, mut places) = ([f32::NEG_INFINITY; LANES], [0; LANES]);
    for (block, scores) in (0_u32..).zip(scores.as_chunks::<LANES>().0) {
        for lane in 0..LANES {
            let is_better = scores[lane] > tops[lane];
            places[lane] = if is_better { block } else { places[lane] };
            tops[lane] = if is_better { scores[lane] } else { tops[lane] };
        }
    }
    let lane = (1..LANES).fold(0, |best, lane| if tops[lane] > tops[best] { lane } else { best });
    (tops[lane] > f32::NEG_INFINITY).then(|| places[lane] as usize * LANES + lane)
}

/// The better of `best` and the pattern with the worthiest pair that fits, and then what still does.
#[inline(always)]
fn end_with_pair(
    window: &Window,
    pattern: Pattern,
    room: &[i64],
    mut free: Set,
    best: Pattern,
    [left, spare]: [&mut Vec<i64>; 2],
) -> Pattern {
    let index = &window.index;
    let mut ending = (best.worth - pattern.worth, None);
    let all = free;
    for first in members(all) {
        let worth = window.entries[first].worth;
        if 2.0 * worth <= ending.0 {
            break;
        }
        free &= free - 1;
        let Some(followers) = index.beside(first, room, free, left) else { continue };
        if worth > ending.0 {
            ending = (worth, Some((first, None)));
        }
        for second in members(followers) {
            let pair = worth + window.entries[second].worth;
            if pair <= ending.0 {
                break;
            }
            if index.fits(second, left) {
                ending = (pair, Some((first, Some(second))));
                break;
            }
        }
    }
    let Some((first, second)) = ending.1 else { return best };
    let (mut ended, mut free) = (pattern, all);
    left.copy_from_slice(room);
    let mut planned = [Some(first), second].into_iter().flatten();
    while let Some(item) = planned.next().or_else(|| members(free).next()) {
        free &= !(1 << item);
        if let Some(followers) = index.beside(item, left, free, spare) {
            std::mem::swap(left, spare);
            (ended, free) = (ended.with(window, item), followers);
        }
    }
    if ended.worth > best.worth { ended } else { best }
}
