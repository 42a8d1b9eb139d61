//! Local search that splits the contents of two knapsacks anew.
//!
//! Steps of two sorts alternate. One lowers the fullest knapsack with the help of another. The other
//! gives any two a different split that stays below the greatest load, which opens new chances for
//! the first. So the greatest load never rises.

use itertools::{Itertools, iproduct};
use rand::RngExt;
use rand::seq::SliceRandom;
use rustc_hash::FxHashMap;

use super::differencing::halves;
use super::split::Split;
use crate::problem::Random;
use crate::solvers::Budget;
use crate::solvers::engine::{ITERATION, Meter};

/// The numbers that a step splits exactly. Each two more double its work, and come half as often.
const LEAST_EXACT: usize = 14;
const MOST_EXACT: usize = 38;
/// The moves that are tried alone and in pairs, where differencing does not serve.
const SAMPLED: usize = 32;
/// The work for evening out the finished split, and the little that it gets once time is up.
const FINISH: u64 = 20 * ITERATION;
const LATE_FINISH: u64 = 2 * ITERATION;

pub(super) struct Balance {
    rng: Random,
    steps: u64,
    most_exact: usize,
}

/// Groups that change between two knapsacks all at once or not at all: one alone, or several that
/// `apart` lists link. Each comes with its side, 0 or 1.
type Move = Vec<(usize, usize)>;

impl Balance {
    pub fn new(rng: Random, memory: usize) -> Self {
        let in_memory = 2 * (memory / 64).max(1).ilog2() as usize;
        Self { rng, steps: 0, most_exact: in_memory.clamp(LEAST_EXACT, MOST_EXACT) }
    }

    /// Lowers the greatest load, until it meets the bound or the budget ends.
    pub fn lower(&mut self, split: &mut Split, bound: i64, meter: &mut Meter) {
        let knapsacks = split.loads.len();
        let work = meter.budget.iterations(u64::MAX).saturating_mul(ITERATION);
        while let Some(&(greatest, fullest)) = split.ranking.last().filter(|last| last.0 > bound) {
            self.steps += 1;
            let exact =
                (LEAST_EXACT + 2 * self.steps.trailing_zeros() as usize).min(self.most_exact);
            let [helper, one, other] = [(); 3].map(|()| self.rng.random_range(0..knapsacks));
            let emptiest = split.ranking.first().filter(|_| self.rng.random_bool(0.25));
            let helper = emptiest.map_or(helper, |emptiest| emptiest.1);
            let (has_gained, mut spent) =
                self.step(split, [fullest, helper], greatest - 1, exact, false);
            if !has_gained {
                let limit = split.loads[one].max(split.loads[other]).max(greatest - 1);
                spent += self.step(split, [one, other], limit, exact, true).1;
            }
            if meter.spend(spent).is_err() || meter.spent() >= work {
                return;
            }
        }
    }

    /// Gives few groups their best split between two equal knapsacks, and says whether it could.
    pub fn settle(&mut self, split: &mut Split) -> bool {
        let (model, exact) = (split.model, split.model.groups.len() + 1);
        split.loads.len() == 2
            && exact <= self.most_exact
            && model.dimensions() == 1
            && model.gauges[0].has_equal_knapsacks()
            && !model.instance.has_classes()
            && self.step(split, [0, 1], split.loads[0].max(split.loads[1]), exact, false).0
    }

    /// Raises the least loads. That is nothing to the objective, but an even split is expected.
    pub fn even_out(&mut self, split: &mut Split, budget: &Budget) {
        let work = if budget.expired() { LATE_FINISH } else { FINISH };
        let (mut spent, mut rank) = (0, 0);
        while spent < work && rank < split.loads.len() {
            let (&(least, emptiest), mut falling) =
                (split.ranking.first().unwrap_or(&(0, 0)), split.ranking.iter().rev());
            let Some(&(load, helper)) = falling.nth(rank).filter(|other| other.0 > least) else {
                return;
            };
            let (has_gained, step) =
                self.step(split, [helper, emptiest], load - 1, LEAST_EXACT, false);
            spent += (step + 10 * rank) as u64;
            rank = if has_gained { 0 } else { rank + 1 };
        }
    }

