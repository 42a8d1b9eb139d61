//! An instance as a file states it, before its decimals are scaled.

use super::classes::keep_to_own_class;
use super::decimal::Decimal;
use super::profits::{Profits, without_losses};
use super::resources::{Scaled, describe};
use super::scaling::to_integers;
use super::supply::with_copies;
use super::{Dialect, Knapsacks, Notes, Parsed, ReadSettings, units};
use crate::problem::{Constraints, Instance, InstanceError, Objective, Resource, Scale};

/// What every reader fills in.
#[derive(Clone, Debug, Default)]
pub(super) struct Draft {
    pub name: Option<String>,
    /// The profits, or the prices for the hybrid value. They may be negative.
    pub profits: Option<Vec<Decimal>>,
    /// One list per resource.
    pub weights: Vec<Vec<Decimal>>,
    pub item_names: Vec<String>,
    /// In a table, each row's number and quantity.
    pub item_rows: Vec<(usize, usize)>,
    pub resource_names: Vec<String>,
    pub knapsacks: Option<Knapsacks>,
    /// The costs of knapsacks that come without their own.
    pub costs: Vec<Decimal>,
    pub constraints: Constraints,
    /// Each item's class, if there are classes.
    pub classes: Vec<Option<String>>,
    /// The kerf as the file writes it, unless the user gives one.
    pub kerf: Option<String>,
    /// The objective, unless the user chooses one.
    pub objective: Objective,
    pub dialect: Option<Dialect>,
    /// What the rows of a table stand for, as a clause.
    pub quantities: Option<String>,
}

impl Draft {
    pub fn resource_names(&self) -> Vec<String> {
        let count = self.weights.len().max(1);
        let given = |index| self.resource_names.get(index).cloned();
        (0..count).map(|i| given(i).unwrap_or_else(|| default_resource_name(i, count))).collect()
    }

    pub fn finish(self, settings: &ReadSettings, notes: &mut Notes) -> Parsed<Instance> {
        if !self.knapsacks.as_ref().is_some_and(|knapsacks| self.may_overflow(knapsacks)) {
            return self.scaled(1, settings, notes);
        }
        let (items, before) = (self.weights.first().map_or(0, Vec::len), notes.clone());
        self.clone().scaled(1, settings, notes).or_else(|_| {
            *notes = before;
            self.scaled(items.max(1), settings, notes)
        })
    }

    /// Whether floats may take a scale that holds one copy of an unlimited knapsack, but not all.
    fn may_overflow(&self, knapsacks: &Knapsacks) -> bool {
        let lists = self.weights.iter().chain(&knapsacks.capacities);
        let mut amounts = lists.chain([&self.costs, &knapsacks.costs]).flatten();
        !knapsacks.unlimited.is_empty() && amounts.any(|amount| amount.is_float())
    }

