//! Each class alone, as if it had all the knapsacks to itself.
//!
//! The sum of the classes' bounds is a bound. Their packings are joined by moving each to equal
//! knapsacks that are still free; a class that finds none is packed again into what is left. The
//! items of no class come last.

use itertools::Itertools;
use rand::seq::SliceRandom;
use rustc_hash::FxHashMap;

use super::{Members, Part, without_classes};
use crate::problem::{Instance, Objective, Random, Solution};
use crate::solvers::series::{Reply, Series};
use crate::solvers::{SolveError, rules};

pub(super) struct Separate<'a> {
    members: &'a Members,
    /// The knapsacks that nothing tells apart, in lists, and the list of each.
    kinds: Vec<Vec<usize>>,
    kind_of: Vec<usize>,
    jobs: Vec<Job>,
}

/// A class, and what is known about it alone.
struct Job {
    class: usize,
    part: Part,
    best: Option<(Solution, i64)>,
    bound: i64,
}

impl<'a> Separate<'a> {
    pub fn new(instance: &Instance, members: &'a Members) -> Self {
        let kind_of = kind_of_each(instance);
        let mut kinds = vec![Vec::new(); kind_of.iter().max().map_or(0, |last| last + 1)];
        kind_of.iter().enumerate().for_each(|(knapsack, &kind)| kinds[kind].push(knapsack));
        let jobs = members.of_classes.iter().enumerate().map(|(class, items)| {
            let part = part_within(instance, items, &kinds);
            Job { class, best: None, bound: Series::first_bound(&part.instance), part }
        });
        Self { members, jobs: jobs.collect(), kinds, kind_of }
    }

    /// Gives the series a bound and a packing. Says whether the classes are independent: whether
    /// that packing is as good as theirs alone.
    pub fn run(&mut self, series: &mut Series, rng: &mut Random) -> Result<bool, SolveError> {
        let open = self.jobs.iter_mut().filter(|job| !job.is_proven()).collect_vec();
        for (shares, job) in (1..=open.len()).rev().zip(open) {
            job.improve(series, shares)?;
        }
        self.tighten(series)?;
        let joined = self.join(series)?;
        // Another order may leave better knapsacks to the later classes.
        self.jobs.shuffle(rng);
        let Some(joined) = joined else { return Ok(false) };
        if !self.members.free.is_empty() {
            add_free_items(series, &joined)?;
            return Ok(false);
        }
        let alone: Option<i128> = self.jobs.iter().map(|j| Some(j.best.as_ref()?.1 as i128)).sum();
        let are_independent = alone >= Some(Series::loss_of(series.instance, &joined).into());
        series.offer(joined);
        Ok(are_independent)
    }

    fn tighten(&self, series: &mut Series) -> Result<(), SolveError> {
        let instance = series.instance;
        let sum: i128 = self.jobs.iter().map(|job| i128::from(job.bound)).sum();
        let (free_profit, most) = match (instance.objective(), instance.costs()) {
            (Objective::Profit, _) => {
                (self.members.free.iter().map(|&i| instance.profits()[i]).sum(), 0)
            }
            (Objective::Cost, Some(costs)) => (0, costs.iter().sum()),
            _ => (0, instance.knapsack_count() as i64),
        };
        if sum > most.into() {
            let knapsacks = instance.knapsack_count();
            let cause = format!(
                "the classes, kept apart, need more knapsacks than the {knapsacks} there are"
            );
            return Err(SolveError::Impossible { cause });
        }
        series.tighten(sum as i64 - free_profit);
        Ok(())
    }

    /// The classes' packings in one, without the items of no class.
    fn join(&self, series: &mut Series) -> Result<Option<Solution>, SolveError> {
        let instance = series.instance;
        let (mut places, mut stock) = (vec![None; instance.item_count()], self.kinds.clone());
        stock.iter_mut().for_each(|knapsacks| knapsacks.reverse());
        for (index, Job { part, best, .. }) in self.jobs.iter().enumerate() {
            let Some((packing, _)) = best else { return Ok(None) };
            if self.take(part, packing, &mut stock, &mut places) {
                continue;
            }
            let part = part_within(instance, &part.items, &stock);
            let budget = series.budget(series.bounded_effort(), self.jobs.len() - index);
            let Reply::Packed(found) = series.ask(&part.instance, budget)? else { return Ok(None) };
            self.take(&part, &tidied(&part, found.solution, series), &mut stock, &mut places);
        }
        Ok(Some(Solution::new(places)))
    }

