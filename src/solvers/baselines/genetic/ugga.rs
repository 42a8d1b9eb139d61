//! The undominated grouping genetic algorithm and Random-Undominated (section V).
//!
//! Every knapsack that an operator disturbs is emptied and filled by FillUndominated, in about O(n)
//! where knapsacks hold few items. The paper has Random-Undominated fill the knapsacks both from
//! the largest and from the smallest; from the smallest measures better.

use serde::{Deserialize, Serialize};

use super::groups::{Group, Groups, Rates};
use super::undominated::{BACKTRACKING_STEPS, Filler, MAX_BACKTRACKING_STEPS};
use crate::problem::{Instance, Random, Solution, random};
use crate::solvers::baselines::evolution::{Breeder, Evolution};
use crate::solvers::baselines::parameter::require;
use crate::solvers::baselines::run::Run;
use crate::solvers::baselines::sorting::{KnapsackOrder, useful_items};
use crate::solvers::{Budget, Context, Found, SolveError, Solver};

/// Fukunaga's genetic algorithm over packings whose knapsacks are all undominated. An iteration is
/// one individual.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Ugga {
    /// The number of individuals.
    pub population: usize,
    /// The chance that a knapsack comes from the second parent.
    pub crossover: f64,
    /// The chance that a knapsack is emptied and filled again.
    pub mutation: f64,
    /// The order in which mutated knapsacks are filled.
    pub mutation_order: KnapsackOrder,
    /// The steps after which FillUndominated stops backtracking and makes dominating exchanges.
    pub backtracking_steps: usize,
}

impl Default for Ugga {
    fn default() -> Self {
        Self {
            population: 100,
            crossover: 0.01,
            mutation: 0.01,
            mutation_order: KnapsackOrder::Decreasing,
            backtracking_steps: BACKTRACKING_STEPS,
        }
    }
}

impl Solver for Ugga {
    fn name(&self) -> &str {
        "ugga"
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        let rates = Rates::checked(self, self.crossover, self.mutation)?;
        let packer = Packer::new(self, self.backtracking_steps, instance, &context.budget)?;
        let breeder = Undominated { packer, rates, mutation_order: self.mutation_order };
        Evolution::steady(self.population, steps(instance)).run(self, breeder, instance, context)
    }
}

/// The best of many random packings whose knapsacks are all undominated. An iteration is one
/// packing.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct RandomUndominated {
    /// The order in which the knapsacks are filled.
    pub knapsack_order: KnapsackOrder,
    /// The steps after which FillUndominated stops backtracking and makes dominating exchanges.
    pub backtracking_steps: usize,
}

impl Default for RandomUndominated {
    fn default() -> Self {
        Self { knapsack_order: KnapsackOrder::Increasing, backtracking_steps: BACKTRACKING_STEPS }
    }
}

impl Solver for RandomUndominated {
    fn name(&self) -> &str {
        "random-undominated"
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        let mut run = Run::start(instance, context, 1_000, steps(instance));
        let mut rng = random(context.seed, 0);
        let mut packer = Packer::new(self, self.backtracking_steps, instance, &context.budget)?;
        let mut genes = vec![Group::default(); packer.groups.items.len()];
        let mut best = genes.clone();
        while run.proceed() {
            if run.improves(packer.draw(&mut genes, self.knapsack_order, &mut rng)) {
                best.copy_from_slice(&genes);
            }
        }
        Ok(run.finish(packer.groups.decode(&best)))
    }
}

/// About the steps of filling every knapsack. Where they hold many items, one child disturbs all.
fn steps(instance: &Instance) -> usize {
    instance.item_count() * instance.knapsack_count().max(100)
}

struct Packer<'a> {
    groups: Groups<'a>,
    filler: Filler,
    budget: &'a Budget,
}

impl<'a> Packer<'a> {
    fn new(
        solver: &dyn Solver,
        backtracking_steps: usize,
        instance: &'a Instance,
        budget: &'a Budget,
    ) -> Result<Self, SolveError> {
        require(solver, "backtracking_steps", backtracking_steps, 0..=MAX_BACKTRACKING_STEPS)?;
        SolveError::require_one_resource(solver.name(), instance)?;
        let mut items = useful_items(instance);
        items.sort_by_key(|item| item.weight);
        let filler = Filler::new(backtracking_steps);
        Ok(Self { groups: Groups::new(instance, items), filler, budget })
    }

    fn draw(&mut self, genes: &mut [Group], order: KnapsackOrder, rng: &mut Random) -> i64 {
        self.groups.clear(genes);
        self.refill(genes, order, rng);
        self.groups.profit(genes)
    }

    /// Fills the damaged knapsacks, which are empty. If the budget ends, first fit does the rest.
    fn refill(&mut self, genes: &mut [Group], order: KnapsackOrder, rng: &mut Random) {
        let Groups { capacities, damaged, .. } = &self.groups;
        let mut open: Vec<usize> = (1..damaged.len()).filter(|&group| damaged[group]).collect();
        if open.is_empty() {
            return;
        }
        if order == KnapsackOrder::Decreasing {
            open.reverse();
        }
        let mut free = self.groups.free(genes);
        for group in open {
            self.filler
                .fill(&mut free, capacities[group], rng, |item| genes[item.id] = group as Group);
            if free.is_empty() || self.budget.expired() {
                return self.groups.first_fit(genes, &free);
            }
        }
    }
}

struct Undominated<'a> {
    packer: Packer<'a>,
    rates: Rates,
    mutation_order: KnapsackOrder,
}

impl Breeder for Undominated<'_> {
    type Gene = Group;

    fn genes(&self) -> usize {
        self.packer.groups.items.len()
    }

    fn create(&mut self, genes: &mut [Group], rng: &mut Random) -> i64 {
        self.packer.draw(genes, KnapsackOrder::Increasing, rng)
    }

    fn breed(&mut self, child: &mut [Group], mate: &[Group], rng: &mut Random) -> i64 {
        let Self { packer, rates, mutation_order } = self;
        if packer.groups.cross(child, mate, rates.crossover, rng) {
            packer.groups.empty_damaged(child);
            packer.refill(child, KnapsackOrder::Increasing, rng);
        }
        if packer.groups.mutate(child, rates.mutation, rng) {
            packer.refill(child, *mutation_order, rng);
        }
        packer.groups.profit(child)
    }

    fn latest(&self, genes: &[Group]) -> Solution {
        self.packer.groups.decode(genes)
    }
}
