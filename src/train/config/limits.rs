//! The range of every config value.

use std::fmt::Debug;
use std::ops::RangeInclusive;

use super::{A3c, Advantage, Budget, Settings, Source, VERSION};
use crate::policy::architecture::MAX_WIDTH;
use crate::problem::limits::{MAX_ITEMS, MAX_KNAPSACKS};

#[derive(Default)]
struct Problems(Vec<String>);

impl Problems {
    fn within<T: PartialOrd + Debug>(
        &mut self,
        key: &str,
        values: impl IntoIterator<Item = T>,
        range: RangeInclusive<T>,
    ) {
        for value in values.into_iter().filter(|value| !range.contains(value)) {
            let (least, most) = (range.start(), range.end());
            self.0.push(format!("`{key}` must be from {least:?} to {most:?}, not {value:?}"));
        }
    }

    fn unless(&mut self, holds: bool, message: &str) {
        self.0.extend((!holds).then(|| message.into()));
    }
}

/// Reports every value that is out of range.
pub(super) fn check(settings: &Settings) -> Result<(), String> {
    let Settings { network, a3c, ppo, es, optimizer, budget, validation, output, .. } = settings;
    let mut problems = Problems::default();
    problems.within("version", [settings.version], 1..=VERSION);
    problems.within("seed", [settings.seed], 0..=i64::MAX as u64);
    problems.within("workers", [settings.workers], 1..=256);
    problems.unless(!settings.problem.is_empty(), "`problem` needs at least one source");
    settings.problem.iter().for_each(|source| check_source(source, &mut problems));
    problems.within("network.hidden", network.hidden, 1..=MAX_WIDTH);
    problems.within("network.candidates", [network.candidates], 1..=MAX_WIDTH);
    check_actor_critic("a3c", a3c, &mut problems);
    check_actor_critic("ppo", &ppo.actor_critic(), &mut problems);
    problems.within("ppo.epochs", [ppo.epochs], 1..=1000);
    problems.within("ppo.minibatches", [ppo.minibatches], 1..=10_000);
    problems.within("ppo.clip", [ppo.clip], 0.001..=1.0);
    problems.within("es.pairs", [es.pairs], 1..=65_536);
    problems.within("es.spread", [es.spread], 1e-6..=1e3);
    problems.within("optimizer.learning_rate", [optimizer.learning_rate], 0.0..=1e30);
    problems
        .unless(*budget != Budget::default(), "`budget` needs `episodes`, `steps` or `seconds`");
    problems.within("budget.episodes", budget.episodes, 0..=1 << 47);
    problems.within("budget.steps", budget.steps, 0..=1 << 47);
    problems.within("budget.seconds", budget.seconds, 0.0..=1e9);
    problems.within("validation.instances", [validation.instances], 1..=100_000);
    problems.within("validation.every", [validation.every], 1..=1 << 47);
    problems.within("validation.reference_seconds", [validation.reference_seconds], 0.0..=1e6);
    problems.within("output.log_seconds", [output.log_seconds], 0.001..=1e6);
    problems.within("output.checkpoint_seconds", [output.checkpoint_seconds], 0.001..=1e6);
    if problems.0.is_empty() { Ok(()) } else { Err(problems.0.join("; ")) }
}

fn check_actor_critic(section: &str, settings: &A3c, problems: &mut Problems) {
    let key = |name| format!("{section}.{name}");
    problems.within(&key("update_interval"), [settings.update_interval], 0..=1_000_000);
    problems.within(&key("environments"), [settings.environments], 1..=65_536);
    problems.within(&key("rollouts"), [settings.rollouts], 2..=1024);
    problems.within(&key("discount"), [settings.discount], 0.0..=1.0);
    problems.within(&key("gae_lambda"), [settings.gae_lambda], 0.0..=1.0);
    problems.within(&key("entropy_weight"), [settings.entropy_weight], 0.0..=1e6);
    problems.within(&key("value_weight"), [settings.value_weight], 0.0..=1e6);
    problems.within(&key("max_gradient_norm"), [settings.max_gradient_norm], 0.0..=1e30);
    problems.unless(
        settings.advantage == Advantage::Gae || settings.update_interval == 0,
        &format!(
            "the `group` advantage compares whole episodes; set `{section}.update_interval` to 0, \
             or `{section}.advantage` to \"gae\""
        ),
    );
}

fn check_source(source: &Source, problems: &mut Problems) {
    problems.within("problem.share", [source.share], 1e-9..=1e9);
    problems.unless(!source.family.is_empty(), "`problem.family` is an empty list");
    problems.unless(!source.items.is_empty(), "`problem.items` is an empty list");
    problems.unless(!source.knapsacks.is_empty(), "`problem.knapsacks` is an empty list");
    problems.within("problem.items", source.items.clone(), 1..=MAX_ITEMS);
    problems.within("problem.knapsacks", source.knapsacks.clone(), 1..=MAX_KNAPSACKS);
    problems.within("problem.items_per_knapsack", source.items_per_knapsack.clone(), 0.1..=1e9);
    problems.within("problem.capacity", source.capacity.clone(), 0.0..=1e12);
    problems.within("problem.max_weight", [source.max_weight], 1..=100_000_000_000);
    problems.within("problem.min_weight", [source.min_weight], 1..=source.max_weight.max(1));
    problems.within("problem.pool", [source.pool], 0..=1 << 47);
}
