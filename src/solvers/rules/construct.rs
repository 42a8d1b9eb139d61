//! Rules and objectives for a solver that only constructs packings, such as a policy.
//!
//! For the greatest profit, first fit places the required groups, and the solver fills the room
//! that is left. For the fewest or cheapest knapsacks, it fills those that the bound calls for,
//! with size as profit. Either way, first fit then places what the solver left out or put against a
//! rule.

use std::sync::Arc;

use itertools::Itertools;

use super::bin::Bin;
use super::bounds;
use super::first_fit::{complete, downsize};
use super::incumbent::Incumbent;
use super::model::RuleModel;
use super::plain_instance::{PlainInstance, place};
use super::portfolio::{conclude, improve, start};
use crate::problem::Instance;
use crate::solvers::engine::Stop;
use crate::solvers::{Context, Found, Progress, SolveError, Solver, StopFlag};

/// The iterations of the search for any packing at all, if the caller sets no time limit.
const RESCUE: u64 = 2_000;
/// The profit of the largest group, where size is the profit.
const LARGEST_PROFIT: f64 = 1e6;

/// Packs an instance that is not plain by `solver`'s packing of a plain one.
pub(crate) fn construct(
    solver: &dyn Solver,
    instance: &Instance,
    context: &Context,
) -> Result<Found, SolveError> {
    SolveError::refuse_extension(solver.name(), instance)?;
    let model = RuleModel::new(instance)?;
    let incumbent = Incumbent::unpacked(&model, context);
    incumbent.raise_bound(bounds::quick(&model, &context.budget)?);
    let (mut bins, profits) = if model.minimizes {
        (bins_worth(&model, incumbent.lower_bound()), sizes_as_profits(&model))
    } else {
        let mut bins = any_packing(&model, context)?;
        for bin in &mut bins {
            let required = bin.groups.iter().copied().filter(|&group| model.groups[group].required);
            *bin = Bin::with(&model, bin.kind, required);
        }
        bins.extend(Bin::spare(&model, &bins));
        (bins, model.groups_that_are(false).map(|g| (g, model.groups[g].profit)).collect())
    };

    let ask = |with_rules| {
        let plain = PlainInstance::new(&model, &bins, &profits, with_rules);
        let found = plain.ask(solver, &context.nested(context.budget.clone(), None))?;
        Ok((plain.placements(&found.solution), found))
    };
    let (placements, Found { iterations, note, .. }) = match ask(true) {
        Err(SolveError::Unsupported { .. }) => ask(false),
        answer => answer,
    }?;
    place(&model, &mut bins, &placements);
    let packed = |bins: &[Bin]| -> usize {
        bins.iter().flat_map(|bin| &bin.groups).map(|&g| model.groups[g].items.len()).sum()
    };
    let required = model.groups_that_are(true).filter(|_| !model.minimizes);
    let own = packed(&bins) - required.map(|g| model.groups[g].items.len()).sum::<usize>();
    complete(&model, &mut bins, &context.budget);
    downsize(&model, &mut bins, &context.budget);
    incumbent.offer_bins(&model, &bins);

    let (name, others) = (solver.name(), packed(&bins) - own);
    let help = if incumbent.solution().is_none() {
        incumbent.offer_bins(&model, &any_packing(&model, context)?);
        Some(format!("`{name}` could not place every item, so this packing is a search's"))
    } else {
        (others > 0)
            .then(|| format!("`{name}` placed {own} items, and first fit or a search {others}"))
    };
    let found = conclude(&model, &incumbent, &Stop::Iterations, &context.budget)?;
    let upper_bound = found.upper_bound.map(|b| b.min(crate::solvers::bounds::quick(instance)));
    let note = note.into_iter().chain(help).reduce(|a, b| format!("{a}; {b}"));
    Ok(Found { upper_bound, iterations, note, ..found })
}

/// The first packing that the searches find.
fn any_packing(model: &RuleModel, context: &Context) -> Result<Vec<Bin>, SolveError> {
    let found = StopFlag::default();
    let iterations = if context.budget.remaining().is_some() { u64::MAX } else { RESCUE };
    let budget = context.budget.or_until(&found).with_iterations(iterations);
    let minimizes = model.minimizes;
    let observer = move |progress: Progress| {
        if !minimizes || progress.minimized.is_some() {
            found.raise();
        }
    };
    let context = context.nested(budget, Some(Arc::new(observer)));
    let incumbent = Incumbent::unpacked(model, &context);
    start(model, &incumbent, &context)?;
    let (stop, _) = improve(model, &incumbent, Vec::new(), &context);
    conclude(model, &incumbent, &stop, &context.budget)?;
    Ok(incumbent.solution().unwrap_or_default().to_vec())
}

/// The knapsacks of the best value that together cost at least `bound`.
fn bins_worth(model: &RuleModel, bound: i64) -> Vec<Bin> {
    let mut cost = 0;
    let wanted = |bin: &Bin| {
        cost += model.kinds[bin.kind].cost;
        cost < bound
    };
    Bin::spare(model, &[]).take_while_inclusive(wanted).collect()
}

fn sizes_as_profits(model: &RuleModel) -> Vec<(usize, i64)> {
    let sizes = model.groups.iter().map(|group| group.size);
    let largest = sizes.clone().fold(f64::MIN_POSITIVE, f64::max);
    sizes.map(|size| 1 + (size / largest * LARGEST_PROFIT) as i64).enumerate().collect()
}
