//! The genetic baseline of Rizqa et al. (2025, Table 3): tournaments, uniform crossover, random
//! new places as mutation, and the repair. An individual takes O(n + m).
//!
//! The paper gives no more. We keep the best individual of each generation, apply the mutation rate
//! to every gene, and make as many individuals as its PSO evaluates.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::encoding::{Encoding, OUT, Place, Repair};
use crate::problem::{Instance, Random, Solution};
use crate::solvers::baselines::evolution::{Breeder, Evolution, Replacement};
use crate::solvers::baselines::parameter::require;
use crate::solvers::{Context, Found, SolveError, Solver};

/// A generational genetic algorithm over assignment vectors. An iteration is one individual.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Ga {
    /// The number of individuals.
    pub population: usize,
    /// The number of individuals that compete to be a parent.
    pub tournament: usize,
    /// The chance that a child mixes the genes of its two parents.
    pub crossover: f64,
    /// The chance that an item gets a random place.
    pub mutation: f64,
    /// Which items leave an overloaded knapsack.
    pub repair: Repair,
}

impl Default for Ga {
    fn default() -> Self {
        Self {
            population: 50,
            tournament: 3,
            crossover: 0.8,
            mutation: 0.1,
            repair: Repair::LeastProfit,
        }
    }
}

impl Solver for Ga {
    fn name(&self) -> &str {
        "ga"
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        SolveError::require_plain(self.name(), instance)?;
        require(self, "crossover", self.crossover, 0.0..=1.0)?;
        require(self, "mutation", self.mutation, 0.0..=1.0)?;
        let evolution = Evolution {
            population: self.population,
            tournament: self.tournament,
            replacement: Replacement::Generational,
            individuals: 50_000,
            steps: 4 * (instance.item_count() + instance.knapsack_count()),
        };
        let breeder = Uniform { settings: self, encoding: Encoding::new(instance, self.repair) };
        evolution.run(self, breeder, instance, context)
    }
}

struct Uniform<'a> {
    settings: &'a Ga,
    encoding: Encoding,
}

impl Breeder for Uniform<'_> {
    type Gene = Place;

    fn genes(&self) -> usize {
        self.encoding.len()
    }

    fn create(&mut self, genes: &mut [Place], rng: &mut Random) -> i64 {
        self.encoding.draw(genes, rng)
    }

    fn breed(&mut self, child: &mut [Place], mate: &[Place], rng: &mut Random) -> i64 {
        if rng.random_bool(self.settings.crossover) {
            for (gene, &other) in child.iter_mut().zip(mate) {
                *gene = [*gene, other][usize::from(rng.random::<bool>())];
            }
        }
        let last = self.encoding.last_place();
        for gene in child.iter_mut() {
            if rng.random_bool(self.settings.mutation) {
                *gene = rng.random_range(OUT..=last);
            }
        }
        self.encoding.repair(child)
    }

    fn latest(&self, genes: &[Place]) -> Solution {
        self.encoding.decode(genes)
    }
}
