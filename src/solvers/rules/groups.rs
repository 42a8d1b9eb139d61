//! Items that must stay together, as one.

use itertools::Itertools;

use crate::problem::Instance;

/// The items of overlapping `together` lists, or one item alone.
pub(in crate::solvers) struct Group {
    /// In order.
    pub items: Vec<usize>,
    /// One per resource, and then the number of items if a limit on that can bind.
    pub weights: Vec<i64>,
    pub profit: i64,
    pub required: bool,
    /// The `apart` lists that it is on, in order.
    pub lists: Vec<usize>,
    /// The number of the set of knapsacks that it is allowed in, or `None` for any.
    pub allowed: Option<usize>,
    /// Its weights as one number, for ordering.
    pub size: f64,
}

impl Group {
    /// The groups of an instance, none of them required or restricted yet. If it `counts`, their
    /// last weight is their number of items.
    pub fn all(instance: &Instance, counts: bool) -> Vec<Self> {
        let rules = instance.stated_rules();
        let mut members = vec![Vec::new(); instance.item_count()];
        let leaders = leaders(instance.item_count(), &rules.together);
        leaders.iter().enumerate().for_each(|(item, &leader)| members[leader].push(item));
        let mut lists = vec![Vec::new(); instance.item_count()];
        for (list, items) in rules.apart.iter().enumerate() {
            items.iter().for_each(|&item| lists[leaders[item]].push(list));
        }
        let group = |(items, lists): (Vec<usize>, Vec<usize>)| {
            let total = |amounts: &[i64]| items.iter().map(|&item| amounts[item]).sum();
            let count = counts.then_some(items.len() as i64);
            let weights = instance.resources().iter().map(|resource| total(resource.weights()));
            let (weights, profit) = (weights.chain(count).collect(), total(instance.profits()));
            Self { items, weights, profit, required: false, lists, allowed: None, size: 0.0 }
        };
        members.into_iter().zip(lists).filter(|(items, _)| !items.is_empty()).map(group).collect()
    }

    /// The first knapsack of each run that may take all its items, or `None` for any.
    pub fn allowed_knapsacks(&self, instance: &Instance) -> Option<Vec<usize>> {
        let rules = instance.stated_rules();
        let first = self.items.iter().find_map(|&item| rules.allowed.get(item)?.as_ref())?;
        let takes_all = |&knapsack: &usize| self.items.iter().all(|&i| rules.allows(i, knapsack));
        Some(first.iter().copied().filter(takes_all).collect())
    }

    /// Whether `allowed` or `apart` applies to it.
    pub fn is_ruled(&self) -> bool {
        self.allowed.is_some() || !self.lists.is_empty()
    }

    /// An `apart` list that two of its own items are on.
    pub fn contradicted_list(&self) -> Option<usize> {
        self.lists.iter().tuple_windows().find_map(|(a, b)| (a == b).then_some(*a))
    }

    /// Whether it fits in these rooms, one per weight.
    pub fn fits(&self, rooms: &[i64]) -> bool {
        self.weights.iter().zip(rooms).all(|(weight, room)| weight <= room)
    }

    /// Whether the two are on one `apart` list.
    pub fn conflicts_with(&self, other: &Self) -> bool {
        self.lists.iter().any(|list| other.lists.binary_search(list).is_ok())
    }
}

/// For each item, the first item of its group, by union-find.
fn leaders(items: usize, together: &[Vec<usize>]) -> Vec<usize> {
    fn find(parents: &mut [usize], mut item: usize) -> usize {
        while parents[item] != item {
            parents[item] = parents[parents[item]];
            item = parents[item];
        }
        item
    }
    let mut parents = (0..items).collect_vec();
    for (&a, &b) in together.iter().flat_map(|list| list.iter().tuple_windows()) {
        let (a, b) = (find(&mut parents, a), find(&mut parents, b));
        parents[a.max(b)] = a.min(b);
    }
    (0..items).map(|item| find(&mut parents, item)).collect()
}
