//! How full the knapsacks of a packing are.

use super::{Instance, Objective, Scale, Solution};

impl Instance {
    /// Whether a load is an amount of the one resource. Otherwise it is a share: of a capacity, or
    /// without [limits](Self::has_limits), of all the items' use of a resource.
    pub(crate) fn has_absolute_loads(&self) -> bool {
        !self.has_limits() && self.resources().len() == 1
    }

    /// The scale of the objective's values and bounds.
    ///
    /// A load has the scale of the weights if there is one resource and the knapsacks have no
    /// [limits](Self::has_limits). Any other load is a share from 0 to 1, rounded up to 18 places.
    pub fn objective_scale(&self) -> Scale {
        match self.objective() {
            Objective::Profit => self.profit_scale(),
            Objective::Knapsacks => Scale::WHOLE,
            Objective::Cost => self.cost_scale(),
            Objective::Load if self.has_absolute_loads() => self.resources()[0].scale(),
            Objective::Load => Scale::FINEST,
        }
    }

    /// What these items use of a resource in one knapsack, with the kerf between them.
    pub(crate) fn usage(&self, resource: usize, items: impl IntoIterator<Item = usize>) -> i64 {
        let weights = self.resources()[resource].weights();
        let gap = if resource == 0 { self.kerf() } else { 0 };
        items
            .into_iter()
            .map(|item| weights[item])
            .reduce(|sum, next| sum + gap + next)
            .unwrap_or(0)
    }
}

impl Solution {
    /// The items in each knapsack.
    pub(crate) fn contents(&self, instance: &Instance) -> Vec<Vec<usize>> {
        let mut contents = vec![Vec::new(); instance.knapsack_count()];
        for (item, knapsack) in self.packed() {
            contents.get_mut(knapsack).into_iter().for_each(|items| items.push(item));
        }
        contents
    }

    /// The greatest load, if that is the instance's objective.
    pub(crate) fn load(&self, instance: &Instance) -> Option<i64> {
        if instance.objective() != Objective::Load {
            return None;
        }
        let contents = self.contents(instance);
        let greatest = instance.resources().iter().enumerate().map(|(number, resource)| {
            let total = instance.usage(number, 0..instance.item_count());
            let loads = contents.iter().zip(resource.capacities()).map(|(items, &capacity)| {
                let used = instance.usage(number, items.iter().copied());
                match instance.has_limits() {
                    _ if instance.has_absolute_loads() => used,
                    true => share(used, capacity),
                    false => share(used, total),
                }
            });
            loads.max().unwrap_or(0)
        });
        greatest.max()
    }
}

/// `part / whole` at the finest scale, rounded up.
pub(crate) fn share(part: i64, whole: i64) -> i64 {
    let scaled = part as u128 * Scale::FINEST.factor() as u128;
    scaled.div_ceil(whole.max(1) as u128).try_into().unwrap_or(i64::MAX)
}
