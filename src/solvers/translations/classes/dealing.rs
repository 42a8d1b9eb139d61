//! Scarce knapsacks, dealt out to the classes for the greatest profit.
//!
//! A packing that ignores the classes shows how much room each deserves. A hill climb then gives a
//! knapsack to another class or swaps two, and judges that by short solves of the two classes.

use itertools::Itertools;
use rand::RngExt;

use super::{Members, Part};
use crate::problem::{Instance, Random, Solution};
use crate::solvers::series::{Reply, Series};
use crate::solvers::{Budget, SolveError};

pub(super) struct Dealing {
    /// The items that each class's knapsacks must take or may take alone.
    items: Vec<Vec<usize>>,
    /// The items that any may take.
    optional: Vec<usize>,
    deal: Deal,
}

#[derive(Clone)]
struct Deal {
    /// Each knapsack's class, and each item's knapsack.
    owners: Vec<usize>,
    places: Vec<Option<usize>>,
    /// The profit in each class's knapsacks, or `None` if they lack a required item.
    profits: Vec<Option<i64>>,
}

impl Deal {
    fn merit(&self) -> (usize, i64) {
        (self.profits.iter().flatten().count(), self.profits.iter().flatten().sum())
    }
}

impl Dealing {
    /// Starts from a packing that ignores the classes.
    pub fn new(instance: &Instance, members: &Members, mixed: &Solution) -> Self {
        let owners = owners(instance, mixed);
        let mut items = members.of_classes.clone();
        for group in &members.required_free {
            items[mixed.assignment()[group[0]].map_or(0, |knapsack| owners[knapsack])]
                .extend(group);
        }
        let required = members.required_free.iter().flatten().sorted_unstable().collect_vec();
        let optional = members.free.iter().filter(|item| required.binary_search(item).is_err());
        let (places, profits) = (vec![None; instance.item_count()], vec![None; items.len()]);
        Self {
            items,
            optional: optional.copied().collect(),
            deal: Deal { owners, places, profits },
        }
    }

    /// Climbs for a round, and then offers the best deal, packed with the round's effort.
    pub fn run(&mut self, series: &mut Series, rng: &mut Random) -> Result<(), SolveError> {
        let (all, effort) = ((0..self.items.len()).collect_vec(), series.bounded_effort());
        let short = |series: &Series, _| series.budget(1, 1);
        if self.deal.merit().0 == 0 {
            self.deal = self.repacked(self.deal.clone(), &all, series, short)?;
            series.offer(Solution::new(self.deal.places.clone()));
        }
        let knapsacks = self.deal.owners.len();
        for _ in 0..effort {
            if series.is_over() || knapsacks == 0 {
                return Ok(());
            }
            let mut deal = self.deal.clone();
            let [one, other] = [(); 2].map(|()| rng.random_range(0..knapsacks));
            let giver = deal.owners[one];
            match rng.random_bool(0.5) {
                true => deal.owners.swap(one, other),
                false => deal.owners[one] = rng.random_range(0..all.len()),
            }
            let taker = deal.owners[one];
            if taker != giver {
                let deal = self.repacked(deal, &[taker, giver], series, short)?;
                if deal.merit() >= self.deal.merit() {
                    series.offer(Solution::new(deal.places.clone()));
                    self.deal = deal;
                }
            }
        }
        let long = |series: &Series, shares| series.budget(effort, shares);
        let deal = self.repacked(self.deal.clone(), &all, series, long)?;
        series.offer(Solution::new(deal.places));
        Ok(())
    }

    /// The deal with these classes packed anew, in turn. `budget` hears how many are still to come.
    fn repacked(
        &self,
        mut deal: Deal,
        classes: &[usize],
        series: &mut Series,
        budget: impl Fn(&Series, usize) -> Budget,
    ) -> Result<Deal, SolveError> {
        for place in &mut deal.places {
            place.take_if(|knapsack| classes.contains(&deal.owners[*knapsack]));
        }
        for (index, &class) in classes.iter().enumerate() {
            let unpacked = self.optional.iter().filter(|&&item| deal.places[item].is_none());
            let items = self.items[class].iter().chain(unpacked).copied().collect();
            let knapsacks = deal.owners.iter().positions(|&owner| owner == class).collect();
            let part = Part::new(series.instance, items, knapsacks);
            deal.profits[class] = None;
            let budget = budget(series, classes.len() - index);
            if let Reply::Packed(found) = series.ask(&part.instance, budget)? {
                part.place(&found.solution, &mut deal.places);
                deal.profits[class] = Some(found.solution.profit(&part.instance));
            }
        }
        Ok(deal)
    }
}

/// Gives each knapsack, the fullest first, to that class among its contents which is owed the most.
/// A class is owed the weight that it has in `mixed`, and before that a place for a required item.
fn owners(instance: &Instance, mixed: &Solution) -> Vec<usize> {
    let (classes, contents) = (instance.classes(), mixed.contents(instance));
    let mut owed = vec![(false, 0); classes.names.len()];
    for (item, _) in mixed.packed() {
        if let Some(class) = classes.of(item) {
            owed[class].0 |= instance.constraints().required.binary_search(&item).is_ok();
            owed[class].1 += instance.weights()[item];
        }
    }
    let load = |knapsack: usize| instance.usage(0, contents[knapsack].iter().copied());
    let mut owners = vec![0; contents.len()];
    for knapsack in (0..contents.len()).sorted_by_cached_key(|&knapsack| -load(knapsack)) {
        let present = contents[knapsack].iter().filter_map(|&item| classes.of(item));
        let neediest =
            present.max_by_key(|&class| owed[class]).or_else(|| owed.iter().position_max());
        let class = neediest.unwrap_or(0);
        owners[knapsack] = class;
        owed[class] = (false, owed[class].1 - load(knapsack));
    }
    owners
}
