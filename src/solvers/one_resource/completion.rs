//! Bin completion (Fukunaga and Korf 2007) as a heuristic for packing a given set of items.
//!
//! It fills the knapsacks from the smallest, each in a few ways that waste little. Ways with few
//! items come first, as they leave the most choice for the other knapsacks.

use itertools::Itertools;

use crate::problem::{Instance, Solution};
use crate::solvers::engine::{Limit, Meter};
use crate::solvers::knapsack::{Item, completions};

/// How many ways to fill a knapsack are looked for, and how many of them are followed.
const WAYS_LISTED: usize = 16;
const WAYS_TRIED: usize = 4;

/// The packing with the most filled knapsacks that a search of so many `nodes` reaches.
pub(super) fn complete_bins(
    instance: &Instance,
    items: &[Item],
    nodes: usize,
    meter: &mut Meter,
) -> Result<Solution, Limit> {
    let knapsacks = instance.capacities().iter().copied().zip(0..).sorted_unstable().collect_vec();
    let weight: i64 = items.iter().map(|item| item.weight).sum();
    let slack = instance.capacities().iter().sum::<i64>() - weight;
    let assignment = vec![None; instance.item_count()];
    let mut search =
        Completion { deepest: (knapsacks.len(), assignment.clone()), assignment, nodes };
    search.fill(&knapsacks, items, slack, meter)?;
    Ok(Solution::new(search.deepest.1))
}

struct Completion {
    assignment: Vec<Option<usize>>,
    /// The fewest knapsacks that were left to fill, and the assignment then.
    deepest: (usize, Vec<Option<usize>>),
    nodes: usize,
}

impl Completion {
    /// Packs `items` into `knapsacks`, given as capacity and number, which have `slack` to spare.
    fn fill(
        &mut self,
        knapsacks: &[(i64, usize)],
        items: &[Item],
        slack: i64,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        if knapsacks.len() < self.deepest.0 {
            self.deepest = (knapsacks.len(), self.assignment.clone());
        }
        // The last knapsack holds the rest, since the others kept within the slack.
        let [(capacity, knapsack), _, ..] = *knapsacks else {
            self.nodes = 0;
            return Ok(());
        };
        let weights = items.iter().map(|item| item.weight).collect_vec();
        let allowance = slack.min(2 * slack / knapsacks.len() as i64);
        let (ways, effort) = completions(&weights, capacity - allowance..=capacity, WAYS_LISTED);
        meter.spend(4 * effort + 10 * items.len() + 1_000)?;
        for way in ways.iter().take(WAYS_TRIED) {
            if self.nodes == 0 {
                break;
            }
            self.nodes -= 1;
            way.iter().for_each(|&position| self.assignment[items[position].id] = Some(knapsack));
            let rest = items
                .iter()
                .filter(|item| self.assignment[item.id].is_none())
                .copied()
                .collect_vec();
            let waste = capacity - way.iter().map(|&position| weights[position]).sum::<i64>();
            self.fill(&knapsacks[1..], &rest, slack - waste, meter)?;
            way.iter().for_each(|&position| self.assignment[items[position].id] = None);
        }
        Ok(())
    }
}
