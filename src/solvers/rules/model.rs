//! The one form in which the searches see every rule and objective.
//!
//! Groups go into knapsacks of a few kinds, so that the *loss* is least: the cost of the used
//! knapsacks plus the profit of the groups left out. When profit is the objective, knapsacks are
//! free. Otherwise every group is required, and a knapsack costs its cost or 1.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::causes;
use super::groups::Group;
use super::kinds::{Kind, item_limits_bind};
use super::stock::Stock;
use crate::problem::{Instance, Objective, Solution};
use crate::solvers::SolveError;

/// The looks at kinds that all groups together get, to find those that fit nowhere.
const PLACE_CHECKS: usize = 4_000_000;
/// A rule is light if it applies to at most one group in this many.
const LIGHT_RULE: usize = 20;
/// A limit on the number of items seldom binds if it is this many times a knapsack's usual number.
const LOOSE_LIMIT: f64 = 1.5;

pub(super) struct RuleModel<'a> {
    pub instance: &'a Instance,
    pub minimizes: bool,
    /// Those that fit somewhere and are of use.
    pub groups: Vec<Group>,
    /// The best value for money first.
    pub kinds: Vec<Kind>,
    /// The kinds in each distinct `allowed` set, in order.
    pub allowed_sets: Vec<Vec<usize>>,
    /// For each dimension, the weight of all groups, and what a unit adds to a group's size.
    pub totals: Vec<i64>,
    pub unit_sizes: Vec<f64>,
}

impl<'a> RuleModel<'a> {
    /// The model of an instance, unless a required group fits nowhere.
    pub fn new(instance: &'a Instance) -> Result<Self, SolveError> {
        let (objective, required) = (instance.objective(), &instance.stated_rules().required);
        Self::build(instance, objective, |item| {
            objective.minimizes() || required.binary_search(&item).is_ok()
        })
    }

    /// The model of moving a packing's items into the fewest knapsacks.
    pub fn repacking(instance: &'a Instance, solution: &Solution) -> Result<Self, SolveError> {
        Self::build(instance, Objective::Knapsacks, |item| solution.assignment()[item].is_some())
    }

    fn build(
        instance: &'a Instance,
        objective: Objective,
        is_required: impl Fn(usize) -> bool,
    ) -> Result<Self, SolveError> {
        let minimizes = objective.minimizes();
        let resources = instance.resources().len();
        let counts = item_limits_bind(instance);
        let mut groups = Group::all(instance, counts);
        let runs = instance.runs().count();
        let mut sets = FxHashMap::default();
        groups.retain_mut(|group| {
            group.required = group.items.iter().any(|&item| is_required(item));
            let is_weightless = group.weights[..resources].iter().all(|&weight| weight == 0);
            let stays = group.required || !minimizes && (group.profit > 0 || is_weightless);
            let allowed = stays.then(|| group.allowed_knapsacks(instance)).flatten();
            if let Some(set) = allowed.filter(|set| set.len() < runs) {
                let next = sets.len();
                group.allowed = Some(*sets.entry(set).or_insert(next));
            }
            stays
        });
        let sets = sets.into_iter().sorted_by_key(|entry| entry.1).map(|entry| entry.0);
        let total = |dimension: usize| groups.iter().map(|group| group.weights[dimension]).sum();
        let totals: Vec<i64> = (0..resources + usize::from(counts)).map(total).collect();
        let (kinds, allowed_sets) = Kind::all(instance, objective, &totals, &sets.collect_vec());
        let unit_sizes = unit_sizes(&kinds, &totals);
        let mut model =
            Self { instance, minimizes, groups: vec![], kinds, allowed_sets, totals, unit_sizes };
        let mut stock = Stock::new(&model.kinds, vec![1; model.kinds.len()]);
        let effort = PLACE_CHECKS.div_ceil(groups.len().max(1));
        for mut group in groups {
            // A group stays unless it is certain to fit nowhere.
            let has_room = stock.any_for(&group, model.allowed_kinds(&group), effort) != Ok(None);
            if has_room && group.contradicted_list().is_none() {
                group.profit = if minimizes { 0 } else { group.profit };
                group.size = model.size(&group.weights);
                model.groups.push(group);
            } else if group.required {
                let cause = causes::no_place(instance, &group, is_required);
                return Err(SolveError::Impossible { cause });
            }
        }
        Ok(model)
    }

    /// The number of weights of a group.
    pub fn dimensions(&self) -> usize {
        self.totals.len()
    }

    /// The kinds that `allowed` confines a group to, in order.
    pub fn allowed_kinds(&self, group: &Group) -> Option<&[usize]> {
        group.allowed.map(|set| &self.allowed_sets[set][..])
    }

    /// Whether `allowed` lets this kind take the group.
    pub fn allows(&self, kind: usize, group: &Group) -> bool {
        self.allowed_kinds(group).is_none_or(|kinds| kinds.binary_search(&kind).is_ok())
    }

    /// Whether an empty knapsack of this kind can take the group.
    pub fn admits(&self, kind: usize, group: &Group) -> bool {
        group.fits(&self.kinds[kind].capacities) && self.allows(kind, group)
    }

    /// Whether only the capacities say what may go where.
    pub fn has_only_capacities(&self) -> bool {
        !self.groups.iter().any(Group::is_ruled)
    }

    /// Whether a rule that applies to these groups is so light that a search may pass over it, and
    /// mend its packing afterwards.
    pub fn is_light(&self, applies: impl Fn(&Group) -> bool) -> bool {
        self.groups.iter().filter(|group| applies(group)).count() * LIGHT_RULE <= self.groups.len()
    }

    /// The number of dimensions, without a limit on items that seldom binds.
    pub fn tight_dimensions(&self) -> usize {
        let resources = self.instance.resources().len();
        let is_loose = |kind: &Kind| {
            kind.capacities[resources] as f64
                >= LOOSE_LIMIT * kind.reach * self.totals[resources] as f64
        };
        let is_tight = self.dimensions() > resources && !self.kinds.first().is_none_or(is_loose);
        resources + usize::from(is_tight)
    }

    pub fn size(&self, weights: &[i64]) -> f64 {
        weights.iter().zip(&self.unit_sizes).map(|(&weight, unit)| weight as f64 * unit).sum()
    }

    pub fn total_profit(&self) -> i64 {
        self.groups.iter().map(|group| group.profit).sum()
    }

    /// The numbers of the required groups, or of the others.
    pub fn groups_that_are(&self, required: bool) -> impl Iterator<Item = usize> {
        self.groups.iter().positions(move |group| group.required == required)
    }

    /// How many knapsacks of each kind can be of use.
    pub fn supplies(&self) -> Vec<usize> {
        self.kinds.iter().map(|kind| kind.knapsacks.len().min(self.groups.len())).collect()
    }
}

/// Each dimension counts by its share of the capacity, and the more, the scarcer it is.
fn unit_sizes(kinds: &[Kind], totals: &[i64]) -> Vec<f64> {
    let unit_size = |(dimension, &total): (usize, &i64)| {
        let held = |kind: &Kind| kind.capacities[dimension] as f64 * kind.knapsacks.len() as f64;
        let capacity = kinds.iter().map(held).sum::<f64>().max(1.0);
        total as f64 / capacity / capacity
    };
    totals.iter().enumerate().map(unit_size).collect()
}
