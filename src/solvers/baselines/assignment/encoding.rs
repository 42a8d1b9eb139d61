//! Assignment vectors and their repair: section 2.3 and Algorithm 2 of Rizqa et al. (2025).

use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::problem::{Instance, Random, Solution};

/// An item's place: [`OUT`], or its knapsack counted from 1.
pub(super) type Place = u32;

/// The place of an item that is left out.
pub(super) const OUT: Place = 0;

/// Which items the repair drops first from an overloaded knapsack. The paper gives both rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Repair {
    /// Those with the least profit, as in its Algorithm 2.
    #[default]
    LeastProfit,
    /// Those with the least profit per share of all the capacities, as in its prose.
    LeastEfficiency,
}

impl Repair {
    /// The items, those to keep first.
    fn order(self, instance: &Instance) -> Vec<usize> {
        let mut costs = vec![f64::MIN_POSITIVE; instance.item_count()];
        for resource in instance.resources() {
            let total = resource.capacities().iter().sum::<i64>().max(1) as f64;
            costs.iter_mut().zip(resource.weights()).for_each(|(c, &w)| *c += w as f64 / total);
        }
        let worth = |item: usize| match self {
            Self::LeastProfit => instance.profits()[item] as f64,
            Self::LeastEfficiency => instance.profits()[item] as f64 / costs[item],
        };
        // The bits of floats that are not negative sort as they do.
        let mut items: Vec<usize> = (0..costs.len()).collect();
        items.sort_by_cached_key(|&item| !worth(item).to_bits());
        items
    }
}

/// An instance laid out for assignment vectors. They list the items by falling worth to the repair.
pub(super) struct Encoding {
    items: Vec<usize>,
    profits: Vec<i64>,
    resources: usize,
    /// A row of resources per item.
    weights: Vec<i64>,
    /// A row of resources per place. That of [`OUT`] is negative, so that nothing fits there.
    capacities: Vec<i64>,
    /// What is left of the capacities.
    rooms: Vec<i64>,
}

impl Encoding {
    pub fn new(instance: &Instance, repair: Repair) -> Self {
        let resources = instance.resources();
        let items = repair.order(instance);
        let weights = items.iter().flat_map(|&i| resources.iter().map(move |r| r.weights()[i]));
        let mut capacities = vec![-1; resources.len()];
        for knapsack in 0..instance.knapsack_count() {
            capacities.extend(resources.iter().map(|resource| resource.capacities()[knapsack]));
        }
        Self {
            profits: items.iter().map(|&item| instance.profits()[item]).collect(),
            resources: resources.len(),
            weights: weights.collect(),
            rooms: capacities.clone(),
            capacities,
            items,
        }
    }

    /// The length of a vector.
    pub fn len(&self) -> usize {
        self.items.len()
    }

    /// The place of the last knapsack.
    pub fn last_place(&self) -> Place {
        (self.capacities.len() / self.resources - 1) as Place
    }

    pub fn profit(&self, item: usize) -> i64 {
        self.profits[item]
    }

    /// Draws every place uniformly, repairs the vector and returns its profit.
    pub fn draw(&mut self, places: &mut [Place], rng: &mut Random) -> i64 {
        let last = self.last_place();
        places.fill_with(|| rng.random_range(OUT..=last));
        self.repair(places)
    }

    /// Drops the items of least worth from each overloaded knapsack, and returns the profit left.
    pub fn repair(&mut self, places: &mut [Place]) -> i64 {
        self.empty();
        // Constant row lengths let the compiler unroll the usual cases.
        match self.resources {
            1 => self.keep_what_fits(places, 1),
            2 => self.keep_what_fits(places, 2),
            resources => self.keep_what_fits(places, resources),
        }
    }

    /// An item survives the repair exactly if it fits together with all the items of more worth
    /// of its knapsack, so one pass decides.
    #[inline(always)]
    fn keep_what_fits(&mut self, places: &mut [Place], resources: usize) -> i64 {
        let mut total = 0;
        let items = self.weights.chunks_exact(resources).zip(&self.profits);
        for (place, (weights, profit)) in places.iter_mut().zip(items) {
            let rooms = &mut self.rooms[*place as usize * resources..][..resources];
            let mut fits = true;
            for (room, weight) in rooms.iter_mut().zip(weights) {
                *room -= weight;
                fits &= *room >= 0;
            }
            *place *= Place::from(fits);
            total += profit * i64::from(fits);
        }
        total
    }

    /// Empties the knapsacks, to build a packing with [`Self::put`].
    pub fn empty(&mut self) {
        self.rooms.copy_from_slice(&self.capacities);
    }

    pub fn fits(&self, item: usize, place: Place) -> bool {
        let rooms = &self.rooms[place as usize * self.resources..];
        let weights = &self.weights[item * self.resources..][..self.resources];
        weights.iter().zip(rooms).all(|(weight, room)| weight <= room)
    }

    pub fn put(&mut self, item: usize, place: Place) {
        self.change_room(item, place, -1);
    }

    pub fn take(&mut self, item: usize, place: Place) {
        self.change_room(item, place, 1);
    }

    pub fn is_overloaded(&self, place: Place) -> bool {
        self.rooms[place as usize * self.resources..][..self.resources].iter().any(|&room| room < 0)
    }

    fn change_room(&mut self, item: usize, place: Place, sign: i64) {
        let rooms = &mut self.rooms[place as usize * self.resources..];
        let weights = &self.weights[item * self.resources..][..self.resources];
        rooms.iter_mut().zip(weights).for_each(|(room, weight)| *room += sign * weight);
    }

    /// The packing in the instance's own order.
    pub fn decode(&self, places: &[Place]) -> Solution {
        let mut assignment = vec![None; self.len()];
        for (&item, &place) in self.items.iter().zip(places) {
            assignment[item] = (place as usize).checked_sub(1);
        }
        Solution::new(assignment)
    }
}
