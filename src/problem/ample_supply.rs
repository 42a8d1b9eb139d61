//! An unlimited supply for packings that are made without knowing the later items.

use std::borrow::Cow;
use std::iter::repeat_n;

use itertools::{Itertools, izip};

use super::limits::MAX_KNAPSACKS;
use super::runs::{Run, Supply};
use super::{Instance, InstanceError, Resource};

impl Instance {
    /// The instance with one copy for each item of every knapsack in unlimited supply, as far as
    /// the limits allow.
    ///
    /// A reader lists as many copies as the best packing may need. One made
    /// [online](crate::online) may need more, and `--online` calls this.
    pub fn with_ample_supply(&self) -> Cow<'_, Self> {
        let runs = &self.supply().0;
        let unlimited = runs.iter().filter(|run| run.is_unlimited).count();
        let spare = (MAX_KNAPSACKS - self.knapsack_count()) / unlimited.max(1);
        let copies = runs.iter().map(|run| match (run.knapsacks.len(), run.is_unlimited) {
            (listed, true) => self.item_count().clamp(listed, listed + spare),
            (listed, false) => listed,
        });
        let copies = copies.collect_vec();
        if izip!(runs, &copies).all(|(run, &copies)| run.knapsacks.len() == copies) {
            return Cow::Borrowed(self);
        }
        // It fails only if the total capacity would overflow.
        self.with_copies(&copies).map_or(Cow::Borrowed(self), Cow::Owned)
    }

    /// The instance with so many copies in each run of its supply.
    fn with_copies(&self, copies: &[usize]) -> Result<Self, InstanceError> {
        let runs = &self.supply().0;
        let originals =
            || izip!(runs, copies).flat_map(|(run, &copies)| repeat_n(run.knapsacks.start, copies));
        let repeated = |list: &[i64]| originals().map(|knapsack| list[knapsack]).collect_vec();
        let mut end = 0;
        let grown = izip!(runs, copies).map(|(run, copies)| {
            end += copies;
            Run { knapsacks: end - copies..end, ..run.clone() }
        });
        let grown = grown.collect_vec();

        let mut rules = self.stated_rules().clone();
        rules.max_items = originals().map(|knapsack| rules.item_limit(knapsack)).collect();
        for first in rules.allowed.iter_mut().flatten().flatten() {
            *first =
                grown[runs.partition_point(|run| run.knapsacks.start < *first)].knapsacks.start;
        }
        let names = izip!(runs, copies).flat_map(|(run, &copies)| {
            let first = self.knapsack_name(run.knapsacks.start);
            let is_named = first != format!("knapsack {}", run.knapsacks.start + 1);
            let suffix = if run.knapsacks.len() > 1 { " 1" } else { "" };
            (1..=copies).map(move |copy| match first.strip_suffix(suffix).filter(|_| is_named) {
                Some(name) if copies > 1 => format!("{name} {copy}"),
                name => name.unwrap_or_default().into(),
            })
        });
        let resources = self.resources().iter().map(|resource| {
            Resource::new(
                resource.name(),
                resource.weights().to_vec(),
                repeated(resource.capacities()),
            )
            .with_scale(resource.scale())
        });

        let bare = self.clone().with_constraints(Default::default())?;
        let mut instance = bare.with_amounts(resources.collect(), self.kerf())?;
        if let Some(costs) = self.costs() {
            instance = instance.with_costs(repeated(costs), self.cost_scale())?;
        }
        Ok(instance
            .with_knapsack_names(names.collect())
            .with_constraints(rules)?
            .with_supply(Supply(grown)))
    }
}
