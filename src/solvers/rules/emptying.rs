//! Fewer knapsacks where `allowed` leaves most groups only a few to choose from.
//!
//! Such a job starts out spread over nearly all knapsacks. A pass tries to empty each bin in turn,
//! the dearest for its load first. Each of its groups moves to another bin, where it may take the
//! place of a group that then moves on. A try costs only what it touches, whereas a trial of
//! [`shrinking`](super::shrinking) copies the whole packing.

use itertools::{Itertools, izip};

use super::bin::{Bin, places_by_kind};
use super::groups::Group;
use super::incumbent::{Bins, Incumbent};
use super::model::RuleModel;
use super::sampled_fit::LEAST_GROUPS;
use crate::problem::Random;
use crate::solvers::engine::{Limit, Meter, Search, Step};

/// A group looks at this many bins at most, and is *confined* if it has no more to choose from.
const CHOICES: usize = 32;
/// For each pass, the most groups that make way for one another. Each further one multiplies the
/// work by about the number of groups in the bins that a group can choose from.
const CHAINS: [usize; 4] = [0, 1, 2, 2];
/// A pass offers its packing this often.
const STEPS_PER_PASS: usize = 8;
/// A try gives up after this much work, as it must where bins hold very many groups.
const MAX_WORK: usize = 1_000_000;

pub(super) struct Emptying<'a> {
    model: &'a RuleModel<'a>,
    chains: std::slice::Iter<'static, usize>,
    pass: Option<Pass<'a>>,
}

impl<'a> Emptying<'a> {
    /// The search, if the model is one that it suits.
    pub fn new(model: &'a RuleModel) -> Option<Self> {
        let supply = |&kind: &usize| model.kinds[kind].knapsacks.len();
        let is_few = |kinds: &[usize]| kinds.iter().map(supply).sum::<usize>() <= CHOICES;
        let is_few = model.allowed_sets.iter().map(|kinds| is_few(kinds)).collect_vec();
        let confined = model.groups.iter().filter(|g| g.allowed.is_some_and(|set| is_few[set]));
        let groups = model.groups.len();
        let suits = model.minimizes && groups >= LEAST_GROUPS && 2 * confined.count() > groups;
        suits.then(|| Self { model, chains: CHAINS.iter(), pass: None })
    }
}

impl Search<Bins> for Emptying<'_> {
    fn name(&self) -> &'static str {
        "emptying"
    }

    fn step(
        &mut self,
        incumbent: &Incumbent,
        _: &mut Random,
        meter: &mut Meter,
    ) -> Result<Step, Limit> {
        let Some(best) = incumbent.solution() else { return Ok(Step::Idle) };
        meter.spend(100 * self.model.groups.len())?;
        let Some(pass) = self.pass.as_mut().filter(|pass| !pass.waiting.is_empty()) else {
            let Some(&chain) = self.chains.next() else { return Ok(Step::Finished) };
            self.pass = Some(Pass::new(self.model, best.to_vec(), chain));
            return Ok(Step::Worked);
        };
        let turns = pass.bins.len().div_ceil(STEPS_PER_PASS);
        let outcome = (0..turns).try_for_each(|_| meter.spend(pass.empty_next()));
        incumbent.offer_bins(self.model, &pass.bins);
        outcome.map(|()| Step::Worked)
    }
}

struct Pass<'a> {
    model: &'a RuleModel<'a>,
    chain: usize,
    bins: Vec<Bin>,
    /// For each kind, the bins that are in use and not being emptied.
    open: Vec<Vec<usize>>,
    /// The bins still to try, from the last.
    waiting: Vec<usize>,
    /// This try's moves, each a group with the bins that it left and entered.
    moves: Vec<(usize, usize, usize)>,
    work: usize,
}

