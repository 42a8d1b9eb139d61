//! The immutable problem: items, knapsacks and the resources that limit them.

use std::borrow::Cow;

use super::limits::{MAX_ITEMS, MAX_KNAPSACKS, MAX_RESOURCES, MAX_TOTAL};
use super::runs::{Rules, Run, Supply};
use super::{Classes, Constraints, Objective, Resource, Scale};

/// Everything that is wrong with an instance.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .problems.join("; "))]
pub struct InstanceError {
    problems: Vec<String>,
}

impl InstanceError {
    /// Fails if there are problems.
    pub(super) fn from_any(problems: impl IntoIterator<Item = String>) -> Result<(), Self> {
        let problems = Vec::from_iter(problems);
        if problems.is_empty() { Ok(()) } else { Err(Self { problems }) }
    }
}

/// A valid multiple knapsack instance.
///
/// No amount is negative, and every total is at most [`MAX_TOTAL`], so sums fit `i64`.
/// Products need `i128`.
///
/// ```
/// let instance = mkp_rl::problem::Instance::new(vec![3, 3, 7, 5], vec![9, 7, 6, 1], vec![10, 7])?;
/// assert_eq!((instance.item_count(), instance.knapsack_count()), (4, 2));
/// # Ok::<(), mkp_rl::problem::InstanceError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    name: Option<String>,
    profits: Vec<i64>,
    profit_scale: Scale,
    resources: Vec<Resource>,
    item_names: Vec<String>,
    knapsack_names: Vec<String>,
    rules: Rules,
    classes: Classes,
    kerf: i64,
    has_limits: bool,
    costs: Option<Vec<i64>>,
    cost_scale: Scale,
    objective: Objective,
}

impl Instance {
    /// An instance with the one resource `weight`.
    pub fn new(
        profits: Vec<i64>,
        weights: Vec<i64>,
        capacities: Vec<i64>,
    ) -> Result<Self, InstanceError> {
        Self::with_resources(profits, vec![Resource::new("weight", weights, capacities)])
    }

    /// An instance with one or more resources.
    pub fn with_resources(
        profits: Vec<i64>,
        resources: Vec<Resource>,
    ) -> Result<Self, InstanceError> {
        InstanceError::from_any(find_problems(&profits, &resources))?;
        Ok(Self {
            name: None,
            profits,
            profit_scale: Scale::WHOLE,
            resources,
            item_names: Vec::new(),
            knapsack_names: Vec::new(),
            rules: Rules::default(),
            classes: Classes::default(),
            kerf: 0,
            has_limits: true,
            costs: None,
            cost_scale: Scale::WHOLE,
            objective: Objective::Profit,
        })
    }

    /// Sets the rules. Each list is kept as a sorted set, and what says nothing is dropped. Rules
    /// that contradict each other are valid; a solve then names the cause.
    pub fn with_constraints(self, constraints: Constraints) -> Result<Self, InstanceError> {
        InstanceError::from_any(constraints.problems(self.item_count(), self.knapsack_count()))?;
        Ok(Self { rules: Rules::new(constraints.normalized(), Supply::default()), ..self })
    }

    /// Says which knapsacks are runs of copies. `allowed` must name only the first of a run.
    pub(crate) fn with_supply(self, supply: Supply) -> Self {
        Self { rules: Rules::new(self.rules.stated, supply), ..self }
    }

    /// Gives each item a class, or `None` if it goes with any. Items of different classes never
    /// share a knapsack. An empty list, or one class alone, is no rule.
    pub fn with_classes<S: AsRef<str>>(self, classes: &[Option<S>]) -> Result<Self, InstanceError> {
        let (count, items) = (classes.len(), self.item_count());
        InstanceError::from_any((count != 0 && count != items).then(|| {
            format!("`classes` has {count} entries for {items} items; give one per item")
        }))?;
        Ok(Self { classes: Classes::new(classes), ..self })
    }

    /// Keeps neighbours in a knapsack this far apart in the first resource, and at its scale, as a
    /// saw's cut does. So n items need n − 1 gaps.
    pub fn with_kerf(self, kerf: i64) -> Result<Self, InstanceError> {
        let overflows = |amounts: &[i64]| {
            let total = i128::from(amounts.iter().sum::<i64>());
            total + amounts.len().max(1) as i128 * i128::from(kerf) > MAX_TOTAL.into()
        };
        let problem = if kerf < 0 {
            Some("the kerf is negative; use zero or more")
        } else if kerf > 0 && (overflows(self.weights()) || overflows(self.capacities())) {
            Some("the totals would overflow with the kerf; use larger units or fewer decimals")
        } else {
            None
        };
        InstanceError::from_any(problem.map(String::from))?;
        Ok(Self { kerf, ..self })
    }

