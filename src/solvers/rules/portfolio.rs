//! The course of a solve: quick bounds, first fit, and then the searches in turn.

use std::sync::OnceLock;

use itertools::{Itertools, chain};

use super::anneal::Annealing;
use super::bin::{bins, places, solution};
use super::closing::Closing;
use super::completion::Completion;
use super::deal::spread;
use super::emptying::Emptying;
use super::filling::Filling;
use super::first_fit::{first_fit, most_restricted_first};
use super::fleet::Fleet;
use super::groups::Group;
use super::incumbent::{Incumbent, Task};
use super::model::RuleModel;
use super::rounding::Rounding;
use super::sampled_fit::SampledFit;
use super::shrinking::Shrinking;
use super::translation::Translation;
use super::tree::Tree;
use super::{bounds, causes};
use crate::problem::limits::MAX_KNAPSACKS;
use crate::problem::{Instance, Random, random};
use crate::solvers::engine::{ITERATION, Limit, Meter, Stop, schedule};
use crate::solvers::{Budget, Context, Found, SolveError, Solver};

/// With more groups than this in a knapsack, the pattern program converges slowly.
const LONG_PATTERN: usize = 8;
/// Up to this many groups, the tree is likely to end in a proof.
const SMALL_JOB: usize = 60;
/// The other searches get a start on rounding, as they may leave it nothing to do.
const ROUNDING_DELAY: f64 = 1e7;
/// Where kinds differ, long passes wait for the first trial of a fleet, which takes about this for
/// each group.
const FLEET_LEAD: f64 = 2_500.0;
/// Likewise filling waits for the tree, which settles millions of groups in a few classes sooner.
const TREE_LEAD: f64 = 20.0;
/// The part of the time that the quick bounds may take, so that first fit has the rest.
const BOUNDS_TIME: f64 = 0.2;

/// How a thread's work is divided.
struct Shares {
    /// These make a few long passes and then end. The more a pass gains on a large job, the sooner
    /// it comes.
    rounding: f64,
    emptying: f64,
    closing: f64,
    sampled_fit: f64,
    filling: f64,
    /// It either finds a packing without waste early, or hardly ever.
    completion: f64,
    /// The main source of packings where kinds differ. Shrinking then only polishes them.
    fleet: f64,
    /// On a small job it is done at once, and the proof needs the time.
    small_fleet: f64,
    shrinking: f64,
    annealing: f64,
    /// Where the rules are light, the solver for plain instances does nearly all.
    translation: f64,
    light_translation: f64,
    /// The only source of proofs, but slow on long patterns.
    tree: f64,
    long_tree: f64,
}

const SHARES: Shares = Shares {
    rounding: 20.0,
    emptying: 20.0,
    closing: 16.0,
    sampled_fit: 4.0,
    filling: 1.0,
    completion: 0.25,
    fleet: 4.0,
    small_fleet: 0.25,
    shrinking: 1.0,
    annealing: 2.0,
    translation: 1.5,
    light_translation: 12.0,
    tree: 2.0,
    long_tree: 0.3,
};

/// Searches an instance that is not plain until it has a proof or the budget ends. `solver` is
/// asked for the optima of plain instances.
pub(crate) fn optimize(
    solver: &dyn Solver,
    instance: &Instance,
    context: &Context,
) -> Result<Found, SolveError> {
    let model = RuleModel::new(instance)?;
    let incumbent = Incumbent::unpacked(&model, context);
    if let Some(given) = context.given_for(instance) {
        incumbent.offer_completed(&model, bins(&model, given), &context.budget);
    }
    start(&model, &incumbent, context)?;
    // The solver and the local searches share the threads.
    let (mut own, mut solvers) = (context.clone(), context.clone());
    own.threads = if model.minimizes { context.threads } else { context.threads.div_ceil(2) };
    solvers.threads = context.threads + 1 - own.threads;
    let failure = OnceLock::new();
    let is_light = model.is_light(Group::is_ruled)
        && model.tight_dimensions() == instance.resources().len()
        && model.is_light(|group| group.required);
    let share = if is_light { SHARES.light_translation } else { SHARES.translation };
    let translation =
        (!model.minimizes).then(|| Translation::new(&model, solver, &solvers, &failure));
    let rounding = Rounding::new(&model, solver, context);
    let asking = chain!(
        translation.map(|translation| Task::new(translation, share)),
        rounding.map(|rounding| Task::new(rounding, SHARES.rounding).after(ROUNDING_DELAY)),
    );
    let (stop, iterations) = improve(&model, &incumbent, asking.collect(), &own);
    if let Some(error) = failure.into_inner() {
        return Err(error);
    }
    let found = conclude(&model, &incumbent, &stop, &context.budget)?;
    let note = (!incumbent.proven.is_raised()).then(|| stop.to_string());
    Ok(Found {
        iterations: Some(iterations),
        note,
        statistics: incumbent.take_statistics(),
        ..found
    })
}

