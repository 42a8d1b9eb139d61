//! How a node is split in two.

use itertools::Itertools;
use rand::RngExt;

use super::domain::{Decision, Domain};
use super::fractional::{Fractional, INTEGRALITY};
use super::generation::any_pattern;
use super::node::Node;
use super::pseudo_costs::CountRounding;
use super::workspace::Workspace;
use crate::solvers::engine::{Limit, Meter};

/// Two sides that hold all packings of a node between them, the more promising first.
type Sides = [(Decision, Option<CountRounding>); 2];

/// What a search branches on first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Branching {
    /// How many items are chosen, and then which. This moves the bound most.
    Items,
    /// What a knapsack holds. This leads to a packing soonest.
    Patterns,
}

impl Branching {
    /// The sides, or `None` if the node holds no further packing.
    pub fn split(
        self,
        node: &Node,
        solution: &Fractional,
        space: &mut Workspace,
        meter: &mut Meter,
    ) -> Result<Option<Sides>, Limit> {
        let domain = &node.domain;
        if let Some(sides) = by_other_choice(domain, solution, space) {
            return Ok(Some(sides));
        }
        if self == Self::Items
            && let Some(sides) =
                by_total(domain, solution).or_else(|| by_class(domain, solution, space))
        {
            return Ok(Some(sides));
        }
        if node.is_hard
            && let Some(sides) = by_kind(domain, solution)
        {
            return Ok(Some(sides));
        }
        let allowed = || solution.patterns.iter().filter(|(pattern, _)| domain.allows(pattern));
        let choice = allowed().find(|&&(_, uses)| distance_to_whole(uses) > INTEGRALITY);
        let pattern = match choice.or_else(|| allowed().next()) {
            Some((pattern, _)) => Some(pattern.clone()),
            None => any_pattern(domain, &node.centre, space, meter)?,
        };
        Ok(pattern.map(|p| [(Decision::Commit(p.clone()), None), (Decision::Forbid(p), None)]))
    }
}

/// Where profits are finer than the program can see, its bound stays above a whole solution that
/// the incumbent matches. Any better packing chooses some item that this solution does not.
fn by_other_choice(domain: &Domain, solution: &Fractional, space: &Workspace) -> Option<Sides> {
    if !solution.feasible || solution.chosen.iter().any(|&n| distance_to_whole(n) > INTEGRALITY) {
        return None;
    }
    let counts = solution.chosen.iter().zip(&domain.most);
    let counts = counts.map(|(count, &most)| most.min(count.round() as usize)).collect_vec();
    if space.model.profit(&counts) > space.incumbent.profit() {
        return None;
    }
    let class =
        (0..counts.len()).find(|&class| domain.undecided(class).contains(&counts[class]))?;
    let sides =
        [Decision::AtLeast(class, counts[class] + 1), Decision::AtMost(class, counts[class])];
    Some(sides.map(|decision| (decision, None)))
}

fn by_total(domain: &Domain, solution: &Fractional) -> Option<Sides> {
    let total: f64 = solution.chosen.iter().sum();
    let below = total as usize;
    let splits = (domain.total.0..domain.total.1).contains(&below);
    (splits && distance_to_whole(total) > 100.0 * INTEGRALITY).then(|| {
        let sides = [Decision::TotalAtMost(below), Decision::TotalAtLeast(below + 1)];
        nearer_first(total, sides.map(|decision| (decision, None)))
    })
}

fn by_class(domain: &Domain, solution: &Fractional, space: &mut Workspace) -> Option<Sides> {
    let fractional = solution.chosen.iter().copied().enumerate().filter(|&(class, count)| {
        distance_to_whole(count) > INTEGRALITY
            && domain.undecided(class).contains(&(count as usize))
    });
    let scored = fractional.map(|(class, count)| {
        let roundings = [(0, count.fract()), (1, 1.0 - count.fract())]
            .map(|(side, length)| CountRounding { class, side, length, profit: solution.profit });
        let score: f64 =
            roundings.iter().map(|&rounding| space.pseudo_costs.expected_loss(rounding)).product();
        (score * space.rng.random_range(1.0..1.2), count, roundings)
    });
    let (_, count, [down, up]) = scored.max_by(|a, b| a.0.total_cmp(&b.0))?;
    let at_most = (Decision::AtMost(down.class, count as usize), Some(down));
    let at_least = (Decision::AtLeast(up.class, count as usize + 1), Some(up));
    Some(nearer_first(count, [at_most, at_least]))
}

/// A heavy item that the solution spreads over several kinds goes into the larger or the smaller
/// ones. Heavy items have the fewest patterns, so that soon shows if the chosen items cannot fit.
fn by_kind(domain: &Domain, solution: &Fractional) -> Option<Sides> {
    let allowed = solution.patterns.iter().filter(|(pattern, _)| domain.allows(pattern));
    let mut uses = vec![Vec::new(); domain.most.len()];
    for (pattern, amount) in allowed.sorted_by_key(|(pattern, _)| pattern.kind) {
        pattern.classes.iter().for_each(|&class| uses[class].push((pattern.kind, *amount)));
    }
    let mut cuts = Vec::new();
    for (class, uses) in uses.iter().enumerate().filter(|&(class, _)| domain.available(class) == 1)
    {
        let (mut before, total) = (0.0, uses.iter().map(|(_, amount)| amount).sum::<f64>());
        for &[(kind, amount), (next, _)] in uses.array_windows() {
            before += amount;
            let score = before.min(total - before) / (class + 1) as f64;
            cuts.extend(
                (kind < next).then(|| (score, class, (kind + next).div_ceil(2), before / total)),
            );
        }
    }
    let (_, class, cut, before) = cuts.into_iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
    let span = domain.span(class);
    let sides = [span.start..cut, cut..span.end].map(|span| (Decision::Confine(class, span), None));
    Some(nearer_first(1.0 - before, sides))
}

fn distance_to_whole(value: f64) -> f64 {
    (value - value.round()).abs()
}

fn nearer_first(value: f64, [down, up]: Sides) -> Sides {
    if value.fract() < 0.5 { [down, up] } else { [up, down] }
}
