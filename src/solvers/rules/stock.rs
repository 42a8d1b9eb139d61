//! The knapsacks that are still free, of perhaps very many kinds.

use itertools::{Itertools, izip};

use super::groups::Group;
use super::kinds::Kind;
use crate::solvers::kd_tree::KdTree;

/// Among so few kinds, the first that holds a group is always quick to find.
const FEW_KINDS: usize = 512;

/// A search has spent its effort.
#[derive(Debug, PartialEq)]
pub(super) struct GaveUp;

pub(super) struct Stock {
    /// The capacities of one kind after another.
    capacities: Vec<i64>,
    width: usize,
    supplies: Vec<usize>,
    /// A point for each kind with a supply: its number, and its capacities negated. It is built
    /// when first needed.
    tree: Option<KdTree>,
    /// The kind at which the last scan ended.
    cursor: usize,
}

impl Stock {
    pub fn new(kinds: &[Kind], supplies: Vec<usize>) -> Self {
        let capacities = kinds.iter().flat_map(|kind| &kind.capacities).copied().collect();
        let width = kinds.first().map_or(1, |kind| kind.capacities.len());
        Self { capacities, width, supplies, tree: None, cursor: 0 }
    }

    /// The first kind with a free knapsack that holds the group, among the `allowed` ones if given.
    pub fn first_for(&mut self, group: &Group, allowed: Option<&[usize]>) -> Option<usize> {
        if let Some(allowed) = allowed {
            return allowed.iter().copied().find(|&kind| self.holds(kind, group));
        }
        // The first kind mostly does, and then the tree is not asked.
        if self.supplies.is_empty() || self.holds(0, group) {
            return (0..self.supplies.len()).next();
        }
        let number = |corner: &[f64]| {
            let mut limits = izip!(&group.weights, &corner[1..]);
            limits.all(|(&weight, negated)| weight as f64 <= -negated).then_some(corner[0])
        };
        let mut tree = self.tree.take().unwrap_or_else(|| self.new_tree());
        tree.rewind();
        let mut listed = std::iter::from_fn(|| tree.next(f64::INFINITY, number));
        let kind = listed.find(|&kind| self.holds(kind, group));
        self.tree = Some(tree);
        kind
    }

    /// Like [`first_for`](Self::first_for), in bounded time. Among many kinds it takes any from
    /// where the last call ended, and gives up after so many.
    pub fn any_for(
        &mut self,
        group: &Group,
        allowed: Option<&[usize]>,
        effort: usize,
    ) -> Result<Option<usize>, GaveUp> {
        let kinds = self.supplies.len();
        if allowed.is_some() || kinds <= FEW_KINDS {
            return Ok(self.first_for(group, allowed));
        }
        let mut scan = (self.cursor..kinds).chain(0..self.cursor).take(effort);
        let found = scan.find(|&kind| self.holds(kind, group));
        self.cursor = found.unwrap_or(self.cursor);
        if found.is_none() && effort < kinds { Err(GaveUp) } else { Ok(found) }
    }

    pub fn take(&mut self, kind: usize) {
        self.supplies[kind] -= 1;
        if let Some(tree) = self.tree.as_mut().filter(|_| self.supplies[kind] == 0) {
            tree.remove(kind);
        }
    }

    fn holds(&self, kind: usize, group: &Group) -> bool {
        self.supplies[kind] > 0 && group.fits(&self.capacities[kind * self.width..][..self.width])
    }

    fn new_tree(&self) -> KdTree {
        let points =
            self.capacities.chunks(self.width).enumerate().flat_map(|(kind, capacities)| {
                [kind as f64].into_iter().chain(capacities.iter().map(|&c| -c as f64))
            });
        let mut tree = KdTree::new(&points.collect_vec(), 1 + self.width);
        self.supplies.iter().positions(|&supply| supply == 0).for_each(|kind| tree.remove(kind));
        tree
    }
}
