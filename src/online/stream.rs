//! An instance read as a stream: its items in their order, one at a time.

use std::sync::Arc;

use itertools::izip;

use super::OnlineError;
use super::item::{Gauge, Item};
use crate::problem::{Instance, Objective};

/// Refuses, by its name, what cannot be kept when items are placed as they arrive.
pub(crate) fn admit(instance: &Instance) -> Result<(), OnlineError> {
    let rules = instance.stated_rules();
    let cause = if !matches!(instance.objective(), Objective::Profit | Objective::Knapsacks) {
        "packs for the most profit or the fewest knapsacks, and cannot minimize cost or load"
    } else if !rules.together.is_empty() {
        "cannot keep `together`, as a group's later items may no longer fit; merge each group into \
         one item"
    } else if !rules.required.is_empty() && instance.objective() == Objective::Profit {
        "cannot keep `required`, as the room may be gone when such an item comes; take its weight \
         off a knapsack beforehand"
    } else if instance.has_classes() {
        "cannot keep `classes`; give each class a stream of its own"
    } else {
        return Ok(());
    };
    Err(OnlineError::Unsupported(cause.into()))
}

#[derive(Clone, Debug)]
pub(crate) struct Stream {
    /// For each item, the `apart` lists that name it; empty if there are none.
    labels: Arc<[Vec<Arc<str>>]>,
}

impl Stream {
    pub fn new(instance: &Instance) -> Self {
        let lists = &instance.stated_rules().apart;
        let mut labels = vec![Vec::new(); if lists.is_empty() { 0 } else { instance.item_count() }];
        for (number, list) in lists.iter().enumerate() {
            let label = Arc::<str>::from(number.to_string());
            list.iter().for_each(|&item| labels[item].push(label.clone()));
        }
        Self { labels: labels.into() }
    }

    /// Overwrites `item` with the instance's item at this index.
    pub fn read(&self, instance: &Instance, index: usize, gauges: &[Gauge], item: &mut Item) {
        item.weights.clear();
        let mut kerf = instance.kerf();
        for (gauge, resource) in izip!(gauges, instance.resources()) {
            let weight = resource.weights()[index] + std::mem::take(&mut kerf);
            item.weights.push(gauge.exact(weight, resource.scale().places()));
        }
        item.measure(gauges);
        item.set_profit(instance.profit_scale().to_f64(instance.profits()[index]));
        let allowed = instance.stated_rules().allowed.get(index).and_then(Option::as_ref);
        let run = |&first: &usize| instance.supply().run_of(first).knapsacks;
        item.allowed = allowed.map(|allowed| allowed.iter().map(run).collect());
        item.apart = self.labels.get(index).cloned().unwrap_or_default();
    }
}
