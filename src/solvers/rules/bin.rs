//! A knapsack with its contents. A list of them is a packing.

use std::iter::repeat_n;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::groups::Group;
use super::model::RuleModel;
use crate::problem::Solution;

/// A knapsack of some kind with groups in it. It may be overloaded, or break an `apart` list.
#[derive(Clone)]
pub(super) struct Bin {
    pub kind: usize,
    pub groups: Vec<usize>,
    /// What is left of each capacity.
    pub rooms: Vec<i64>,
    /// How many of the groups are on each `apart` list that any is on.
    listed: FxHashMap<usize, usize>,
}

impl Bin {
    pub fn new(model: &RuleModel, kind: usize) -> Self {
        let rooms = model.kinds[kind].capacities.clone();
        Self { kind, groups: Vec::new(), rooms, listed: FxHashMap::default() }
    }

    pub fn with(model: &RuleModel, kind: usize, groups: impl IntoIterator<Item = usize>) -> Self {
        let mut bin = Self::new(model, kind);
        groups.into_iter().for_each(|group| bin.add(model, group));
        bin
    }

    /// An empty bin for each knapsack that `bins` leave free, the best value first.
    pub fn spare<'a>(model: &'a RuleModel, bins: &[Self]) -> impl Iterator<Item = Self> + use<'a> {
        let supplies = free_supplies(model, bins).into_iter().enumerate();
        supplies.flat_map(|(kind, supply)| repeat_n(Self::new(model, kind), supply))
    }

    pub fn add(&mut self, model: &RuleModel, number: usize) {
        let group = &model.groups[number];
        self.groups.push(number);
        self.rooms.iter_mut().zip(&group.weights).for_each(|(room, weight)| *room -= weight);
        group.lists.iter().for_each(|&list| *self.listed.entry(list).or_default() += 1);
    }

    /// Adds the group if it fits and the rules let it in.
    pub fn add_if_taken(&mut self, model: &RuleModel, number: usize) {
        if self.takes(model, &model.groups[number]) {
            self.add(model, number);
        }
    }

    pub fn remove(&mut self, model: &RuleModel, number: usize) {
        let group = &model.groups[number];
        let position = self.groups.iter().position(|&other| other == number);
        self.groups.swap_remove(position.expect("the group is in the bin"));
        self.rooms.iter_mut().zip(&group.weights).for_each(|(room, weight)| *room += weight);
        for list in &group.lists {
            if let Some(count @ 2..) = self.listed.remove(list) {
                self.listed.insert(*list, count - 1);
            }
        }
    }

    /// Takes groups out until it is feasible: the smallest that is enough, or else the largest.
    pub fn shed(&mut self, model: &RuleModel) {
        let size = |&group: &usize| model.groups[group].size.to_bits();
        while !self.is_feasible() {
            let groups = || self.groups.iter().copied();
            let clashes = |&group: &usize| {
                model.groups[group].lists.iter().any(|&list| self.listed(list) > 1)
            };
            let is_enough = |&group: &usize| {
                self.rooms.iter().zip(&model.groups[group].weights).all(|(room, w)| room + w >= 0)
            };
            let group = groups().find(clashes);
            let group = group.or_else(|| groups().filter(is_enough).min_by_key(size));
            let group = group.or_else(|| groups().max_by_key(size));
            self.remove(model, group.expect("an empty bin is feasible"));
        }
    }

    /// How many of its groups are on an `apart` list.
    pub fn listed(&self, list: usize) -> usize {
        self.listed.get(&list).copied().unwrap_or(0)
    }

    /// The lists on which `group` would meet another here, once `leaving` has gone.
    pub fn clashes(&self, group: &Group, leaving: Option<&Group>) -> impl Iterator<Item = usize> {
        group.lists.iter().copied().filter(move |list| match self.listed(*list) {
            1 => leaving.is_none_or(|leaving| leaving.lists.binary_search(list).is_err()),
            count => count > 1,
        })
    }

    /// The lists that more than one of its groups are on.
    pub fn broken_lists(&self) -> impl Iterator<Item = usize> {
        self.listed.iter().filter(|entry| *entry.1 > 1).map(|entry| *entry.0)
    }

    /// Whether the group may be added.
    pub fn takes(&self, model: &RuleModel, group: &Group) -> bool {
        group.fits(&self.rooms)
            && model.allows(self.kind, group)
            && self.clashes(group, None).next().is_none()
    }

    pub fn is_overloaded(&self) -> bool {
        self.rooms.iter().any(|&room| room < 0)
    }

    pub fn is_feasible(&self) -> bool {
        !self.is_overloaded() && self.broken_lists().next().is_none()
    }

    /// How much of each capacity is used.
    pub fn loads(&self, model: &RuleModel) -> impl Iterator<Item = i64> {
        model.kinds[self.kind].capacities.iter().zip(&self.rooms).map(|(all, room)| all - room)
    }
}

/// How many knapsacks of each kind the bins leave.
pub(super) fn free_supplies(model: &RuleModel, bins: &[Bin]) -> Vec<usize> {
    let mut supplies = model.supplies();
    bins.iter().for_each(|bin| supplies[bin.kind] -= 1);
    supplies
}

/// For each kind, the places of its bins, in order.
pub(super) fn places_by_kind(model: &RuleModel, bins: &[Bin]) -> Vec<Vec<usize>> {
    let mut by_kind = vec![Vec::new(); model.kinds.len()];
    bins.iter().enumerate().for_each(|(place, bin)| by_kind[bin.kind].push(place));
    by_kind
}

/// The bins of a feasible packing, without the groups that the model has no use for.
pub(super) fn bins(model: &RuleModel, solution: &Solution) -> Vec<Bin> {
    let places = model.groups.iter().map(|group| solution.assignment()[group.items[0]]);
    let mut contents = places.zip(0..).into_group_map();
    let kinds = model.kinds.iter().enumerate();
    let knapsacks = kinds.flat_map(|(kind, one)| one.knapsacks.iter().map(move |&k| (kind, k)));
    knapsacks
        .filter_map(|(kind, k)| Some(Bin::with(model, kind, contents.remove(&Some(k))?)))
        .collect()
}

/// The bin of each group.
pub(super) fn places(model: &RuleModel, bins: &[Bin]) -> Vec<Option<usize>> {
    let mut places = vec![None; model.groups.len()];
    for (place, bin) in bins.iter().enumerate() {
        bin.groups.iter().for_each(|&group| places[group] = Some(place));
    }
    places
}

/// The packing in the user's terms. Of each kind it uses the first knapsacks.
pub(super) fn solution(model: &RuleModel, bins: &[Bin]) -> Solution {
    let mut assignment = vec![None; model.instance.item_count()];
    let mut free: Vec<_> = model.kinds.iter().map(|kind| kind.knapsacks.iter().copied()).collect();
    for bin in bins.iter().filter(|bin| !bin.groups.is_empty()) {
        let knapsack = free[bin.kind].next();
        let items = bin.groups.iter().flat_map(|&group| &model.groups[group].items);
        items.for_each(|&item| assignment[item] = knapsack);
    }
    Solution::new(assignment)
}
