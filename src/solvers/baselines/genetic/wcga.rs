//! Raidl's weight-coded genetic algorithm, as section III-A describes it.
//!
//! A gene multiplies its item's efficiency. The decoder takes the items by falling product, each
//! into the knapsack that it leaves with the least room, in O(n log n + m). Fukunaga does not
//! repeat how the multipliers are drawn. Ours are log-normal, with a spread chosen on generated
//! instances.

use std::collections::BTreeSet;

use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::problem::{Instance, Random, Solution};
use crate::solvers::baselines::evolution::{Breeder, Evolution};
use crate::solvers::baselines::parameter::require;
use crate::solvers::baselines::sorting::{to_solution, useful_items};
use crate::solvers::knapsack::Item;
use crate::solvers::{Context, Found, SolveError, Solver};

/// A genetic algorithm over biases to the order of a best-fit packing. An iteration is one
/// individual.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Wcga {
    /// The number of individuals.
    pub population: usize,
    /// The chance that a gene comes from the second parent.
    pub crossover: f64,
    /// The mean number of genes that are drawn anew in a child.
    pub mutations: f64,
    /// The standard deviation of a multiplier's logarithm.
    pub spread: f64,
}

impl Default for Wcga {
    fn default() -> Self {
        Self { population: 100, crossover: 0.5, mutations: 3.0, spread: 0.2 }
    }
}

impl Solver for Wcga {
    fn name(&self) -> &str {
        "wcga"
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        require(self, "crossover", self.crossover, 0.0..=1.0)?;
        require(self, "mutations", self.mutations, 0.0..=1e6)?;
        require(self, "spread", self.spread, 0.0..=5.0)?;
        SolveError::require_one_resource(self.name(), instance)?;
        let items = useful_items(instance);
        let breeder = BestFit {
            settings: self,
            instance,
            capacities: instance.capacities().iter().copied().zip(0..).collect(),
            lightest: items.iter().map(|item| item.weight).min().unwrap_or(0),
            homes: vec![None; items.len()],
            items,
        };
        let steps = 50 * (instance.item_count() + instance.knapsack_count());
        Evolution::steady(self.population, steps).run(self, breeder, instance, context)
    }
}

/// The operators. A gene holds its multiplier times the efficiency, inverted, so that the least
/// comes first.
struct BestFit<'a> {
    settings: &'a Wcga,
    instance: &'a Instance,
    items: Vec<Item>,
    /// Each capacity with its knapsack.
    capacities: BTreeSet<(i64, usize)>,
    lightest: i64,
    /// The packing decoded last.
    homes: Vec<Option<usize>>,
}

impl BestFit<'_> {
    fn draw(&self, item: usize, rng: &mut Random) -> f32 {
        // Box and Muller's transform.
        let radius = (-2.0 * (1.0 - rng.random::<f64>()).ln()).sqrt();
        let normal = radius * (std::f64::consts::TAU * rng.random::<f64>()).cos();
        let Item { profit, weight, .. } = self.items[item];
        (weight as f64 / profit as f64 * (self.settings.spread * normal).exp()) as f32
    }

    fn decode(&mut self, genes: &[f32]) -> i64 {
        // The bits of floats that are not negative sort as they do.
        let keys = genes.iter().zip(0..).map(|(gene, item)| u64::from(gene.to_bits()) << 32 | item);
        let mut order: Vec<u64> = keys.collect();
        order.sort_unstable();
        let mut rooms = self.capacities.clone();
        self.homes.fill(None);
        let mut profit = 0;
        for item in order.into_iter().map(|key| key as u32 as usize) {
            let weight = self.items[item].weight;
            if let Some(&(room, knapsack)) = rooms.range((weight, 0)..).next() {
                rooms.remove(&(room, knapsack));
                if room - weight >= self.lightest {
                    rooms.insert((room - weight, knapsack));
                }
                self.homes[item] = Some(knapsack);
                profit += self.items[item].profit;
            }
        }
        profit
    }
}

impl Breeder for BestFit<'_> {
    type Gene = f32;

    fn genes(&self) -> usize {
        self.items.len()
    }

    fn create(&mut self, genes: &mut [f32], rng: &mut Random) -> i64 {
        genes.iter_mut().enumerate().for_each(|(item, gene)| *gene = self.draw(item, rng));
        self.decode(genes)
    }

    fn breed(&mut self, child: &mut [f32], mate: &[f32], rng: &mut Random) -> i64 {
        let mutation = (self.settings.mutations / child.len().max(1) as f64).min(1.0);
        for (item, (gene, &other)) in child.iter_mut().zip(mate).enumerate() {
            *gene = [*gene, other][usize::from(rng.random_bool(self.settings.crossover))];
            if rng.random_bool(mutation) {
                *gene = self.draw(item, rng);
            }
        }
        self.decode(child)
    }

    fn latest(&self, _: &[f32]) -> Solution {
        to_solution(self.instance, &self.items, self.homes.iter().copied())
    }
}
