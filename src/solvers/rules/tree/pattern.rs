//! Interchangeable groups, and the ways to fill a knapsack with them.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::solvers::rules::groups::Group;
use crate::solvers::rules::model::RuleModel;

/// Groups that differ in nothing.
pub(super) struct Class<'a> {
    pub example: &'a Group,
    pub groups: Vec<usize>,
}

impl<'a> Class<'a> {
    /// The classes of a model by falling size, unless there are more than `most`.
    pub fn all(model: &'a RuleModel, most: usize) -> Option<Vec<Self>> {
        let mut alike: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        for (number, group) in model.groups.iter().enumerate() {
            let profit = (!group.required).then_some(group.profit);
            alike
                .entry((&group.weights, profit, group.allowed, &group.lists))
                .or_default()
                .push(number);
            if alike.len() > most {
                return None;
            }
        }
        let classes =
            alike.into_values().map(|groups| Self { example: &model.groups[groups[0]], groups });
        let order = |a: &Self, b: &Self| {
            b.example.size.total_cmp(&a.example.size).then(a.groups[0].cmp(&b.groups[0]))
        };
        Some(classes.sorted_by(order).collect())
    }

    /// How many of its groups may share these rooms, up to `most`.
    pub fn copies_within(&self, rooms: &[i64], most: usize) -> usize {
        let most = if self.example.lists.is_empty() { most } else { most.min(1) };
        if most <= 1 {
            return most.min(self.example.fits(rooms).into());
        }
        let fitting =
            rooms.iter().zip(&self.example.weights).filter_map(|(r, &w)| r.checked_div(w));
        fitting.fold(most, |most, copies| most.min(copies as usize))
    }

    /// Takes so many of its groups' weights from the rooms, or gives them back.
    pub fn occupy(&self, rooms: &mut [i64], copies: i64) {
        rooms.iter_mut().zip(&self.example.weights).for_each(|(room, w)| *room -= copies * w);
    }
}

/// The contents of one knapsack.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Pattern {
    pub kind: usize,
    /// `(class, copies)`, by class.
    pub counts: Vec<(usize, usize)>,
}

impl Pattern {
    pub fn copies_of(&self, class: usize) -> usize {
        self.counts.binary_search_by_key(&class, |entry| entry.0).map_or(0, |at| self.counts[at].1)
    }

    /// Whether it has all of these `(class, copies)`.
    pub fn contains(&self, counts: &[(usize, usize)]) -> bool {
        counts.iter().all(|&(class, copies)| copies <= self.copies_of(class))
    }

    /// The same with whatever else of the demands fits, the largest first.
    pub fn filled(&self, model: &RuleModel, classes: &[Class], demands: &[usize]) -> Self {
        let mut rooms = model.kinds[self.kind].capacities.clone();
        let mut counts = self.counts.clone();
        counts.iter().for_each(|&(class, copies)| classes[class].occupy(&mut rooms, copies as i64));
        for (number, class) in classes.iter().enumerate() {
            let copies = class.copies_within(&rooms, demands[number] - self.copies_of(number));
            if copies > 0
                && model.allows(self.kind, class.example)
                && !counts
                    .iter()
                    .any(|entry| classes[entry.0].example.conflicts_with(class.example))
            {
                class.occupy(&mut rooms, copies as i64);
                counts.push((number, copies));
            }
        }
        let merged = counts
            .into_iter()
            .sorted_unstable()
            .coalesce(|a, b| if a.0 == b.0 { Ok((a.0, a.1 + b.1)) } else { Err((a, b)) });
        Self { kind: self.kind, counts: merged.collect() }
    }
}
