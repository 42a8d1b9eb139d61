//! Classes that must not share a knapsack.
//!
//! Each round asks about these instances, none of which has classes:
//!
//! | Step | Gives |
//! | --- | --- |
//! | Each class [alone](separate), with all knapsacks | A bound, and a packing. With enough knapsacks and a class for each item, that is all there is to do |
//! | All items, as if they had no class | A bound |
//! | For profit, each class in the knapsacks that are [dealt](dealing) to it | A packing |
//! | All items, with each pair of two classes kept `apart`, if those are few | The optimum |

mod dealing;
mod members;
mod part;
mod separate;

use itertools::Itertools;

use self::dealing::Dealing;
use self::members::Members;
use self::part::Part;
use self::separate::Separate;
use crate::problem::{Constraints, Instance, Solution, random};
use crate::solvers::series::{Reply, Series};
use crate::solvers::{Context, Found, SolveError, Solver, rules};

/// The most pairs that become `apart` lists. With more, the searches are too slow to be of use.
const MOST_PAIRS: usize = 5_000;
/// Each round has this many times the effort of the one before.
const GROWTH: u64 = 4;

pub(super) fn search(
    solver: &dyn Solver,
    instance: &Instance,
    context: &Context,
) -> Result<Found, SolveError> {
    let members = Members::new(instance)?;
    let mut series = Series::new(solver, instance, context);
    let mut separate = Separate::new(instance, &members);
    let (mut dealing, mut rng) = (None, random(context.seed, 0));
    loop {
        let are_independent =
            series.credit("classes alone", |series| separate.run(series, &mut rng))?;
        let is_wanted = |series: &Series| series.best().is_none() || !series.is_over();
        if !are_independent && is_wanted(&series) {
            let effort = series.bounded_effort();
            let rules = instance.constraints().clone();
            let mixed = series.credit("classes mixed", |series| relax(series, rules, effort))?;
            if let Some(mixed) = mixed.filter(|_| !instance.objective().minimizes()) {
                let dealing =
                    dealing.get_or_insert_with(|| Dealing::new(instance, &members, &mixed));
                series.credit("dealing", |series| dealing.run(series, &mut rng))?;
            }
            if let Some(pairs) = pairs_apart(instance).filter(|_| is_wanted(&series)) {
                let effort = series.effort();
                series.credit("pairs apart", |series| relax(series, pairs, effort))?;
            }
        }
        if !series.next_round(if are_independent { u64::MAX } else { GROWTH }) {
            return series.conclude();
        }
    }
}

/// Solves the instance with rules in place of its classes that forbid no more than those do.
fn relax(
    series: &mut Series,
    rules: Constraints,
    effort: u64,
) -> Result<Option<Solution>, SolveError> {
    let relaxed = without_classes(series.instance, rules);
    match series.ask(&relaxed, series.budget(effort, 1))? {
        Reply::Packed(found) => {
            series.tighten(Series::bound_of(&relaxed, &found));
            series.offer(found.solution.clone());
            Ok(Some(found.solution))
        }
        Reply::Impossible(cause) if relaxed.constraints() == series.instance.constraints() => {
            Err(SolveError::Impossible { cause })
        }
        Reply::Impossible(_) => Err(SolveError::Impossible {
            cause: "every way to pack the items that must be packed mixes classes".into(),
        }),
        Reply::Unknown => Ok(None),
    }
}

fn without_classes(instance: &Instance, rules: Constraints) -> Instance {
    let classless = instance.clone().with_classes::<&str>(&[]);
    classless.and_then(|one| one.with_constraints(rules)).expect("the rules name its own items")
}

/// The instance's rules and an `apart` list for each two items of different classes, if few.
fn pairs_apart(instance: &Instance) -> Option<Constraints> {
    let classed = (0..instance.item_count()).filter_map(|i| Some((instance.classes().of(i)?, i)));
    let by_class = classed.sorted_unstable().collect_vec();
    let pairs = by_class.iter().flat_map(|&(class, item)| {
        let later = &by_class[by_class.partition_point(|other| other.0 <= class)..];
        later.iter().map(move |other| vec![item, other.1])
    });
    let pairs = pairs.take(MOST_PAIRS + 1).collect_vec();
    (pairs.len() <= MOST_PAIRS).then(|| {
        let mut rules = instance.constraints().clone();
        rules.apart.extend(pairs);
        rules
    })
}

/// [Tidies](rules::tidy) a packing for profit, class by class, each within its own knapsacks.
pub(in crate::solvers) fn tidy(
    instance: &Instance,
    packing: Solution,
    context: &Context,
) -> Solution {
    let Ok(members) = Members::new(instance) else { return packing };
    let mut places = packing.assignment().to_vec();
    let contents = packing.contents(instance);
    let owner = |knapsack: usize| contents[knapsack].iter().find_map(|&i| instance.classes().of(i));
    let mut owned = packing.used_knapsacks().into_iter().into_group_map_by(|&k| owner(k));
    for (class, own) in members.of_classes.iter().enumerate() {
        let knapsacks = owned.remove(&Some(class)).unwrap_or_default();
        let left_out = own.iter().chain(&members.free).filter(|&&item| places[item].is_none());
        let items = knapsacks.iter().flat_map(|&knapsack| &contents[knapsack]).chain(left_out);
        let part = Part::new(instance, items.copied().collect(), knapsacks);
        part.place(&rules::tidy(&part.instance, part.view(&places), context), &mut places);
    }
    Solution::new(places)
}
