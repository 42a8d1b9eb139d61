//! The features of each candidate, in typical profits and typical amounts.

use std::array;

use super::completion::Pattern;
use super::fit_index::members;
use super::lookahead::Lookahead;
use super::window::{CAPACITY, Window};
use crate::env::Env;
use crate::env::duals::{exp, logistic};
use crate::env::features::squash::{COARSE, FINE, FINEST, gains, squash};
use crate::env::prices::ResourcePrices;

pub(in crate::env::features) const WIDTH: usize = 48;
const GAINS: [f32; WIDTH] =
    gains(&[(20, COARSE), (11, FINE), (1, FINEST), (13, COARSE), (3, FINE)]);
/// Counts are cut off here, so that a large instance looks like those of training.
const FARTHEST: f32 = 20.0;

/// Appends a row for each of these entries of the window.
pub(super) fn write(
    env: &Env,
    prices: &ResourcePrices,
    window: &Window,
    lookahead: &mut Lookahead,
    candidates: &[usize],
    rows: &mut Vec<f32>,
) {
    let Lookahead { paired, closings, patterns, completer, .. } = lookahead;
    let Window { entries, program, index, room_cost, item_cost, .. } = window;
    let greatest = |values: &[f32]| values.iter().copied().fold(f32::NEG_INFINITY, f32::max);
    let (best_paired, best_reduced) = (greatest(paired), greatest(&program.reduced));
    let best = patterns.iter().copied().max_by(|a, b| a.worth.total_cmp(&b.worth));
    let if_dived = |value: f32| best.map_or(0.0, |_| value);
    let best = best.unwrap_or_default();
    let support = support(patterns, best, prices.temperature);
    let shapes = Shapes::new(window);
    let of_best = shapes.totals(window, best);
    let stranded_before = room_cost - item_cost * window.reach(&index.room);
    let shared = describe_state(env, prices, window, &shapes, best);

    let start = rows.len();
    for &item in candidates {
        let (entry, closing, reduced) = (entries[item], closings[item], program.reduced[item]);
        let (left, followers) = completer.start(window, item);
        let reach = window.reach(left);
        let stranded = room_cost - entry.cost - item_cost * reach;
        let shares = index.amounts(item).iter().zip(&index.room);
        let shares = shares.map(|(&amount, &room)| amount as f32 / room.max(1) as f32);
        let of_closing = shapes.totals(window, closing);
        let [count, bulk, skew, cost, surplus] = array::from_fn(|k| of_closing[k] - of_best[k]);
        rows.extend([
            entry.cost + entry.surplus,
            entry.cost,
            entry.surplus,
            shapes.most[item],
            shapes.skew(item),
            shares.clone().fold(1.0, f32::min),
            shares.fold(0.0, f32::max),
            reach.min(FARTHEST) / 2.0,
            stranded_before - stranded,
            f32::from(followers == 0),
            followers.count_ones() as f32 / entries.len() as f32,
            logistic(entry.surplus / prices.temperature, 1.0),
            program.taken[item],
            (best_reduced - reduced) / prices.temperature / 4.0,
            f32::from(best.items >> item & 1 == 1),
            support[item],
            count,
            bulk,
            skew,
            cost,
            // Fine.
            entry.surplus,
            entry.surplus / (2.0 * entry.cost + entry.surplus).max(1e-6),
            reduced,
            entry.worth - reduced - entry.cost,
            stranded,
            room_cost - paired[item],
            best_paired - paired[item],
            if_dived(best.worth - paired[item]),
            if_dived(room_cost - closing.worth),
            surplus,
            best.worth - closing.worth,
            // Finest.
            best.worth - closing.worth,
        ]);
        rows.extend(shared);
    }
    squash(&mut rows[start..], &GAINS);
}

/// The last features of a row, which are the same for every candidate.
fn describe_state(
    env: &Env,
    prices: &ResourcePrices,
    window: &Window,
    shapes: &Shapes,
    best: Pattern,
) -> [f32; 16] {
    let Window { entries, program, room_cost, item_cost, .. } = window;
    let (reach, open) = (window.reach(&window.index.room), env.knapsacks.open.len() as f32);
    let demand = env.relaxation.usable.size as f32 / env.knapsacks.open_size.max(1) as f32;
    let taken = &program.taken[..entries.len()];
    let mean = |value: &dyn Fn(usize) -> f32| {
        let total: f32 = taken.iter().enumerate().map(|(item, taken)| taken * value(item)).sum();
        total / taken.iter().sum::<f32>().max(1e-6)
    };
    let has_dived = best.items != 0;
    [
        reach.min(FARTHEST) / 2.0,
        window.share,
        (open - 1.0).min(FARTHEST) / 4.0,
        (prices.taken / open).min(FARTHEST) / 4.0,
        demand.min(FARTHEST),
        *item_cost,
        1.0 / prices.scarce().max(1) as f32,
        entries.len() as f32 / CAPACITY as f32,
        f32::from(has_dived),
        best.items.count_ones() as f32 / 4.0,
        room_cost - item_cost * reach,
        mean(&|item| shapes.skew(item)),
        mean(&|item| shapes.most[item] * shapes.most[item]) / 2.0,
        // Fine.
        prices.temperature,
        if has_dived { room_cost - best.worth } else { 0.0 },
        program.prices.iter().sum::<f32>() - item_cost,
    ]
}

/// For each entry, the share of the patterns that hold it, where better patterns weigh more.
fn support(patterns: &[Pattern], best: Pattern, temperature: f32) -> [f32; CAPACITY] {
    let weight = |pattern: &Pattern| exp((pattern.worth - best.worth) / temperature);
    let total: f32 = patterns.iter().map(weight).sum();
    let mut support = [0.0; CAPACITY];
    for pattern in patterns {
        let share = weight(pattern) / total;
        members(pattern.items).for_each(|item| support[item] += share);
    }
    support
}

/// Each entry's least and greatest amount of a common resource.
struct Shapes {
    least: [f32; CAPACITY],
    most: [f32; CAPACITY],
}

impl Shapes {
    fn new(window: &Window) -> Self {
        let mut shapes = Self { least: [f32::INFINITY; CAPACITY], most: [0.0; CAPACITY] };
        for &(r, _) in &window.common {
            let extremes = shapes.least.iter_mut().zip(&mut shapes.most);
            for ((least, most), &amount) in extremes.zip(window.program.column(r)) {
                (*least, *most) = (least.min(amount), most.max(amount));
            }
        }
        shapes
    }

    fn skew(&self, item: usize) -> f32 {
        (self.most[item] - self.least[item]).max(0.0)
    }

    /// What a pattern takes off the other knapsacks' hands: the number of its items, the sums of
    /// their squared greatest amounts, of their skews and of their squared costs, and their surplus.
    fn totals(&self, window: &Window, pattern: Pattern) -> [f32; 5] {
        members(pattern.items).fold([0.0; 5], |totals, item| {
            let (entry, most) = (window.entries[item], self.most[item]);
            let terms = [1.0, most * most, self.skew(item), entry.cost * entry.cost, entry.surplus];
            array::from_fn(|k| totals[k] + terms[k])
        })
    }
}
