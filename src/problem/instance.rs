//! The immutable problem: items, knapsacks and the resources that limit them.

use std::borrow::Cow;

use super::Scale;
use super::limits::{MAX_ITEMS, MAX_KNAPSACKS, MAX_RESOURCES, MAX_TOTAL};

/// Something that items use and knapsacks limit, such as weight or budget.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Resource {
    name: String,
    scale: Scale,
    weights: Vec<i64>,
    capacities: Vec<i64>,
}

impl Resource {
    /// A resource in whole units, with one weight per item and one capacity per knapsack.
    pub fn new(name: impl Into<String>, weights: Vec<i64>, capacities: Vec<i64>) -> Self {
        Self { name: name.into(), scale: Scale::WHOLE, weights, capacities }
    }

    /// Says how many decimal places the weights and capacities stand for.
    #[must_use]
    pub fn with_scale(self, scale: Scale) -> Self {
        Self { scale, ..self }
    }

    /// What the resource is called.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The scale of the weights and capacities.
    pub fn scale(&self) -> Scale {
        self.scale
    }

    /// How much each item uses.
    pub fn weights(&self) -> &[i64] {
        &self.weights
    }

    /// How much each knapsack holds.
    pub fn capacities(&self) -> &[i64] {
        &self.capacities
    }
}

/// Everything that is wrong with an instance.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .problems.join("; "))]
pub struct InstanceError {
    problems: Vec<String>,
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
        let problems = find_problems(&profits, &resources);
        if !problems.is_empty() {
            return Err(InstanceError { problems });
        }
        Ok(Self {
            name: None,
            profits,
            profit_scale: Scale::WHOLE,
            resources,
            item_names: Vec::new(),
            knapsack_names: Vec::new(),
        })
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

    /// The instance's name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The item's name, or `item 1` for the first.
    pub fn item_name(&self, item: usize) -> Cow<'_, str> {
        name_or_number(&self.item_names, "item", item)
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
    let (items, knapsacks) = (profits.len(), first.capacities.len());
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
    for Resource { name, weights, capacities, .. } in resources {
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
