//! The items that one step looks at, with the target's own prices for them.

use super::fit_index::{FitIndex, Set};
use crate::env::Env;
use crate::env::duals::{Program, logistic};
use crate::env::knapsacks::Open;
use crate::env::prices::{ResourcePrices, shuffled};

pub(super) const CAPACITY: usize = Set::BITS as usize;
/// Once an item is found, no more than this many are tried.
const MOST_TRIED: usize = 2048;
const NEWTON_STEPS: usize = 3;

/// An item that fits the target.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub rank: usize,
    /// The price of its amounts, and its profit less that.
    pub cost: f32,
    pub surplus: f32,
    /// Its profit, less the part of its surplus that another knapsack could earn.
    pub worth: f32,
}

#[derive(Debug, Default)]
pub(super) struct Window {
    /// By falling worth.
    pub entries: Vec<Entry>,
    /// The resources that have a price, or of which the target cannot hold all entries.
    binding: Vec<usize>,
    /// The entries in the binding resources: exactly, and in typical amounts.
    pub index: FitIndex,
    pub program: Program,
    /// The binding resources that most entries use, as places in `binding`, each with one over its
    /// typical amount. When one of them runs out, the room in the others is *stranded*.
    pub common: Vec<(usize, f32)>,
    /// The price of the target's room, and of one typical item's.
    pub room_cost: f32,
    pub item_cost: f32,
    /// The target's share of all open room.
    pub share: f32,
}

impl Window {
    pub fn fill(&mut self, env: &Env, prices: &ResourcePrices, target: Open) {
        let (items, room) = (&env.items, env.knapsacks.room(target.index));
        self.share = (target.size.max(1) as f64 / env.knapsacks.open_size.max(1) as f64) as f32;
        self.room_cost = prices.cost(room);
        self.item_cost = prices.of_resource.iter().sum();
        self.gather(env, prices, target);
        let rows = || self.entries.iter().map(|entry| items.amounts(entry.rank));

        self.binding.clear();
        self.common.clear();
        self.program.reset(self.entries.iter().map(|entry| entry.worth));
        for (r, (&room, &scale)) in room.iter().zip(&prices.per_amount).enumerate() {
            let (total, users) = rows().fold((0, 0), |(total, users), row| {
                (total + row[r], users + usize::from(row[r] > 0))
            });
            if total <= room && prices.of_resource[r] == 0.0 {
                continue;
            }
            if 2 * users > self.entries.len() {
                self.common.push((self.binding.len(), scale));
            }
            self.binding.push(r);
            let amounts = rows().map(|row| row[r] as f32 * scale);
            self.program.add_resource(amounts, room as f32 * scale, prices.of_resource[r]);
        }
        self.index.fill(&self.binding, room, rows());
        self.price(prices);
    }

    /// All entries.
    pub fn all(&self) -> Set {
        Set::MAX >> (CAPACITY - self.entries.len())
    }

    /// How many typical items a room holds before a common resource runs out.
    #[inline(always)]
    pub fn reach(&self, room: &[i64]) -> f32 {
        let reaches = self.common.iter().map(|&(r, scale)| room[r] as f32 * scale);
        reaches.reduce(f32::min).unwrap_or(self.entries.len() as f32)
    }

    /// Each target starts elsewhere among the promising items, so that all get their turn.
    fn gather(&mut self, env: &Env, prices: &ResourcePrices, target: Open) {
        let (items, room) = (&env.items, env.knapsacks.room(target.index));
        let (promising, others) = prices.order.split_at(prices.promising);
        let start = match env.knapsacks.open.len() {
            1 => 0,
            _ => (u64::from(shuffled(target.index as u32)) * promising.len() as u64) >> u32::BITS,
        };
        let (late, early) = promising.split_at(start as usize);
        self.entries.clear();
        for (tried, &rank) in early.iter().chain(late).chain(others).enumerate() {
            let rank = rank as usize;
            if self.entries.len() == CAPACITY || (tried >= MOST_TRIED && !self.entries.is_empty()) {
                break;
            }
            if env.is_waiting(rank) && items.fits(rank, room) {
                let profit = items.profits[rank] as f32 * prices.per_profit;
                let cost = prices.cost(items.amounts(rank));
                let surplus = profit - cost;
                let worth = profit - (1.0 - self.share) * surplus.max(0.0);
                self.entries.push(Entry { rank, cost, surplus, worth });
            }
        }
        self.entries.sort_unstable_by(|a, b| b.worth.total_cmp(&a.worth).then(a.rank.cmp(&b.rank)));
    }

    /// Prices the target's room alone. A room that the entries could not fill keeps only its shape.
    fn price(&mut self, prices: &ResourcePrices) {
        let taken = |entry: &Entry| logistic(entry.surplus / prices.temperature, 1.0);
        let supply = self.entries.iter().map(taken).sum::<f32>().max(1e-3);
        let mut demand = self.reach(&self.index.room).max(0.5) / supply;
        if self.entries.len() == CAPACITY && self.share < 1.0 && demand > 0.5 {
            self.program.rooms.iter_mut().for_each(|room| *room *= 0.5 / demand);
            demand = 0.5;
        }
        let odds = if self.share < 1.0 { demand.min(1.0) } else { 1.0 };
        self.program.solve(prices.temperature, odds, NEWTON_STEPS);
    }
}