    /// The instance, on scales with room for so many `copies` of each knapsack.
    fn scaled(
        mut self,
        copies: usize,
        settings: &ReadSettings,
        notes: &mut Notes,
    ) -> Parsed<Instance> {
        let objective = settings.objective().unwrap_or(self.objective);
        let mut knapsacks = self.knapsacks.take().ok_or(match objective {
            Objective::Load => "there are no knapsacks; pass --knapsacks 4 for four equal ones",
            _ => {
                "there are no capacities; give them as in --capacities 100,100,80, or give \
                 --capacities a table of knapsacks; in a folder, put such a table beside the items"
            }
        })?;
        if objective == Objective::Load && !knapsacks.unlimited.is_empty() {
            return Err(
                "to minimize the load, the knapsacks must be counted; pass --knapsacks 4, \
                        or --capacities 4x100"
                    .into(),
            );
        }
        if knapsacks.lack_limits {
            let zeros = knapsacks.capacities[0].clone();
            knapsacks.capacities.resize(self.weights.len().max(1), zeros);
        }
        let counts_knapsacks = settings.minimizes() && objective != Objective::Load;
        if counts_knapsacks && knapsacks.count() == 1 && knapsacks.unlimited.is_empty() {
            notes.warn(
                "there is only one knapsack; for as many as are needed, write nx before its \
                 capacity, as in --capacities nx100"
                    .into(),
            );
        }
        self.limit_items(&knapsacks);
        keep_to_own_class(&mut self.constraints, &self.classes, &knapsacks.classes)?;
        let costs = if knapsacks.costs.is_empty() { &self.costs } else { &knapsacks.costs };
        let has_costs = !costs.is_empty() || knapsacks.count() == 0 || settings.costs_capacity();
        if objective == Objective::Cost && !has_costs {
            return Err(
                "the knapsacks have no costs; add `costs` to JSON, or a `cost` column to a table of \
                 knapsacks; or name that column with --cost; or give them as in --capacities \
                 nx100@5,nx60@4; for the least material, pass --minimize material"
                    .into(),
            );
        }
        let is_costed = objective == Objective::Cost || !costs.is_empty();
        let costs = is_costed.then(|| to_integers("cost", [costs.clone()], [copies], notes));
        let mut costs = costs.transpose()?.map(|([costs], scale)| (costs, scale));
        let kerf =
            settings.kerf.as_ref().or(self.kerf.as_ref()).map(|kerf| units::parse(kerf.trim()));
        let kerf = kerf.transpose().map_err(|cause| format!("the kerf: {cause}"))?;
        let (resources, kerf) = self.resources(knapsacks.capacities, kerf, copies, notes)?;
        if settings.costs_capacity() {
            costs = Some((resources[0].capacities().to_vec(), resources[0].scale()));
        }
        let Profits { values, scale, losses } =
            Profits::new(self.profits, &resources[0], settings, objective.minimizes(), notes)?;
        let parts = Parts {
            profits: (values, scale),
            resources,
            costs,
            constraints: self.constraints,
            classes: self.classes,
            kerf,
            knapsack_names: knapsacks.names.clone(),
            objective,
        };
        let instance = parts
            .assembled()
            .and_then(|written| with_copies(written, &knapsacks.unlimited, &knapsacks.names))
            .map_err(|error| error.to_string())?;
        let instance = if knapsacks.lack_limits { instance.with_even_split() } else { instance };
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

    /// The resources, and the kerf at the scale of the first.
    fn resources(
        &mut self,
        mut capacities: Vec<Vec<Decimal>>,
        mut kerf: Option<Decimal>,
        copies: usize,
        notes: &mut Notes,
    ) -> Parsed<(Vec<Resource>, i64)> {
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
        let scaled =
            lists.map(|(name, lists)| Scaled::new(name, lists.into(), kerf.take(), copies, notes));
        let scaled = scaled.collect::<Parsed<Vec<_>>>()?;
        describe(&scaled, self.quantities.as_deref(), notes);
        let kerf = scaled[0].kerf;
        Ok((scaled.into_iter().map(|scaled| scaled.resource).collect(), kerf))
    }
}

/// An instance in integers, not yet validated.
struct Parts {
    profits: (Vec<i64>, Scale),
    resources: Vec<Resource>,
    costs: Option<(Vec<i64>, Scale)>,
    constraints: Constraints,
    classes: Vec<Option<String>>,
    kerf: i64,
    knapsack_names: Vec<String>,
    objective: Objective,
}

impl Parts {
    fn assembled(self) -> Result<Instance, InstanceError> {
        let mut instance = Instance::with_resources(self.profits.0, self.resources)?
            .with_profit_scale(self.profits.1)
            .with_knapsack_names(self.knapsack_names)
            .with_constraints(self.constraints)?
            .with_classes(&self.classes)?
            .with_kerf(self.kerf)?;
        if let Some((costs, scale)) = self.costs {
            instance = instance.with_costs(costs, scale)?;
        }
        instance.with_objective(self.objective)
    }
}

/// The name of a resource that its file does not name.
pub(super) fn default_resource_name(index: usize, count: usize) -> String {
    if count == 1 { "weight".into() } else { format!("resource {}", index + 1) }
}
