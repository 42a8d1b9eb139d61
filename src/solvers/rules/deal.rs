//! Deals groups out so that all bins fill evenly, where first fit fills one after another.
//!
//! The largest group comes first, and each takes the emptiest of a few random bins.

use itertools::{Itertools, izip};
use rand::seq::IndexedRandom;

use super::bin::{Bin, places_by_kind};
use super::model::RuleModel;
use crate::problem::Random;

/// The bins that a group chooses from.
pub(super) const DRAWS: usize = 12;

/// Adds each required group to a bin of one of its `kinds`, or of any kind if it has none. Bins
/// may end up overloaded. Returns the groups for which it drew no bin that admits them.
pub(super) fn deal<'k>(
    model: &RuleModel,
    bins: &mut [Bin],
    kinds: impl Fn(usize) -> Option<&'k [usize]>,
    rng: &mut Random,
) -> Vec<usize> {
    let (all, by_kind) = ((0..bins.len()).collect_vec(), places_by_kind(model, bins));
    let size = |&group: &usize| model.groups[group].size.to_bits();
    let (mut loose, mut drawn) = (Vec::new(), Vec::<usize>::new());
    for number in model.groups_that_are(true).sorted_by_cached_key(size).rev() {
        let group = &model.groups[number];
        // Where a group's kinds have few bins in all, it looks at each once.
        let own = kinds(number).filter(|kinds| kinds.len() <= DRAWS);
        drawn.clear();
        drawn.extend(own.into_iter().flatten().flat_map(|&kind| &by_kind[kind]).take(DRAWS + 1));
        if own.is_none() || drawn.len() > DRAWS {
            let draw = |_| {
                let places = match kinds(number) {
                    Some(kinds) => &by_kind[*kinds.choose(rng)?],
                    None => &all,
                };
                places.choose(rng)
            };
            drawn.clear();
            drawn.extend((0..DRAWS).filter_map(draw));
        }
        // The rise of a convex function of the loads favours empty bins, and even loads.
        let harm = |&place: &usize| {
            let (bin, mut rise) = (&bins[place], 0.0);
            let capacities = &model.kinds[bin.kind].capacities;
            for (&capacity, &room, &weight) in izip!(capacities, &bin.rooms, &group.weights) {
                let share = |load: i64| (load as f64 / capacity.max(1) as f64).powi(4);
                rise += share(capacity - room + weight) - share(capacity - room);
            }
            (bin.clashes(group, None).count(), !group.fits(&bin.rooms), f64::to_bits(rise))
        };
        match drawn
            .iter()
            .copied()
            .filter(|&place| model.admits(bins[place].kind, group))
            .min_by_key(harm)
        {
            Some(place) => bins[place].add(model, number),
            None => loose.push(number),
        }
    }
    loose
}

/// Feasible bins with most required groups, spread over all knapsacks.
pub(super) fn spread(model: &RuleModel, rng: &mut Random) -> Vec<Bin> {
    let mut bins = Bin::spare(model, &[]).collect_vec();
    deal(model, &mut bins, |group| model.allowed_kinds(&model.groups[group]), rng);
    bins.iter_mut().for_each(|bin| bin.shed(model));
    bins
}
