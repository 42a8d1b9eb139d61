//! An instance as the searches for the least load see it.

use itertools::Itertools;

use super::gauge::{Gauge, OVERLOADED, WHOLE};
use crate::problem::{Instance, Objective, Resource};
use crate::solvers::rules::Group;

pub(super) struct Model<'a> {
    pub instance: &'a Instance,
    /// Their first weights include a kerf for each item.
    pub groups: Vec<Group>,
    /// Each group's class, if it has one.
    pub classes: Vec<Option<usize>>,
    /// One per resource.
    pub gauges: Vec<Gauge>,
}

impl<'a> Model<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let mut groups = Group::all(instance, !instance.stated_rules().max_items.is_empty());
        for group in &mut groups {
            group.weights[0] += instance.kerf() * group.items.len() as i64;
        }
        let class = |group: &Group| group.items.iter().find_map(|&i| instance.classes().of(i));
        let gauge = |r: usize| Gauge::new(instance, r, groups.iter().map(|group| group.weights[r]));
        let gauges = (0..instance.resources().len()).map(gauge).collect();
        Self { instance, classes: groups.iter().map(class).collect(), gauges, groups }
    }

    /// The number of a group's weights: one per resource, and its items if those are limited.
    pub fn dimensions(&self) -> usize {
        self.gauges.len() + usize::from(!self.instance.constraints().max_items.is_empty())
    }

    /// The load of a knapsack that holds this amount in each dimension.
    pub fn load(&self, knapsack: usize, amount: impl Fn(usize) -> i64) -> i64 {
        let limit = self.instance.constraints().item_limit(knapsack);
        if limit.is_some_and(|limit| amount(self.gauges.len()) as usize > limit) {
            return OVERLOADED;
        }
        let loads =
            self.gauges.iter().enumerate().map(|(r, gauge)| gauge.load(knapsack, amount(r)));
        loads.max().unwrap_or(0)
    }

    pub fn allows(&self, group: usize, knapsack: usize) -> bool {
        let rules = self.instance.constraints();
        rules.allowed.is_empty()
            || self.groups[group].items.iter().all(|&i| rules.allows(i, knapsack))
    }

    /// No feasible packing has a greater load.
    pub fn ceiling(&self) -> i64 {
        if self.instance.has_absolute_loads() { self.gauges[0].total } else { WHOLE }
    }

    /// The least load at which the knapsacks are large enough in every resource, by bisection.
    pub fn bound(&self) -> i64 {
        let (mut low, mut high) = (0, self.ceiling());
        while low < high {
            let middle = low.midpoint(high);
            match self.gauges.iter().all(|gauge| gauge.may_fit(middle)) {
                true => high = middle,
                false => low = middle + 1,
            }
        }
        low
    }

    /// The least load that allows a packing which this one does not.
    pub fn next_above(&self, load: i64) -> i64 {
        self.gauges.iter().map(|gauge| gauge.next_above(load)).min().unwrap_or(OVERLOADED)
    }

    /// The instance whose packings are those within a load, unless its totals would overflow.
    pub fn cut_down_to(&self, load: i64) -> Option<Instance> {
        let resources = self.instance.resources().iter().zip(&self.gauges).map(|(own, gauge)| {
            // Uncut, the capacities show as the user wrote them in a cause why nothing fits.
            let is_uncut = self.instance.has_limits() && load >= WHOLE;
            let capacities =
                if is_uncut { own.capacities().into() } else { gauge.capacities(load) };
            Resource::new(own.name(), own.weights().into(), capacities).with_scale(own.scale())
        });
        let trial = self.instance.with_amounts(resources.collect_vec(), self.instance.kerf());
        trial.and_then(|trial| trial.with_objective(Objective::Knapsacks)).ok()
    }
}