/// Gives the incumbent the quick bounds, and the packings of first fit.
pub(super) fn start(
    model: &RuleModel,
    incumbent: &Incumbent,
    context: &Context,
) -> Result<(), SolveError> {
    let meter = &mut Meter::new(context.budget.clone());
    incumbent.credit("quick bounds", meter, |meter| {
        bounds::quick(model, &meter.budget.part(BOUNDS_TIME))
            .map(|bound| incumbent.raise_bound(bound))
    })?;
    incumbent.credit("first fit", meter, |Meter { budget, .. }| {
        incumbent.offer_completed(model, Vec::new(), budget);
    });
    // First fit fills the knapsacks that confined groups need, however much room there is.
    if incumbent.solution().is_none() && !model.allowed_sets.is_empty() {
        incumbent.credit("spreading", meter, |Meter { budget, .. }| {
            incumbent.offer_completed(model, spread(model, &mut random(context.seed, 0)), budget);
        });
    }
    let is_late = context.budget.expired() && incumbent.solution().is_some();
    if !model.has_only_capacities() && !incumbent.proven.is_raised() && !is_late {
        incumbent.credit("first fit", meter, |Meter { budget, .. }| {
            incumbent.offer_completed(model, most_restricted_first(model, budget), budget);
        });
    }
    Ok(())
}

/// Runs the searches on all threads, and returns why they stopped and after how many iterations.
/// The caller's thread alone works on the proof and on `added`, and ends the others.
pub(super) fn improve(
    model: &RuleModel,
    incumbent: &Incumbent,
    added: Vec<Task>,
    context: &Context,
) -> (Stop, u64) {
    if incumbent.proven.is_raised() || context.budget.expired() {
        return (Stop::Limit(Limit::Time), 0);
    }
    let mut meter = Meter::new(context.budget.or_until(&incumbent.proven));
    let local_searches = || {
        let annealing =
            (!model.minimizes).then(|| Task::new(Annealing::new(model), SHARES.annealing));
        let is_small = model.groups.len() <= SMALL_JOB;
        let share = if is_small { SHARES.small_fleet } else { SHARES.fleet };
        let fleet = Fleet::new(model).map(|fleet| Task::new(fleet, share));
        chain!(fleet, annealing, [Task::new(Shrinking::new(model), SHARES.shrinking)])
    };
    let lead = if model.kinds.len() > 1 { FLEET_LEAD * model.groups.len() as f64 } else { 0.0 };
    let tree = Tree::new(model, context.budget.memory());
    let tree_lead = if tree.is_some() { TREE_LEAD * model.groups.len() as f64 } else { 0.0 };
    let tasks = chain!(
        added,
        Filling::new(model).map(|fill| Task::new(fill, SHARES.filling).after(tree_lead)),
        Completion::new(model).map(|search| Task::new(search, SHARES.completion).adaptive()),
        Emptying::new(model).map(|emptying| Task::new(emptying, SHARES.emptying)),
        SampledFit::new(model).map(|fit| Task::new(fit, SHARES.sampled_fit).after(lead)),
        Closing::new(model).map(|closing| Task::new(closing, SHARES.closing).after(lead)),
        local_searches(),
        tree.map(|tree| tree_task(tree, incumbent)),
    );
    let helper = |_, _: &mut Random| local_searches().collect();
    let rng = &mut random(context.seed, 0);
    let stop = schedule::run(tasks.collect(), helper, context.team(), incumbent, rng, &mut meter);
    (stop, meter.spent() / ITERATION)
}

/// The tree's steps are long where classes are many, so the other searches get a start on it.
fn tree_task<'a>(tree: Tree<'a>, incumbent: &Incumbent) -> Task<'a> {
    let bins = incumbent.solution().unwrap_or_default();
    let packed: usize = bins.iter().map(|bin| bin.groups.len()).sum();
    let share = if packed > LONG_PATTERN * bins.len() { SHARES.long_tree } else { SHARES.tree };
    let size = packed.min(10 * tree.class_count()).min(1_000);
    Task::new(tree, share).after((50 * size.pow(2)) as f64 / share)
}

/// The incumbent in the user's terms.
pub(super) fn conclude(
    model: &RuleModel,
    incumbent: &Incumbent,
    stop: &Stop,
    budget: &Budget,
) -> Result<Found, SolveError> {
    let Some(bins) = incumbent.solution() else {
        return Err(if model.instance.supply().is_rationed() && incumbent.proven.is_raised() {
            let reason = format!("it would take more knapsacks than the limit of {MAX_KNAPSACKS}");
            SolveError::NotFound { reason }
        } else if incumbent.proven.is_raised() {
            SolveError::Impossible { cause: causes::no_way(model.instance) }
        } else {
            SolveError::NotFound { reason: stop.to_string() }
        });
    };
    // Groups of no weight and no profit are nothing to the searches, but must not seem left over.
    let (mut bins, bound) = (bins.to_vec(), incumbent.lower_bound());
    let places = places(model, &bins);
    let is_idle = |&group: &usize| places[group].is_none() && model.groups[group].profit == 0;
    first_fit(
        model,
        &mut bins,
        &model.groups_that_are(false).filter(is_idle).collect_vec(),
        budget,
    );
    Ok(Found {
        upper_bound: (!model.minimizes).then_some(model.total_profit() - bound),
        lower_bound: model.minimizes.then_some(bound),
        ..solution(model, &bins).into()
    })
}
