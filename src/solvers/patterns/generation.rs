//! The pricing half of column generation: new patterns for the master problem.

use std::sync::Arc;

use itertools::Itertools;
use rand::seq::SliceRandom;

use super::bound::Duals;
use super::domain::Domain;
use super::master::Master;
use super::model::Pattern;
use super::pricing::{NO_PATTERN, Query};
use super::workspace::Workspace;
use crate::solvers::engine::{Limit, Meter};

/// The slots that pricing first tries for one knapsack.
pub(super) const FIRST_EFFORT: usize = 20_000;

/// What a round of pricing came to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pricing {
    AddedPatterns,
    /// It found no pattern, but gave up before the end.
    OutOfEffort,
    NoneLeft,
}

/// Adds patterns that beat the prices of their kinds, and corrects those prices to bounds.
pub(super) fn add_patterns(
    master: &mut Master,
    domain: &Domain,
    duals: &mut Duals,
    effort: usize,
    space: &mut Workspace,
    meter: &mut Meter,
) -> Result<Pricing, Limit> {
    let Workspace { model, pricer, rng, .. } = space;
    pricer.load(model, domain, &duals.classes, meter)?;
    let mut kinds = domain.open.iter().positions(|&open| open > 0).collect_vec();
    kinds.shuffle(rng);
    let mut unclaimed = (0..model.classes.len()).map(|class| domain.available(class)).collect_vec();
    let mut pricing = Pricing::NoneLeft;
    for kind in kinds {
        let floor = duals.kinds[kind] + master.least_gain(model);
        let query = Query { kind, floor, supply: &domain.most, effort };
        let priced = pricer.best(model, domain, query, meter)?;
        duals.kinds[kind] = priced.bound;
        if !priced.complete && pricing == Pricing::NoneLeft {
            pricing = Pricing::OutOfEffort;
        }
        let Some(mut pattern) = priced.pattern else { continue };
        // The best patterns all want the same few items. Disjoint ones help the program more.
        if pattern.counts().any(|(class, count)| count > unclaimed[class]) {
            let query = Query { supply: &unclaimed, effort: 4 * unclaimed.len(), ..query };
            pattern = pricer.best(model, domain, query, meter)?.pattern.unwrap_or(pattern);
        }
        pattern.classes.iter().for_each(|&k| unclaimed[k] = unclaimed[k].saturating_sub(1));
        master.add(Arc::new(pattern), domain, rng);
        pricing = Pricing::AddedPatterns;
    }
    Ok(pricing)
}

/// Sets the price of each kind to a bound, and returns the dearest patterns that it saw; `None` if
/// some open knapsack can take no pattern.
pub(super) fn price_kinds(
    domain: &Domain,
    duals: &mut Duals,
    space: &mut Workspace,
    meter: &mut Meter,
) -> Result<Option<Vec<Arc<Pattern>>>, Limit> {
    space.pricer.load(&space.model, domain, &duals.classes, meter)?;
    let mut patterns = Vec::new();
    for kind in domain.open.iter().positions(|&open| open > 0) {
        let query = Query { kind, floor: NO_PATTERN, supply: &domain.most, effort: FIRST_EFFORT };
        let priced = space.pricer.best(&space.model, domain, query, meter)?;
        if priced.bound <= NO_PATTERN {
            return Ok(None);
        }
        duals.kinds[kind] = priced.bound;
        patterns.extend(priced.pattern.map(Arc::new));
    }
    Ok(Some(patterns))
}

/// Any pattern that an open knapsack may take. Without one, the domain holds no further packing.
pub(super) fn any_pattern(
    domain: &Domain,
    duals: &Duals,
    space: &mut Workspace,
    meter: &mut Meter,
) -> Result<Option<Arc<Pattern>>, Limit> {
    let Some(kind) = domain.open.iter().rposition(|&open| open > 0) else {
        return Ok(None);
    };
    space.pricer.load(&space.model, domain, &duals.classes, meter)?;
    let mut query = Query { kind, floor: NO_PATTERN, supply: &domain.most, effort: FIRST_EFFORT };
    loop {
        let priced = space.pricer.best(&space.model, domain, query, meter)?;
        if priced.pattern.is_some() || priced.complete {
            return Ok(priced.pattern.map(Arc::new));
        }
        query.effort = query.effort.saturating_mul(4);
    }
}
