//! The genetic loop that all the genetic algorithms share.
//!
//! Each child has two parents, each the winner of a tournament. A tournament of two is linear
//! rank-based selection. Where the papers make two complementary children from a pair of parents,
//! we draw new parents for every child.

use std::cmp::Reverse;

use rand::RngExt;

use super::parameter::require;
use super::run::Run;
use crate::problem::{Instance, Random, Solution, random};
use crate::solvers::{Context, Found, SolveError, Solver};

/// The largest population or tournament.
const MAX_POPULATION: usize = 1_000_000;

/// An encoding of packings as vectors of genes, with its operators. They return the profit.
pub(super) trait Breeder {
    type Gene: Copy + Default;

    /// The number of genes.
    fn genes(&self) -> usize;

    /// Makes a random individual.
    fn create(&mut self, genes: &mut [Self::Gene], rng: &mut Random) -> i64;

    /// Crosses a copy of one parent with the other, and mutates it.
    fn breed(&mut self, child: &mut [Self::Gene], mate: &[Self::Gene], rng: &mut Random) -> i64;

    /// The packing of the individual made last, which has these genes.
    fn latest(&self, genes: &[Self::Gene]) -> Solution;
}

/// Whose place a child takes.
#[derive(Clone, Copy)]
pub(super) enum Replacement {
    /// That of the worst individual, at once.
    SteadyState,
    /// A generation of children replaces all but the best individual.
    Generational,
}

/// The settings of the loop. An iteration is one new individual.
pub(super) struct Evolution {
    pub population: usize,
    pub tournament: usize,
    pub replacement: Replacement,
    /// The number of individuals if the budget gives none.
    pub individuals: u64,
    /// About how many elementary steps an individual takes.
    pub steps: usize,
}

struct Individual<Gene> {
    profit: i64,
    genes: Vec<Gene>,
}

impl Evolution {
    /// Fukunaga's loop: steady-state, with rank-based selection. His runs have only a time limit.
    pub fn steady(population: usize, steps: usize) -> Self {
        let replacement = Replacement::SteadyState;
        Self { population, tournament: 2, replacement, individuals: 100_000, steps }
    }

    pub fn run<B: Breeder>(
        &self,
        solver: &dyn Solver,
        mut breeder: B,
        instance: &Instance,
        context: &Context,
    ) -> Result<Found, SolveError> {
        require(solver, "population", self.population, 2..=MAX_POPULATION)?;
        require(solver, "tournament", self.tournament, 1..=MAX_POPULATION)?;
        let mut run = Run::start(instance, context, self.individuals, self.steps);
        let size = run.population(self.population, 2 * breeder.genes() * size_of::<B::Gene>());
        let brood = match self.replacement {
            Replacement::SteadyState => 1,
            Replacement::Generational => size - 1,
        };
        let mut rng = random(context.seed, 0);
        let mut best = Solution::empty(instance.item_count());
        // By falling profit.
        let mut population: Vec<Individual<B::Gene>> = Vec::new();
        let (mut children, mut spare) = (Vec::new(), Vec::new());
        while run.proceed() {
            let mut genes =
                spare.pop().unwrap_or_else(|| vec![B::Gene::default(); breeder.genes()]);
            let founding = population.is_empty();
            let profit = if founding {
                breeder.create(&mut genes, &mut rng)
            } else {
                genes.copy_from_slice(&population[self.select(size, &mut rng)].genes);
                breeder.breed(&mut genes, &population[self.select(size, &mut rng)].genes, &mut rng)
            };
            if run.improves(profit) {
                best = breeder.latest(&genes);
            }
            children.push(Individual { profit, genes });
            if children.len() == if founding { size } else { brood } {
                spare.extend(population.drain(size - children.len()..).map(|old| old.genes));
                population.append(&mut children);
                population.sort_by_key(|individual| Reverse(individual.profit));
            }
        }
        Ok(run.finish(best))
    }

    /// The rank of a tournament's winner.
    fn select(&self, size: usize, rng: &mut Random) -> usize {
        (0..self.tournament).map(|_| rng.random_range(0..size)).fold(size, usize::min)
    }
}
