//! The one form in which the searches see every rule and objective.
//!
//! Groups go into knapsacks of a few kinds, so that the *loss* is least: the cost of the used
//! knapsacks plus the profit of the groups left out. When profit is the objective, knapsacks are
//! free. Otherwise every group is required, and a knapsack costs its cost or 1.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::causes;
use super::groups::Group;
use super::stock::Stock;
use crate::problem::{Instance, Objective, Solution};
use crate::solvers::SolveError;

/// Knapsacks that no rule or objective tells apart.
pub(super) struct Kind {
    pub knapsacks: Vec<usize>,
    /// One for each of a group's weights.
    pub capacities: Vec<i64>,
    pub cost: i64,
    /// The share of all groups that one of them holds, in its scarcest resource.
    pub reach: f64,
}

pub(super) struct Model<'a> {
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

impl<'a> Model<'a> {
    /// The model of an instance, unless a required group fits nowhere.
    pub fn new(instance: &'a Instance) -> Result<Self, SolveError> {
        let (objective, required) = (instance.objective(), &instance.constraints().required);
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
        let mut groups = Group::all(instance);
        let mut sets = FxHashMap::default();
        groups.retain_mut(|group| {
            group.required = group.items.iter().any(|&item| is_required(item));
            let is_weightless = group.weights[..resources].iter().all(|&weight| weight == 0);
            let stays = group.required || !minimizes && (group.profit > 0 || is_weightless);
            let allowed = stays.then(|| group.allowed_knapsacks(instance)).flatten();
            if let Some(set) = allowed.filter(|set| set.len() < instance.knapsack_count()) {
                let next = sets.len();
                group.allowed = Some(*sets.entry(set).or_insert(next));
            }
            stays
        });
        let sets = sets.into_iter().sorted_by_key(|entry| entry.1).map(|entry| entry.0);
        let totals = totals(instance, &groups);
        let (kinds, allowed_sets) = kinds(instance, objective, &totals, &sets.collect_vec());
        let unit_sizes = unit_sizes(&kinds, &totals);
        let mut model =
            Self { instance, minimizes, groups: vec![], kinds, allowed_sets, totals, unit_sizes };
        let mut stock = Stock::new(&model.kinds, vec![1; model.kinds.len()]);
        for mut group in groups {
            let has_room = stock.first_for(&group, model.allowed_kinds(&group)).is_some();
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
        self.groups.iter().all(|group| group.allowed.is_none() && group.lists.is_empty())
    }

    pub fn size(&self, weights: &[i64]) -> f64 {
        weights.iter().zip(&self.unit_sizes).map(|(&weight, unit)| weight as f64 * unit).sum()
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

fn totals(instance: &Instance, groups: &[Group]) -> Vec<i64> {
    let counts = usize::from(!instance.constraints().max_items.is_empty());
    let total = |dimension: usize| groups.iter().map(|group| group.weights[dimension]).sum();
    (0..instance.resources().len() + counts).map(total).collect()
}

/// The kinds, and the `sets` of knapsacks as sets of kinds.
fn kinds(
    instance: &Instance,
    objective: Objective,
    totals: &[i64],
    sets: &[Vec<usize>],
) -> (Vec<Kind>, Vec<Vec<usize>>) {
    let mut memberships = vec![Vec::new(); instance.knapsack_count()];
    for (number, set) in sets.iter().enumerate() {
        set.iter().for_each(|&knapsack| memberships[knapsack].push(number));
    }
    let mut alike: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    for (knapsack, membership) in memberships.iter().enumerate() {
        let limit = instance.constraints().item_limit(knapsack);
        let count = limit.and_then(|limit| i64::try_from(limit).ok()).unwrap_or(i64::MAX);
        let limits = instance.resources().iter().map(|r| r.capacities()[knapsack]).chain([count]);
        let capacities = limits.zip(totals).map(|(limit, &total)| limit.min(total)).collect_vec();
        let cost = match (objective, instance.costs()) {
            (Objective::Cost, Some(costs)) => costs[knapsack],
            _ => i64::from(objective.minimizes()),
        };
        alike.entry((capacities, cost, membership)).or_default().push(knapsack);
    }
    let kinds = alike.into_iter().map(|((capacities, cost, _), knapsacks)| {
        let shares = capacities.iter().zip(totals).map(|(&c, &total)| c as f64 / total as f64);
        Kind { reach: shares.fold(1.0, f64::min), knapsacks, capacities, cost }
    });
    let price = |kind: &Kind| kind.cost as f64 / kind.reach.max(1e-30);
    let kinds = kinds.sorted_by(|a, b| {
        let by_merit = price(a).total_cmp(&price(b)).then(b.reach.total_cmp(&a.reach));
        by_merit.then(a.knapsacks[0].cmp(&b.knapsacks[0]))
    });
    let kinds = kinds.collect_vec();
    let mut allowed_sets = vec![Vec::new(); sets.len()];
    for (number, kind) in kinds.iter().enumerate() {
        memberships[kind.knapsacks[0]].iter().for_each(|&set| allowed_sets[set].push(number));
    }
    (kinds, allowed_sets)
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
