//! Random moves for annealing, drawn so that they tend to leave the bins full.
//!
//! Up to two groups leave a bin and up to two enter, the last with about the size of the room.
//! Those that leave go where an entering one came from, if they may. If not, that bin is refilled
//! from outside. Only `allowed` and `required` are kept here.

use itertools::{Itertools, izip};
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::bin::Bin;
use super::model::RuleModel;
use crate::problem::Random;

/// How many groups leave and enter.
const SHAPES: [(usize, usize); 8] =
    [(1, 1), (1, 1), (1, 1), (2, 1), (1, 2), (2, 2), (0, 1), (1, 0)];

/// A group and its new bin, or `None` for outside.
pub(super) type Shift = (usize, Option<usize>);

pub(super) struct Moves<'a> {
    model: &'a RuleModel<'a>,
    /// Each resource's share of its total per unit, and each group's mean share.
    units: Vec<f64>,
    sizes: Vec<f64>,
    /// By size: the groups that are allowed anywhere, and for each kind the others that it allows.
    unrestricted: Vec<(f64, usize)>,
    restricted: Vec<Vec<(f64, usize)>>,
    leaving: Vec<usize>,
}

impl<'a> Moves<'a> {
    pub fn new(model: &'a RuleModel) -> Self {
        let totals = &model.totals[..model.instance.resources().len()];
        let units = totals.iter().map(|&total| 1.0 / total.max(1) as f64).collect_vec();
        let size =
            |weights: &[i64]| izip!(weights, &units).map(|(&w, unit)| w as f64 * unit).sum::<f64>();
        let sizes =
            model.groups.iter().map(|g| size(&g.weights) / units.len() as f64).collect_vec();
        let (mut unrestricted, mut restricted) = (Vec::new(), vec![Vec::new(); model.kinds.len()]);
        for entry in sizes.iter().copied().zip(0_usize..).sorted_by(|a, b| a.0.total_cmp(&b.0)) {
            match model.groups[entry.1].allowed {
                Some(set) => {
                    model.allowed_sets[set].iter().for_each(|&k| restricted[k].push(entry))
                }
                None => unrestricted.push(entry),
            }
        }
        Self { model, units, sizes, unrestricted, restricted, leaving: Vec::new() }
    }

    /// Writes a move to `shifts`, or gives `None` if the draw came to nothing.
    pub fn draw(
        &mut self,
        bins: &[Bin],
        places: &[Option<usize>],
        shifts: &mut Vec<Shift>,
        rng: &mut Random,
    ) -> Option<()> {
        let (model, place) = (self.model, rng.random_range(0..bins.len()));
        let (bin, &(leaving, entering)) = (&bins[place], SHAPES.choose(rng)?);
        shifts.clear();
        self.leaving.clear();
        self.leaving.extend((0..leaving).filter_map(|_| bin.groups.choose(rng)).dedup());
        let mut room = self.room(bin) + self.leaving.iter().map(|&g| self.sizes[g]).sum::<f64>();
        let mut donor = None;
        for left in (0..entering).rev() {
            let size = (left == 0 && !rng.random_ratio(1, 8)).then_some(room);
            let group = self.candidate(bin.kind, size, rng)?;
            if places[group] == Some(place) || shifts.iter().any(|shift| shift.0 == group) {
                return None;
            }
            shifts.push((group, Some(place)));
            room -= self.sizes[group];
            donor = places[group].map(|donor| (donor, self.sizes[group])).or(donor);
        }
        // A group that enters alone may push out one that it must be apart from instead.
        if let [(group, _)] = shifts[..]
            && let group = &model.groups[group]
            && bin.clashes(group, None).next().is_some()
        {
            let rival =
                bin.groups.iter().find(|&&other| group.conflicts_with(&model.groups[other]))?;
            self.leaving.pop();
            self.leaving.retain(|other| other != rival);
            self.leaving.push(*rival);
        }
        for &number in &self.leaving {
            let group = &model.groups[number];
            let may_enter =
                |&other: &usize| other != place && model.allows(bins[other].kind, group);
            let wanders = group.required || rng.random_ratio(1, 8);
            let to = donor
                .map(|donor| donor.0)
                .filter(may_enter)
                .or_else(|| wanders.then(|| rng.random_range(0..bins.len())).filter(may_enter));
            if to.is_none() && group.required {
                return None;
            }
            shifts.push((number, to));
        }
        if let Some((donor, freed)) = donor
            && shifts.iter().all(|shift| shift.1 != Some(donor))
            && let Some(group) =
                self.candidate(bins[donor].kind, Some(self.room(&bins[donor]) + freed), rng)
            && places[group].is_none()
            && shifts.iter().all(|shift| shift.0 != group)
        {
            shifts.push((group, Some(donor)));
        }
        Some(())
    }

    /// The room in a bin's fullest resource, as a size.
    fn room(&self, bin: &Bin) -> f64 {
        izip!(&bin.rooms, &self.units).map(|(&room, unit)| room as f64 * unit).fold(1.0, f64::min)
    }

    /// A random group that a kind allows, of about this size if one is given.
    fn candidate(&self, kind: usize, size: Option<f64>, rng: &mut Random) -> Option<usize> {
        let (all, own) = (&self.unrestricted, &self.restricted[kind]);
        let drawn = rng.random_range(0..(all.len() + own.len()).max(1));
        let (list, drawn) = if drawn < all.len() { (all, drawn) } else { (own, drawn - all.len()) };
        let rank = size.map_or(drawn, |size| {
            let spread: usize = 1 << rng.random_range(0..list.len().max(4).ilog2() - 1);
            let rank =
                list.partition_point(|entry| entry.0 <= size) + rng.random_range(0..2 * spread);
            rank.wrapping_sub(spread)
        });
        list.get(rank).map(|entry| entry.1)
    }
}