    /// Lifts the knapsacks' limits, and sets [`Objective::Load`]: the items are to be split as
    /// evenly as can be. The capacities become zeros, which only count the knapsacks.
    ///
    /// ```
    /// use mkp_rl::problem::Instance;
    /// use mkp_rl::solvers::{Exact, Options, solve};
    ///
    /// let split = Instance::new(vec![0; 5], vec![8, 7, 6, 5, 4], vec![0; 2])?.with_even_split();
    /// assert_eq!(solve(&Exact::default(), &split, &Options::default())?.minimized, Some(15));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_even_split(mut self) -> Self {
        self.resources.iter_mut().for_each(Resource::clear_capacities);
        Self { has_limits: false, objective: Objective::Load, ..self }
    }

    /// Says what each knapsack costs if it is used. Only [`Objective::Cost`] heeds that.
    pub fn with_costs(self, costs: Vec<i64>, cost_scale: Scale) -> Result<Self, InstanceError> {
        let (count, knapsacks) = (costs.len(), self.knapsack_count());
        let length = (count != knapsacks)
            .then(|| format!("{knapsacks} knapsacks but {count} costs; give one per knapsack"));
        InstanceError::from_any(
            length.into_iter().chain(amount_problem(&costs, "knapsack", "cost")),
        )?;
        Ok(Self { costs: Some(costs), cost_scale, rules: self.rules.without_supply(), ..self })
    }

    /// Sets the objective. [`Objective::Cost`] needs the costs first.
    pub fn with_objective(self, objective: Objective) -> Result<Self, InstanceError> {
        let lacks_costs = objective == Objective::Cost && self.costs.is_none();
        let problem = "the cost is to be least, but the knapsacks have no costs; give one each";
        InstanceError::from_any(lacks_costs.then(|| problem.into()))?;
        let lacks_limits = objective != Objective::Load && !self.has_limits;
        let problem = "the knapsacks have no limits, so only their load can be minimized";
        InstanceError::from_any(lacks_limits.then(|| problem.into()))?;
        Ok(Self { objective, ..self })
    }

    /// The same items and knapsacks with other amounts and another kerf. The capacities are limits.
    pub(crate) fn with_amounts(
        &self,
        resources: Vec<Resource>,
        kerf: i64,
    ) -> Result<Self, InstanceError> {
        InstanceError::from_any(find_problems(&self.profits, &resources))?;
        Self { resources, has_limits: true, ..self.clone() }.with_kerf(kerf)
    }

    /// Names the instance.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Says how many decimal places the profits stand for.
    #[must_use]
    pub fn with_profit_scale(self, profit_scale: Scale) -> Self {
        Self { profit_scale, ..self }
    }

    /// Names the items, in order. Those without a name go by their number.
    #[must_use]
    pub fn with_item_names(self, item_names: Vec<String>) -> Self {
        Self { item_names, ..self }
    }

    /// Names the knapsacks, in order. Those without a name go by their number.
    #[must_use]
    pub fn with_knapsack_names(self, knapsack_names: Vec<String>) -> Self {
        Self { knapsack_names, ..self }
    }

    /// Whether the knapsack is a copy from an unlimited supply.
    pub(crate) fn is_unlimited(&self, knapsack: usize) -> bool {
        self.supply().run_of(knapsack).is_unlimited
    }

    /// The instance's name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The item's name, or `item 1` for the first.
    pub fn item_name(&self, item: usize) -> Cow<'_, str> {
        name_or_number(&self.item_names, "item", item)
    }

    /// The item's name, unless it has only a number.
    pub(crate) fn given_item_name(&self, item: usize) -> Option<&str> {
        self.item_names.get(item).map(String::as_str).filter(|name| !name.is_empty())
    }

    /// The knapsack's name, or `knapsack 1` for the first.
    pub fn knapsack_name(&self, knapsack: usize) -> Cow<'_, str> {
        name_or_number(&self.knapsack_names, "knapsack", knapsack)
    }

    /// The number of items.
    pub fn item_count(&self) -> usize {
        self.profits.len()
    }

    /// The number of knapsacks.
    pub fn knapsack_count(&self) -> usize {
        self.capacities().len()
    }

    /// Each item's profit.
    pub fn profits(&self) -> &[i64] {
        &self.profits
    }

    /// The scale of the profits.
    pub fn profit_scale(&self) -> Scale {
        self.profit_scale
    }

    /// The resources; there is at least one.
    pub fn resources(&self) -> &[Resource] {
        &self.resources
    }

    /// Each item's use of the first resource.
    pub fn weights(&self) -> &[i64] {
        self.resources[0].weights()
    }

    /// Each knapsack's limit on the first resource.
    pub fn capacities(&self) -> &[i64] {
        self.resources[0].capacities()
    }

    /// The rules. Here `allowed` names every copy of a knapsack in unlimited supply, which on a
    /// large instance takes much memory; [`allows`](Self::allows) takes none.
    pub fn constraints(&self) -> &Constraints {
        self.rules.listed()
    }

    /// Whether the rule `allowed` lets the knapsack take the item.
    pub fn allows(&self, item: usize, knapsack: usize) -> bool {
        let rules = self.stated_rules();
        rules.allowed.is_empty()
            || rules.allows(item, self.supply().run_of(knapsack).knapsacks.start)
    }

    /// The rules, with `allowed` naming only the first knapsack of each run of the supply.
    pub(crate) fn stated_rules(&self) -> &Constraints {
        &self.rules.stated
    }

    /// The knapsacks as they were written, each with its copies.
    pub(crate) fn runs(&self) -> impl Iterator<Item = Run> {
        let from = |first| (first < self.knapsack_count()).then(|| self.supply().run_of(first));
        std::iter::successors(from(0), move |run| from(run.knapsacks.end))
    }

    pub(crate) fn supply(&self) -> &Supply {
        &self.rules.supply
    }

    /// The item's [class](Self::with_classes), if it has one.
    pub fn class(&self, item: usize) -> Option<&str> {
        Some(&self.classes.names[self.classes.of(item)?])
    }

    /// Whether [classes](Self::with_classes) keep any items apart.
    pub fn has_classes(&self) -> bool {
        !self.classes.names.is_empty()
    }

    pub(crate) fn classes(&self) -> &Classes {
        &self.classes
    }

    /// Each item's class, if there are classes.
    pub(crate) fn class_labels(&self) -> Option<Vec<Option<&str>>> {
        self.has_classes().then(|| (0..self.item_count()).map(|item| self.class(item)).collect())
    }

    /// The [gap](Self::with_kerf) between neighbours in a knapsack.
    pub fn kerf(&self) -> i64 {
        self.kerf
    }

    /// Whether the capacities are limits, as they are except in an [even
    /// split](Self::with_even_split).
    pub fn has_limits(&self) -> bool {
        self.has_limits
    }

    /// Each knapsack's cost, if they have costs.
    pub fn costs(&self) -> Option<&[i64]> {
        self.costs.as_deref()
    }

    /// The scale of the costs.
    pub fn cost_scale(&self) -> Scale {
        self.cost_scale
    }

    /// What a solve optimises.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// Whether this is the classical problem: the greatest profit, with no rules, classes or kerf.
    pub fn is_plain(&self) -> bool {
        self.objective == Objective::Profit
            && self.stated_rules().is_empty()
            && self.extension().is_none()
    }

    /// What the instance has beyond capacities, [`Constraints`] and the other objectives, by name.
    pub(crate) fn extension(&self) -> Option<&'static str> {
        let all = [
            (self.objective == Objective::Load, "the load as its objective"),
            (self.has_classes(), "classes"),
            (self.kerf > 0, "a kerf"),
        ];
        all.into_iter().find_map(|(is_there, name)| is_there.then_some(name))
    }
}

