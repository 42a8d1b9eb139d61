//! The grouping genetic algorithm and its hybrid (sections III-B and IV-A).
//!
//! After each crossover and mutation, first-fit decreasing efficiency fills what room there is, in
//! O(n log n + m). The hybrid first lets one free item dominate up to three of each knapsack. The
//! paper does not say how the first individuals are made; we use first fit in a random order.

use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

use super::dominance::Dominance;
use super::groups::{FREE, Group, Groups, Rates};
use crate::problem::{Instance, Random, Solution};
use crate::solvers::baselines::evolution::{Breeder, Evolution};
use crate::solvers::baselines::parameter::require;
use crate::solvers::baselines::sorting::useful_items;
use crate::solvers::knapsack::Item;
use crate::solvers::{Budget, Context, Found, SolveError, Solver};

/// Falkenauer's grouping genetic algorithm, as Fukunaga adapts it. An iteration is one individual.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Gga {
    /// The number of individuals.
    pub population: usize,
    /// The chance that a knapsack comes from the second parent.
    pub crossover: f64,
    /// The chance that a knapsack is emptied and filled again.
    pub mutation: f64,
}

impl Default for Gga {
    fn default() -> Self {
        Self { population: 100, crossover: 0.01, mutation: 0.01 }
    }
}

impl Solver for Gga {
    fn name(&self) -> &str {
        "gga"
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        self.evolve(self, 0, instance, context)
    }
}

/// [`Gga`] with one dominating exchange in each knapsack before every refill. An iteration is one
/// individual.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Hgga {
    /// The number of individuals.
    pub population: usize,
    /// The chance that a knapsack comes from the second parent.
    pub crossover: f64,
    /// The chance that a knapsack is emptied and filled again.
    pub mutation: f64,
    /// The most items that one exchange takes out.
    pub exchange_size: usize,
}

impl Default for Hgga {
    fn default() -> Self {
        let Gga { population, crossover, mutation } = Gga::default();
        Self { population, crossover, mutation, exchange_size: 3 }
    }
}

impl Solver for Hgga {
    fn name(&self) -> &str {
        "hgga"
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        let Self { population, crossover, mutation, exchange_size } = *self;
        require(self, "exchange_size", exchange_size, 1..=12)?;
        Gga { population, crossover, mutation }.evolve(self, exchange_size, instance, context)
    }
}

impl Gga {
    fn evolve(
        &self,
        solver: &dyn Solver,
        exchange_size: usize,
        instance: &Instance,
        context: &Context,
    ) -> Result<Found, SolveError> {
        let rates = Rates::checked(solver, self.crossover, self.mutation)?;
        SolveError::require_one_resource(solver.name(), instance)?;
        let groups = Groups::new(instance, useful_items(instance));
        let packings =
            vec![Vec::new(); if exchange_size > 0 { groups.capacities.len() } else { 0 }];
        let (dominance, budget) = (Dominance::default(), &context.budget);
        let breeder = FirstFit { groups, rates, exchange_size, dominance, packings, budget };
        let steps = 10 * (1 + exchange_size) * (instance.item_count() + instance.knapsack_count());
        Evolution::steady(self.population, steps).run(solver, breeder, instance, context)
    }
}

/// The operators. The genes come by falling efficiency.
struct FirstFit<'a> {
    groups: Groups<'a>,
    rates: Rates,
    /// Zero makes no exchanges.
    exchange_size: usize,
    dominance: Dominance,
    /// The items of each group, while exchanges are made.
    packings: Vec<Vec<Item>>,
    budget: &'a Budget,
}

impl FirstFit<'_> {
    fn repair(&mut self, genes: &mut [Group]) {
        if self.exchange_size > 0 {
            self.exchange(genes);
        }
        self.groups.first_fit(genes, &self.groups.free(genes));
    }

    /// Makes one dominating exchange in each knapsack that has one. Emptied knapsacks are left to
    /// first fit.
    fn exchange(&mut self, genes: &mut [Group]) {
        self.packings.iter_mut().for_each(Vec::clear);
        for (&item, &gene) in self.groups.numbered.iter().zip(&*genes) {
            self.packings[gene as usize].push(item);
        }
        let [free, packings @ ..] = &mut self.packings[..] else { return };
        free.sort_unstable_by_key(|item| (item.weight, item.id));
        for (packing, group) in packings.iter().zip(1..).filter(|(packing, _)| !packing.is_empty())
        {
            if group % 16 == 0 && self.budget.expired() {
                return;
            }
            let load: i64 = packing.iter().map(|item| item.weight).sum();
            let room = self.groups.capacities[group as usize] - load;
            let found = self.dominance.find(packing, room, free, |_| true, self.exchange_size);
            let Some(exchange) = found else { continue };
            genes[free.remove(exchange.entrant).id] = group;
            for leaver in self.dominance.leavers(exchange).map(|index| packing[index]) {
                genes[leaver.id] = FREE;
                free.insert(free.partition_point(|item| item.weight < leaver.weight), leaver);
            }
        }
    }
}

impl Breeder for FirstFit<'_> {
    type Gene = Group;

    fn genes(&self) -> usize {
        self.groups.items.len()
    }

    fn create(&mut self, genes: &mut [Group], rng: &mut Random) -> i64 {
        self.groups.clear(genes);
        let mut items = self.groups.free(genes);
        items.shuffle(rng);
        self.groups.first_fit(genes, &items);
        self.groups.profit(genes)
    }

    fn breed(&mut self, child: &mut [Group], mate: &[Group], rng: &mut Random) -> i64 {
        if self.groups.cross(child, mate, self.rates.crossover, rng) {
            self.repair(child);
        }
        if self.groups.mutate(child, self.rates.mutation, rng) {
            self.repair(child);
        }
        self.groups.profit(child)
    }

    fn latest(&self, genes: &[Group]) -> Solution {
        self.groups.decode(genes)
    }
}
