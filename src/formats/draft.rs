//! An instance as a file states it, before its decimals are scaled.

use super::decimal::Decimal;
use super::profits::{Profits, without_losses};
use super::scaling::to_integers;
use super::supply::Supply;
use super::{Dialect, Knapsacks, Notes, Parsed, ReadSettings};
use crate::problem::{Constraints, Instance, InstanceError, Objective, Resource, Scale};

/// What every reader fills in.
#[derive(Debug, Default)]
pub(super) struct Draft {
    pub name: Option<String>,
    /// The profits, or the prices for the hybrid value. They may be negative.
    pub profits: Option<Vec<Decimal>>,
    /// One list per resource.
    pub weights: Vec<Vec<Decimal>>,
    pub item_names: Vec<String>,
    pub resource_names: Vec<String>,
    pub knapsacks: Option<Knapsacks>,
    /// The costs of knapsacks that come without their own.
    pub costs: Vec<Decimal>,
    pub constraints: Constraints,
    /// The objective, unless the user chooses one.
    pub objective: Objective,
    pub dialect: Option<Dialect>,
}

impl Draft {
    pub fn resource_names(&self) -> Vec<String> {
        let count = self.weights.len().max(1);
        let given = |index| self.resource_names.get(index).cloned();
        (0..count).map(|i| given(i).unwrap_or_else(|| default_resource_name(i, count))).collect()
    }

    pub fn finish(mut self, settings: &ReadSettings, notes: &mut Notes) -> Parsed<Instance> {
        let objective = settings.objective().unwrap_or(self.objective);
        let knapsacks = self.knapsacks.take().ok_or(
            "there are no capacities; give them as in --capacities 100,100,80, or give \
             --capacities a table of knapsacks; in a folder, put such a table beside the items",
        )?;
        if settings.minimizes() && knapsacks.count() == 1 && knapsacks.unlimited.is_empty() {
            notes.warn(
                "there is only one knapsack; for as many as are needed, write nx before its \
                 capacity, as in --capacities nx100"
                    .into(),
            );
        }
        self.limit_items(&knapsacks);
        let costs = if knapsacks.costs.is_empty() { &self.costs } else { &knapsacks.costs };
        let has_costs = !costs.is_empty() || knapsacks.count() == 0;
        if objective == Objective::Cost && !has_costs {
            return Err(
                "the knapsacks have no costs; add `costs` to JSON, or a `cost` column to a \
                        table of knapsacks; or name that column with --cost; or give them as in \
                        --capacities nx100@5,nx60@4"
                    .into(),
            );
        }
        let is_costed = objective == Objective::Cost || !costs.is_empty();
        let costs = is_costed.then(|| to_integers("cost", [costs.clone()], notes)).transpose()?;
        let resources = self.resources(knapsacks.capacities, notes)?;
        let Profits { values, scale, losses } =
            Profits::new(self.profits, &resources[0], settings, objective.minimizes(), notes)?;
        let mut parts = Parts {
            profits: (values, scale),
            resources,
            costs: costs.map(|([costs], scale)| (costs, scale)),
            constraints: self.constraints,
            knapsack_names: knapsacks.names,
            objective,
        };
        if !knapsacks.unlimited.is_empty() {
            parts = parts.supplied(&knapsacks.unlimited)?;
        }
        let instance = parts.assembled().map_err(|error| error.to_string())?;
        let instance = without_losses(instance.with_item_names(self.item_names), &losses, notes)?;
        Ok(match self.name {
            Some(name) => instance.with_name(name),
            None => instance,
        })
    }

    /// Adds the knapsacks' own limits on the number of items to the file's.
    fn limit_items(&mut self, knapsacks: &Knapsacks) {
        let limits = &mut self.constraints.max_items;
        if limits.is_empty() && !knapsacks.max_items.is_empty() {
            limits.resize(knapsacks.count(), None);
        }
        for (limit, &own) in limits.iter_mut().zip(&knapsacks.max_items) {
            *limit = limit.iter().copied().chain(own).min();
        }
    }

    fn resources(
        &mut self,
        mut capacities: Vec<Vec<Decimal>>,
        notes: &mut Notes,
    ) -> Parsed<Vec<Resource>> {
        // An empty list does not show how many resources there are.
        let count = self.weights.len().max(capacities.len()).max(self.resource_names.len()).max(1);
        for lists in [&mut self.weights, &mut capacities] {
            if lists.iter().all(Vec::is_empty) {
                lists.resize(count, Vec::new());
            }
        }
        if self.weights.len() != capacities.len() {
            return Err(format!(
                "each item has {} weights, but each knapsack has {} capacities; give a list per \
                 item and per knapsack, not one list per resource, with a number for each resource",
                self.weights.len(),
                capacities.len()
            ));
        }
        let lists = self.resource_names().into_iter().zip(self.weights.drain(..).zip(capacities));
        let resources = lists.map(|(name, lists)| {
            let ([weights, capacities], scale) = to_integers(&name, lists.into(), notes)?;
            Ok(Resource::new(name, weights, capacities).with_scale(scale))
        });
        resources.collect()
    }
}

/// An instance in integers, not yet validated.
#[derive(Clone)]
struct Parts {
    profits: (Vec<i64>, Scale),
    resources: Vec<Resource>,
    costs: Option<(Vec<i64>, Scale)>,
    constraints: Constraints,
    knapsack_names: Vec<String>,
    objective: Objective,
}

impl Parts {
    fn assembled(self) -> Result<Instance, InstanceError> {
        let mut instance = Instance::with_resources(self.profits.0, self.resources)?
            .with_profit_scale(self.profits.1)
            .with_knapsack_names(self.knapsack_names)
            .with_constraints(self.constraints)?;
        if let Some((costs, scale)) = self.costs {
            instance = instance.with_costs(costs, scale)?;
        }
        instance.with_objective(self.objective)
    }

    /// The same with enough copies of each `unlimited` knapsack.
    fn supplied(self, unlimited: &[usize]) -> Parsed<Self> {
        let as_written = self.clone().assembled().map_err(|error| error.to_string())?;
        let supply = Supply::sufficient(&as_written, unlimited)?;
        let resources = self.resources.iter().map(|resource| {
            let capacities = supply.repeated(resource.capacities());
            Resource::new(resource.name(), resource.weights().to_vec(), capacities)
                .with_scale(resource.scale())
        });
        Ok(Self {
            resources: resources.collect(),
            costs: self.costs.map(|(costs, scale)| (supply.repeated(&costs), scale)),
            constraints: supply.constraints(as_written.constraints())?,
            knapsack_names: supply.names(&self.knapsack_names),
            ..self
        })
    }
}

/// The name of a resource that its file does not name.
pub(super) fn default_resource_name(index: usize, count: usize) -> String {
    if count == 1 { "weight".into() } else { format!("resource {}", index + 1) }
}