fn name_or_number<'a>(names: &'a [String], kind: &str, index: usize) -> Cow<'a, str> {
    match names.get(index) {
        Some(name) if !name.is_empty() => name.into(),
        _ => format!("{kind} {}", index + 1).into(),
    }
}

fn find_problems(profits: &[i64], resources: &[Resource]) -> Vec<String> {
    let Some(first) = resources.first() else {
        return vec!["there is no resource; give weights and capacities".into()];
    };
    let (items, knapsacks) = (profits.len(), first.capacities().len());
    let mut problems = Vec::new();
    for (what, count, limit) in [
        ("items", items, MAX_ITEMS),
        ("knapsacks", knapsacks, MAX_KNAPSACKS),
        ("resources", resources.len(), MAX_RESOURCES),
    ] {
        if count > limit {
            problems.push(format!("{count} {what} exceed the limit of {limit}"));
        }
    }
    problems.extend(amount_problem(profits, "item", "profit"));
    for resource in resources {
        let (name, weights, capacities) =
            (resource.name(), resource.weights(), resource.capacities());
        if weights.len() != items {
            let count = weights.len();
            problems
                .push(format!("{items} profits but {count} values of {name}; give one per item"));
        }
        if capacities.len() != knapsacks {
            let count = capacities.len();
            problems.push(format!("{knapsacks} knapsacks but {count} capacities for {name}"));
        }
        problems.extend(amount_problem(weights, "item", name));
        problems.extend(amount_problem(capacities, "knapsack", &format!("{name} capacity")));
    }
    problems
}

fn amount_problem(amounts: &[i64], owner: &str, what: &str) -> Option<String> {
    if let Some(index) = amounts.iter().position(|&amount| amount < 0) {
        return Some(format!("{owner} {} has a negative {what}; use zero or more", index + 1));
    }
    let total: i128 = amounts.iter().map(|&amount| i128::from(amount)).sum();
    (total > MAX_TOTAL.into()).then(|| {
        format!(
            "the total {what} would overflow: it is {total} without the decimal point, and the \
             limit is {MAX_TOTAL}; use larger units or fewer decimals"
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_problems_are_reported_at_once() {
        let error = Instance::new(vec![1, -1], vec![i64::MAX], vec![-3]).unwrap_err().to_string();
        for cause in [
            "item 2 has a negative profit",
            "2 profits but 1 values of weight",
            "total weight would overflow",
            "knapsack 1 has a negative weight capacity",
        ] {
            assert!(error.contains(cause), "{error}");
        }
    }
}