impl<'a> Pass<'a> {
    fn new(model: &'a RuleModel, bins: Vec<Bin>, chain: usize) -> Self {
        let open = places_by_kind(model, &bins);
        let cost_of_load = |&place: &usize| {
            let load: f64 = bins[place].groups.iter().map(|&group| model.groups[group].size).sum();
            (model.kinds[bins[place].kind].cost as f64 / (load + f64::MIN_POSITIVE)).to_bits()
        };
        let waiting = (0..bins.len()).sorted_by_cached_key(cost_of_load).collect();
        Self { model, chain, bins, open, waiting, moves: Vec::new(), work: 0 }
    }

    /// Empties the next bin, or else changes nothing. It returns the work that this took.
    fn empty_next(&mut self) -> usize {
        let Some(place) = self.waiting.pop() else { return 0 };
        let (kind, mut groups) = (self.bins[place].kind, self.bins[place].groups.clone());
        self.open[kind].retain(|&other| other != place);
        // The group with the fewest choices is the likeliest to end the try.
        groups.sort_by_cached_key(|&group| self.choices(&self.model.groups[group]).len());
        self.moves.clear();
        let chain = self.chain;
        let settles = |group| (0..=chain).any(|chain| self.settle(group, place, chain));
        if !groups.into_iter().all(settles) {
            self.undo(0);
            self.open[kind].push(place);
        }
        std::mem::take(&mut self.work)
    }

    /// Moves a group out of its bin, with at most `chain` others making way, or changes nothing.
    fn settle(&mut self, number: usize, from: usize, chain: usize) -> bool {
        let (model, group) = (self.model, &self.model.groups[number]);
        let mut choices = self.choices(group);
        choices.retain(|&place| place != from);
        self.work += 200 + 100 * choices.len() + self.bins[from].groups.len();
        let taking = choices.iter().filter(|&&place| self.bins[place].takes(model, group));
        let room = |&&place: &&usize| model.size(&self.bins[place].rooms).to_bits();
        if let Some(&tightest) = taking.min_by_key(room) {
            self.shift(number, from, tightest);
            return true;
        }
        if chain == 0 {
            return false;
        }
        let start = self.moves.len();
        for place in choices {
            let mut others = self.bins[place].groups.clone();
            self.work += 50 * others.len();
            others.retain(|&other| self.makes_way(place, &model.groups[other], group));
            for other in others {
                if self.work > MAX_WORK {
                    return false;
                }
                // The chain may fill the room again, or move the group itself.
                if self.settle(other, place, chain - 1)
                    && self.bins[place].takes(model, group)
                    && self.bins[from].groups.contains(&number)
                {
                    self.shift(number, from, place);
                    return true;
                }
                self.undo(start);
            }
        }
        false
    }

    /// Whether the bin has room for `group` once `leaving` has gone.
    fn makes_way(&self, place: usize, leaving: &Group, group: &Group) -> bool {
        let bin = &self.bins[place];
        izip!(&bin.rooms, &leaving.weights, &group.weights).all(|(room, out, w)| room + out >= *w)
            && bin.clashes(group, Some(leaving)).next().is_none()
    }

    /// Some open bins of the kinds that the group is allowed in.
    fn choices(&self, group: &Group) -> Vec<usize> {
        match self.model.allowed_kinds(group) {
            Some(kinds) => {
                kinds.iter().flat_map(|&k| &self.open[k]).take(CHOICES).copied().collect()
            }
            None => self.waiting.iter().rev().take(CHOICES).copied().collect(),
        }
    }

    fn shift(&mut self, group: usize, from: usize, to: usize) {
        self.bins[from].remove(self.model, group);
        self.bins[to].add(self.model, group);
        self.moves.push((group, from, to));
    }

    /// Takes back all moves but the first `kept`.
    fn undo(&mut self, kept: usize) {
        for (group, from, to) in self.moves.drain(kept..).rev() {
            self.bins[to].remove(self.model, group);
            self.bins[from].add(self.model, group);
        }
    }
}
