//! A model as a plain instance, for the solvers that know no rules.
//!
//! A group is one item, and a limit on the number of items is a resource. An `apart` list is a
//! resource of capacity 1, and an `allowed` set is one that the other knapsacks have none of. Many
//! such resources make every solver slow and weak, so then they are left out, which relaxes the
//! problem.

use itertools::Itertools;

use super::bin::Bin;
use super::groups::Group;
use super::model::RuleModel;
use crate::problem::limits::MAX_RESOURCES;
use crate::problem::{Instance, Resource, Solution, check};
use crate::solvers::{Context, Found, SolveError, Solver};

/// The most resources that the rules may add.
const MOST_ADDED: usize = 12;

/// The problem of adding some groups to some bins.
pub(super) struct PlainInstance {
    pub instance: Instance,
    /// Whether it has all rules but `required`, which only profits can express.
    pub is_exact: bool,
    groups: Vec<usize>,
}

impl PlainInstance {
    /// Translates groups with the profits given. Unless `with_rules`, it adds no resource.
    pub fn new(
        model: &RuleModel,
        bins: &[Bin],
        profits: &[(usize, i64)],
        with_rules: bool,
    ) -> Self {
        let (groups, profits): (Vec<usize>, Vec<i64>) = profits.iter().copied().unzip();
        let members = || groups.iter().map(|&group| &model.groups[group]);
        let resource = |weight: &dyn Fn(&Group) -> i64, capacity: &dyn Fn(&Bin) -> i64| {
            Resource::new("", members().map(weight).collect(), bins.iter().map(capacity).collect())
        };
        let dimension = |d: usize| resource(&|group| group.weights[d], &|bin| bin.rooms[d]);
        let own = model.instance.resources().len();
        let counts = (own..model.dimensions()).map(dimension);
        let lists = members().flat_map(|group| &group.lists).unique().map(|&list| {
            resource(&|group| group.lists.contains(&list).into(), &|bin| {
                1 - bin.listed(list) as i64
            })
        });
        let confined = members().filter(|group| group.allowed.is_some()).unique_by(|g| g.allowed);
        let sets = confined.map(|example| {
            let capacity =
                |bin: &Bin| i64::from(model.allows(bin.kind, example)) * groups.len() as i64;
            resource(&|group| (group.allowed == example.allowed).into(), &capacity)
        });
        let mut added = counts.chain(lists).chain(sets).take(MOST_ADDED + 1).collect_vec();
        let has_room = added.len() <= MOST_ADDED && own + added.len() <= MAX_RESOURCES;
        let is_exact = added.is_empty() || with_rules && has_room;
        added.retain(|_| is_exact);
        let instance =
            Instance::with_resources(profits, (0..own).map(dimension).chain(added).collect());
        Self { instance: instance.expect("no total has grown"), is_exact, groups }
    }

    /// A solver's answer, checked.
    pub fn ask(&self, solver: &dyn Solver, context: &Context) -> Result<Found, SolveError> {
        let found = solver.search(&self.instance, context)?;
        check(&self.instance, &found.solution)
            .map_err(|cause| SolveError::Infeasible { solver: solver.name().into(), cause })?;
        Ok(found)
    }

    /// A packing of the translation, as `(group, bin)`.
    pub fn placements(&self, solution: &Solution) -> Vec<(usize, usize)> {
        solution.packed().map(|(item, bin)| (self.groups[item], bin)).collect()
    }
}

/// Makes those placements that keep the rules: the required groups first, then the profitable.
pub(super) fn place(model: &RuleModel, bins: &mut [Bin], placements: &[(usize, usize)]) {
    let rank = |&&(group, _): &&(usize, usize)| {
        (!model.groups[group].required, -model.groups[group].profit)
    };
    for &(group, bin) in placements.iter().sorted_by_key(rank) {
        bins[bin].add_if_taken(model, group);
    }
}