    /// Moves a part's packing into knapsacks from the stock, if that has enough of each kind.
    fn take(
        &self,
        part: &Part,
        packing: &Solution,
        stock: &mut [Vec<usize>],
        places: &mut [Option<usize>],
    ) -> bool {
        let (used, kind) = (packing.used_knapsacks(), |k: usize| self.kind_of[part.knapsacks[k]]);
        let needs = used.iter().map(|&knapsack| kind(knapsack)).counts();
        if needs.into_iter().any(|(kind, need)| stock[kind].len() < need) {
            return false;
        }
        let taken: FxHashMap<_, _> = used.into_iter().map(|k| (k, stock[kind(k)].pop())).collect();
        packing.packed().for_each(|(item, knapsack)| places[part.items[item]] = taken[&knapsack]);
        true
    }
}

impl Job {
    fn is_proven(&self) -> bool {
        self.best.as_ref().is_some_and(|best| best.1 <= self.bound)
    }

    fn improve(&mut self, series: &mut Series, shares: usize) -> Result<(), SolveError> {
        let own = &self.part.instance;
        match series.ask(own, series.budget(series.effort(), shares))? {
            Reply::Packed(found) => {
                self.bound = self.bound.max(Series::bound_of(own, &found));
                let loss = Series::loss_of(own, &found.solution);
                if self.best.as_ref().is_none_or(|best| loss < best.1) {
                    self.best = Some((tidied(&self.part, found.solution, series), loss));
                }
            }
            Reply::Impossible(cause) => {
                let class = &series.instance.classes().names[self.class];
                return Err(SolveError::Impossible {
                    cause: format!("in the class {class}, {cause}"),
                });
            }
            Reply::Unknown => {}
        }
        Ok(())
    }
}

/// A packing for profit should leave as many knapsacks as it can to the other classes.
fn tidied(part: &Part, packing: Solution, series: &Series) -> Solution {
    match part.instance.objective().minimizes() {
        true => packing,
        false => rules::tidy(&part.instance, packing, series.context),
    }
}

/// The items with those knapsacks of the `kinds` that can be of use to them.
fn part_within(instance: &Instance, items: &[usize], kinds: &[Vec<usize>]) -> Part {
    let takes_any =
        |&knapsack: &usize| items.iter().any(|&i| instance.constraints().allows(i, knapsack));
    let kinds = kinds.iter().filter(|kind| kind.first().is_some_and(takes_any));
    let knapsacks = kinds.flat_map(|kind| kind.iter().copied().take(items.len()));
    Part::new(instance, items.to_vec(), knapsacks.collect())
}

/// Offers the packing with the items of no class added. The contents of each knapsack stay together
/// and apart from the others', and so no classes can meet.
fn add_free_items(series: &mut Series, packing: &Solution) -> Result<(), SolveError> {
    let instance = series.instance;
    let mut rules = instance.constraints().clone();
    let contents = packing.contents(instance);
    rules.apart.push(contents.iter().filter_map(|items| items.first().copied()).collect());
    rules.together.extend(contents);
    rules.allowed.resize(instance.item_count(), None);
    for (item, place) in packing.assignment().iter().enumerate() {
        if place.is_none() && instance.classes().of(item).is_some() {
            rules.allowed[item] = Some(Vec::new());
        }
    }
    let budget = series.budget(series.bounded_effort(), 1);
    if let Reply::Packed(found) = series.ask(&without_classes(instance, rules), budget)? {
        series.offer(found.solution);
    }
    Ok(())
}

/// A number for each knapsack, from 0, which two share if no limit, cost or rule tells them apart.
fn kind_of_each(instance: &Instance) -> Vec<usize> {
    let rules = instance.constraints();
    let mut sets = vec![Vec::new(); instance.knapsack_count()];
    for (number, set) in rules.allowed.iter().flatten().dedup().unique().enumerate() {
        set.iter().for_each(|&knapsack| sets[knapsack].push(number));
    }
    let mut numbers = FxHashMap::default();
    let kinds = sets.into_iter().enumerate().map(|(knapsack, sets)| {
        let capacities =
            instance.resources().iter().map(|r| r.capacities()[knapsack]).collect_vec();
        let cost = instance.costs().map(|costs| costs[knapsack]);
        let next = numbers.len();
        *numbers.entry((capacities, cost, rules.item_limit(knapsack), sets)).or_insert(next)
    });
    kinds.collect()
}
