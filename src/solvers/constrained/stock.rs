//! The knapsacks that are still free, of perhaps very many kinds.

use itertools::{Itertools, izip};

use super::groups::Group;
use super::model::Kind;
use crate::solvers::kd_tree::KdTree;

pub(super) struct Stock<'a> {
    kinds: &'a [Kind],
    supplies: Vec<usize>,
    /// A point for each kind with a supply: its number, and its capacities negated.
    tree: KdTree,
}

impl<'a> Stock<'a> {
    pub fn new(kinds: &'a [Kind], supplies: Vec<usize>) -> Self {
        let coordinates = kinds.iter().enumerate().flat_map(|(number, kind)| {
            [number as f64].into_iter().chain(kind.capacities.iter().map(|&c| -c as f64))
        });
        let width = 1 + kinds.first().map_or(0, |kind| kind.capacities.len());
        let mut tree = KdTree::new(&coordinates.collect_vec(), width);
        supplies.iter().positions(|&supply| supply == 0).for_each(|kind| tree.remove(kind));
        Self { kinds, supplies, tree }
    }

    /// The first kind with a free knapsack that holds the group, among the `allowed` ones if given.
    pub fn first_for(&mut self, group: &Group, allowed: Option<&[usize]>) -> Option<usize> {
        let Self { kinds, supplies, tree } = self;
        let holds = |&kind: &usize| supplies[kind] > 0 && group.fits(&kinds[kind].capacities);
        if let Some(allowed) = allowed {
            return allowed.iter().copied().find(holds);
        }
        let number = |corner: &[f64]| {
            let mut limits = izip!(&group.weights, &corner[1..]);
            limits.all(|(&weight, negated)| weight as f64 <= -negated).then_some(corner[0])
        };
        tree.rewind();
        // The first kind mostly does, and then the tree is not asked.
        let listed = std::iter::from_fn(|| tree.next(f64::INFINITY, number));
        (0..kinds.len()).take(1).chain(listed).find(holds)
    }

    pub fn take(&mut self, kind: usize) {
        self.supplies[kind] -= 1;
        if self.supplies[kind] == 0 {
            self.tree.remove(kind);
        }
    }
}
