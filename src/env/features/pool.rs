//! The items that could go into the target next, and how well one or two of them fill a gap.

use crate::env::Env;
use crate::env::episode::Fate;

/// With at most this many groups, a group also offers its second and third item as followers.
const FEW_GROUPS: usize = 64;

/// An item that fits the target.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub rank: usize,
    pub size: i64,
    pub profit: f64,
    /// Its profit, less the part above the price of its size that another knapsack could earn.
    pub worth: f64,
    /// How many items of its group are favoured.
    pub favoured: f64,
    /// How many entries fit beside it, itself included.
    pub beside: usize,
}

/// The three greatest of some values, or zeros, and the entries that hold the first two.
#[derive(Clone, Copy, Debug)]
pub(super) struct Podium {
    pub values: [f64; 3],
    pub holders: [usize; 2],
}

impl Podium {
    const EMPTY: Self = Self { values: [0.0; 3], holders: [usize::MAX; 2] };

    fn with(self, value: f64, holder: usize) -> Self {
        let Self { values: [first, second, third], holders } = self;
        if value > first {
            Self { values: [value, first, second], holders: [holder, holders[0]] }
        } else if value > second {
            Self { values: [first, value, second], holders: [holders[0], holder] }
        } else {
            Self { values: [first, second, greater(third, value)], holders }
        }
    }

    /// The two greatest values that are not this entry's own.
    pub fn without(&self, entry: usize) -> [f64; 2] {
        let (is_first, is_second) = (self.holders[0] == entry, self.holders[1] == entry);
        [self.values[usize::from(is_first)], self.values[1 + usize::from(is_first | is_second)]]
    }
}

/// One instruction, where `f64::max` takes several to mind NaNs.
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// A summary of the entries before some place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prefix {
    pub worth: Podium,
    pub profit: Podium,
    /// The count and total size of the favoured items in their groups.
    pub favoured: f64,
    pub favoured_size: f64,
}

#[derive(Debug, Default)]
pub(super) struct Pool {
    /// By rising size.
    pub entries: Vec<Entry>,
    /// One more than there are entries.
    pub prefixes: Vec<Prefix>,
    /// The entries that lead their group. Among items of one size, the most profitable is always
    /// at least as good a choice as the others, so only these can be candidates.
    pub leaders: Vec<usize>,
}

impl Pool {
    /// Gathers the items for a target with this `room`, which is this `share` of all open room.
    pub fn fill(&mut self, env: &Env, room: i64, price: f64, share: f64) {
        let items = &env.items;
        let entry = |rank: usize, favoured: i32| {
            let (size, profit) = (items.sizes[rank], items.profits[rank] as f64);
            let worth = profit - (1.0 - share) * (profit - price * size as f64).max(0.0);
            Entry { rank, size, profit, worth, favoured: favoured.into(), beside: 0 }
        };
        self.entries.clear();
        self.leaders.clear();
        let depth = if items.group_count() <= FEW_GROUPS { 3 } else { 1 };
        for (group, &head) in env.heads.iter().enumerate() {
            let members = &items.members[head as usize..items.group_starts[group + 1] as usize];
            let Some((&leader, others)) = members.split_first() else { continue };
            let size = items.sizes[leader as usize];
            if size > room {
                break;
            }
            self.leaders.push(self.entries.len());
            self.entries.push(entry(leader as usize, env.relaxation.favoured_in_group[group]));
            for (&rank, copies) in others.iter().zip(2..=depth) {
                if copies * size <= room && env.fates[rank as usize] == Fate::Waiting {
                    self.entries.push(entry(rank as usize, 0));
                }
            }
        }
        if self.entries.is_empty() {
            // The leader of a group of mixed sizes can be too large while another member fits.
            self.leaders.push(0);
            self.entries.extend(env.smallest().map(|rank| entry(rank, 0)));
        }
        self.summarise(room);
    }

    fn summarise(&mut self, room: i64) {
        let none = Podium::EMPTY;
        let mut prefix = Prefix { worth: none, profit: none, favoured: 0.0, favoured_size: 0.0 };
        self.prefixes.clear();
        self.prefixes.push(prefix);
        let mut beside = self.entries.len();
        for index in 0..self.entries.len() {
            let entry = self.entries[index];
            prefix.worth = prefix.worth.with(entry.worth, index);
            prefix.profit = prefix.profit.with(entry.profit, index);
            prefix.favoured += entry.favoured;
            prefix.favoured_size += entry.favoured * entry.size as f64;
            self.prefixes.push(prefix);
            while beside > 0 && self.entries[beside - 1].size > room - entry.size {
                beside -= 1;
            }
            self.entries[index].beside = beside;
        }
    }

    /// The greatest worth of one other entry that fits beside this one.
    pub fn best_follower(&self, index: usize) -> f64 {
        self.prefixes[self.entries[index].beside].worth.without(index)[0]
    }

    /// The greatest worth of up to two other entries that fit into the `gap` beside this one.
    pub fn best_two_followers(&self, index: usize, gap: i64) -> f64 {
        let fitting = &self.entries[..self.entries[index].beside];
        let Some(mut large) = fitting.len().checked_sub(1) else { return 0.0 };
        // Every entry before `small` fits beside the one at `large`. The two ends meet without a
        // branch that depends on the data, since the processor could not predict it.
        let mut small = if 2 * fitting[large].size <= gap { large } else { 0 };
        let mut best = 0.0;
        while small < large {
            let pair = fitting[large].worth + self.prefixes[small].worth.without(index)[0];
            best = greater(best, if large == index { 0.0 } else { pair });
            let fits = usize::from(fitting[small].size + fitting[large].size <= gap);
            (small, large) = (small + fits, large + fits - 1);
        }
        // Any two of the entries up to here fit.
        let [first, second] = self.prefixes[large + 1].worth.without(index);
        greater(best, first + second)
    }
}