    /// Splits a pair anew if both loads are then within `limit`. Gives whether it did, and its work.
    /// If the split `must_differ`, one random move is made and another is not.
    fn step(
        &mut self,
        split: &mut Split,
        pair: [usize; 2],
        limit: i64,
        exact: usize,
        must_differ: bool,
    ) -> (bool, usize) {
        if pair[0] == pair[1] {
            return (false, 100);
        }
        let model = split.model;
        let mut moves = moves(split, pair);
        let mut work = 500 + 200 * pair.iter().map(|&k| split.groups[k].len()).sum::<usize>();
        moves.shuffle(&mut self.rng);
        let forced = if must_differ { moves.pop() } else { None };
        moves.truncate(moves.len().saturating_sub(must_differ.into()));

        // What a move takes from the first knapsack to the second, in a dimension.
        let shift = |groups: &Move, d: usize| -> i64 {
            let signed = |&(g, side): &(usize, usize)| [1, -1][side] * model.groups[g].weights[d];
            groups.iter().map(signed).sum()
        };
        let amount = |side: usize, d: usize, made: &[&Move]| {
            let shifted: i64 = made.iter().copied().chain(&forced).map(|one| shift(one, d)).sum();
            split.amounts[pair[side]][d] + [-shifted, shifted][side]
        };
        let load = |made: &[&Move]| {
            let [first, second] =
                [0, 1].map(|side| model.load(pair[side], |d| amount(side, d, made)));
            first.max(second)
        };
        let mut made = Vec::new();
        if let [gauge] = &model.gauges[..] {
            // A move is made if its shift is on the side of the rest, which stands for the goal.
            let mut shifts = moves.iter().map(|one| shift(one, 0)).collect_vec();
            let excess = gauge.excess(pair, [0, 1].map(|side| amount(side, 0, &[])));
            shifts.push(shifts.iter().sum::<i64>() - excess);
            let sides = halves(&shifts.iter().map(|s| s.abs()).collect_vec(), exact, &mut self.rng);
            let sign = |index: usize| sides[index] == (shifts[index] >= 0);
            made = (0..moves.len())
                .filter(|&i| sign(i) == sign(moves.len()))
                .map(|i| &moves[i])
                .collect();
            work += 40 << (shifts.len().min(exact) / 2);
        }
        if model.dimensions() > 1 && (made.is_empty() || load(&made) > limit) {
            let sample = &moves[..moves.len().min(SAMPLED)];
            let singles = sample.iter().map(|one| vec![one]).chain([Vec::new()]);
            let pairs = sample.iter().array_combinations().map(|two: [&Move; 2]| two.to_vec());
            made = singles.chain(pairs).min_by_key(|made| load(made)).unwrap_or_default();
            work += 30 * sample.len().pow(2) * model.dimensions();
        }
        if load(&made) > limit {
            return (false, work);
        }
        let mut sides: FxHashMap<usize, usize> = FxHashMap::default();
        sides.extend(
            made.into_iter().chain(&forced).flatten().map(|&(group, side)| (group, 1 - side)),
        );
        let mut contents = [Vec::new(), Vec::new()];
        for (side, group) in members(split, pair).map(|(group, side)| (side, group)) {
            contents[sides.get(&group).copied().unwrap_or(side)].push(group);
        }
        pair.into_iter().zip(contents).for_each(|(knapsack, groups)| split.set(knapsack, groups));
        (true, work)
    }
}

/// The groups in a pair of knapsacks, each with its side.
fn members<'a>(split: &'a Split, pair: [usize; 2]) -> impl Iterator<Item = (usize, usize)> + 'a {
    (0..2).flat_map(move |side| split.groups[pair[side]].iter().map(move |&group| (group, side)))
}

/// The moves between two knapsacks that keep the classes, `allowed` and `apart`, in any mix.
fn moves(split: &Split, pair: [usize; 2]) -> Vec<Move> {
    let model = split.model;
    let class = |knapsack: usize| split.groups[knapsack].iter().find_map(|&g| model.classes[g]);
    let classes_differ = class(pair[0]).zip(class(pair[1])).is_some_and(|(a, b)| a != b);
    let may_move = |&(group, side): &(usize, usize)| {
        model.allows(group, pair[1 - side]) && !(classes_differ && model.classes[group].is_some())
    };
    let lists =
        |(group, side): (usize, usize)| iproduct!(&model.groups[group].lists, [(group, side)]);
    let mut listed: FxHashMap<usize, Move> = FxHashMap::default();
    members(split, pair)
        .flat_map(lists)
        .for_each(|(&list, one)| listed.entry(list).or_default().push(one));
    let mut moves = Vec::new();
    for member in members(split, pair) {
        // A list leaves the map once it is followed, so a group without its first is in a move.
        if model.groups[member.0].lists.first().is_some_and(|list| !listed.contains_key(list)) {
            continue;
        }
        let (mut linked, mut next) = (vec![member], 0);
        while let Some(&(group, _)) = linked.get(next) {
            for rival in model.groups[group].lists.iter().filter_map(|l| listed.remove(l)).flatten()
            {
                if !linked.contains(&rival) {
                    linked.push(rival);
                }
            }
            next += 1;
        }
        if linked.iter().all(may_move) {
            moves.push(linked);
        }
    }
    moves
}
