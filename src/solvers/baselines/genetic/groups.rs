//! The grouping encoding (section III-B): operators that move and empty whole knapsacks.

use rand::RngExt;

use crate::problem::{Instance, Random, Solution};
use crate::solvers::baselines::parameter::require;
use crate::solvers::baselines::sorting::{KnapsackOrder, numbered, to_solution};
use crate::solvers::baselines::stock::Stock;
use crate::solvers::knapsack::Item;
use crate::solvers::{SolveError, Solver};

/// An item's gene: [`FREE`], or its knapsack counted from 1 by rising capacity.
pub(super) type Group = u32;

/// The gene of an item that is in no knapsack.
pub(super) const FREE: Group = 0;

/// The chances that a knapsack is crossed and that it is mutated.
#[derive(Clone, Copy)]
pub(super) struct Rates {
    pub crossover: f64,
    pub mutation: f64,
}

impl Rates {
    pub fn checked(solver: &dyn Solver, crossover: f64, mutation: f64) -> Result<Self, SolveError> {
        require(solver, "crossover", crossover, 0.0..=1.0)?;
        require(solver, "mutation", mutation, 0.0..=1.0)?;
        Ok(Self { crossover, mutation })
    }
}

/// An instance laid out for the grouping encoding.
pub(super) struct Groups<'a> {
    instance: &'a Instance,
    /// The item of each gene.
    pub items: Vec<Item>,
    /// The same, with the gene's index as the id.
    pub numbered: Vec<Item>,
    knapsacks: Vec<usize>,
    /// By group, with nothing for [`FREE`].
    pub capacities: Vec<i64>,
    /// By group: those that the last operator chose.
    chosen: Vec<bool>,
    /// By group: those that lost items in the last operator.
    pub damaged: Vec<bool>,
}

impl<'a> Groups<'a> {
    pub fn new(instance: &'a Instance, items: Vec<Item>) -> Self {
        let knapsacks = KnapsackOrder::Increasing.sort(instance.capacities());
        let mut capacities = vec![0];
        capacities.extend(knapsacks.iter().map(|&knapsack| instance.capacities()[knapsack]));
        let unmarked = vec![false; capacities.len()];
        let (chosen, damaged) = (unmarked.clone(), unmarked);
        Self { instance, numbered: numbered(&items), items, knapsacks, capacities, chosen, damaged }
    }

    /// Gives the child the mate's packing of each knapsack with this chance, and so takes those
    /// items from its other knapsacks. Returns whether any knapsack was chosen.
    pub fn cross(
        &mut self,
        child: &mut [Group],
        mate: &[Group],
        chance: f64,
        rng: &mut Random,
    ) -> bool {
        if !choose(&mut self.chosen, chance, rng) {
            return false;
        }
        self.damaged.fill(false);
        for (own, &other) in child.iter_mut().zip(mate) {
            if self.chosen[*own as usize] {
                *own = FREE;
            }
            if self.chosen[other as usize] {
                self.damaged[*own as usize] = true;
                *own = other;
            }
        }
        true
    }

    /// Empties each knapsack with this chance. Returns whether any was chosen.
    pub fn mutate(&mut self, genes: &mut [Group], chance: f64, rng: &mut Random) -> bool {
        let any = choose(&mut self.damaged, chance, rng);
        if any {
            self.empty_damaged(genes);
        }
        any
    }

    /// Empties every knapsack.
    pub fn clear(&mut self, genes: &mut [Group]) {
        self.damaged.fill(true);
        genes.fill(FREE);
    }

    pub fn empty_damaged(&self, genes: &mut [Group]) {
        genes.iter_mut().for_each(|gene| *gene *= Group::from(!self.damaged[*gene as usize]));
    }

    /// The items in no knapsack, in the order of the genes.
    pub fn free(&self, genes: &[Group]) -> Vec<Item> {
        // Writing every item and counting only the free ones avoids a branch that is hard to
        // predict.
        let (mut free, mut count) = (self.numbered.clone(), 0);
        for (&gene, &item) in genes.iter().zip(&self.numbered) {
            free[count] = item;
            count += usize::from(gene == FREE);
        }
        free.truncate(count);
        free
    }

    /// Packs the `free` items, in their order, each into the smallest knapsack that has room.
    pub fn first_fit(&self, genes: &mut [Group], free: &[Item]) {
        let mut rooms = self.capacities.clone();
        for (item, &gene) in self.items.iter().zip(&*genes) {
            rooms[gene as usize] -= item.weight;
        }
        let mut stock = Stock::new(free);
        for (group, &room) in rooms.iter().enumerate().skip(1) {
            if room >= stock.lightest() {
                stock.take_greedy(room).iter().for_each(|&at| genes[free[at].id] = group as Group);
            }
        }
    }

    pub fn profit(&self, genes: &[Group]) -> i64 {
        self.items
            .iter()
            .zip(genes)
            .map(|(item, &gene)| item.profit * i64::from(gene != FREE))
            .sum()
    }

    pub fn decode(&self, genes: &[Group]) -> Solution {
        let knapsack = |&gene: &Group| Some(self.knapsacks[(gene as usize).checked_sub(1)?]);
        to_solution(self.instance, &self.items, genes.iter().map(knapsack))
    }
}

/// Marks each knapsack's group with this chance, and returns whether any is marked.
fn choose(marks: &mut [bool], chance: f64, rng: &mut Random) -> bool {
    marks[FREE as usize] = false;
    marks[1..].fill_with(|| rng.random_bool(chance));
    marks.contains(&true)
}
