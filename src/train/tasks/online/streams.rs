//! The streams of an online task, from generators or from the user's past.

use std::sync::Arc;

use itertools::{Itertools, izip};
use rand::RngExt;

use crate::formats::ReadSettings;
use crate::online::episode::Episode;
use crate::online::features::Job;
use crate::online::{self, History, Knapsacks};
use crate::problem::{Constraints, Generator, Instance, Objective, Random, Resource};
use crate::solvers::bounds;
use crate::train::config::Settings;
use crate::train::tasks::instances::{Instances, Origin, unusable};
use crate::train::{Stream, TrainError};

/// An item of a past stream may move by this part of the stream's length. That makes many streams
/// of each, and keeps its trends.
const JITTER: f32 = 0.5;
/// A model's history is picked from about this many generated items.
const HISTORY_ITEMS: usize = 30_000;
/// The most streams in the final comparison, as each is also solved in hindsight.
const MAX_TESTS: usize = 100;

pub struct Streams {
    pub instances: Instances,
    pub job: Job,
}

impl Streams {
    pub fn new(
        settings: &Settings,
        given: &[Instance],
        objective: Objective,
    ) -> Result<Self, TrainError> {
        // Past streams of bins need not say what a bin holds.
        let folders = settings.problem.iter().filter(|source| source.folder.is_some());
        let bin = folders.flat_map(|source| &source.capacity).next();
        let reading = ReadSettings {
            minimize: objective.minimizes().then_some(objective),
            capacities: bin.filter(|_| objective.minimizes()).map(|bin| format!("nx{bin}")),
            ..ReadSettings::default()
        };
        let admit = |instance: &Instance| {
            online::admit(instance).map_err(|error| format!("online packing {error}"))?;
            match (
                instance.objective().minimizes() && !objective.minimizes(),
                instance.knapsack_count(),
            ) {
                (true, _) => {
                    Err("it is for the fewest knapsacks; train it with `online-bins`".into())
                }
                (_, 0) => Err("it has no knapsack".into()),
                _ => Ok(()),
            }
        };
        let instances = Instances::new(settings, given, &reading, &admit)?;
        let extent = instances.extent;
        extent.admit_validation(settings)?;
        let job = Job::new(objective, extent.resources);
        if job != Job::new(objective, extent.fewest_resources) {
            return Err(unusable(
                "bins of one resource and of several have different policies; train them apart",
            ));
        }
        Ok(Self { instances, job })
    }

    /// The items for the model to keep: of its training streams, if they have the same resources.
    pub fn history(&self, settings: &Settings) -> Result<History, TrainError> {
        let extent = self.instances.extent;
        if !settings.online.history || extent.resources != extent.fewest_resources {
            return Ok(History::default());
        }
        let mut generated = Vec::new();
        if self.instances.files().next().is_none() {
            for index in 0..HISTORY_ITEMS.div_ceil(extent.items) {
                let seed = Stream::Instances.seed(settings.seed, 1, index as u64);
                generated.push(self.instances.training(seed)?);
            }
        }
        History::new(self.instances.files().chain(&generated)).map_err(unusable)
    }

    /// A stream to play. Where the model keeps no `history`, every other generated stream gets one
    /// of its own kind, so that the policy learns to work with one and without.
    pub fn episode(
        &self,
        origin: &Origin,
        history: &History,
        rng: &mut Random,
    ) -> Result<Episode, TrainError> {
        match *origin {
            Origin::File(instance) => {
                let count = instance.item_count();
                let moved = |&item: &usize| {
                    (item as f32 + JITTER * count as f32 * rng.random::<f32>()).to_bits()
                };
                Ok(self.start(
                    Arc::new(instance.clone()),
                    (0..count).sorted_by_cached_key(moved).collect(),
                    None,
                    history,
                ))
            }
            Origin::Generator(generator) => {
                let (count, knapsacks) = (generator.items, generator.knapsacks);
                let is_warm = history.resources().is_none() && rng.random_bool(0.5);
                let longer = Arc::new(draw_longer(generator, self.job, rng)?);
                let own = is_warm.then(|| {
                    History::of_items(
                        &longer,
                        count..longer.item_count().min(count + spare(self.job)),
                    )
                });
                Ok(self.start(
                    longer,
                    (0..count).collect(),
                    Some(knapsacks),
                    own.as_ref().unwrap_or(history),
                ))
            }
        }
    }

    fn start(
        &self,
        instance: Arc<Instance>,
        order: Arc<[usize]>,
        knapsacks: Option<usize>,
        history: &History,
    ) -> Episode {
        let all =
            Knapsacks::with_unlimited(&instance, &[]).truncated(knapsacks.unwrap_or(usize::MAX));
        let is_free = instance.stated_rules().allowed.is_empty();
        let knapsacks = match self.job {
            Job::Profit => all,
            _ if is_free => all.without_shortage(),
            _ => all.minimized(),
        };
        Episode::new(instance, order, &knapsacks, history)
    }

    pub fn validation(
        &self,
        index: usize,
        history: &History,
        rng: &mut Random,
    ) -> Result<Episode, TrainError> {
        let held_out = &self.instances.held_out;
        match self.instances.generator(rng) {
            Some(generator) if held_out.is_empty() || index % 2 == 1 => {
                self.episode(&generator, history, rng)
            }
            _ if index < held_out.len() => {
                let instance = &held_out[index].1;
                Ok(self.start(
                    Arc::new(instance.clone()),
                    (0..instance.item_count()).collect(),
                    None,
                    history,
                ))
            }
            _ => self.episode(&Origin::File(&held_out[index % held_out.len()].1), history, rng),
        }
    }

    /// The profit of a finished episode in percent of a quick bound. For bins, the fullest
    /// resource's total in percent of the room of the bins used.
    pub fn percent_of_bound(&self, episode: &Episode) -> Result<f64, TrainError> {
        let (stream, items) = (&*episode.instance, episode.order.len());
        let placed = || {
            izip!(&*episode.order, &episode.decisions).filter(|(_, knapsack)| knapsack.is_some())
        };
        let total = |amounts: &[i64]| placed().map(|(&item, _)| amounts[item]).sum::<i64>() as f64;
        let ratio = |part: f64, whole: f64| if whole > 0.0 { 100.0 * part / whole } else { 100.0 };
        if self.job == Job::Profit {
            let knapsacks =
                (stream.knapsack_count() * items).checked_div(stream.item_count()).unwrap_or(0);
            let bound = bounds::quick(&self.standalone(stream, items, knapsacks)?);
            return Ok(ratio(total(stream.profits()), bound as f64));
        }
        let bins = episode.decisions.iter().flatten().unique().count() as f64;
        let fill = |resource: &Resource| {
            ratio(
                total(resource.weights()),
                bins * resource.capacities().iter().copied().max().unwrap_or(0) as f64,
            )
        };
        Ok(stream.resources().iter().map(fill).fold(0.0, f64::max))
    }

    /// The streams of the final comparison, and whether they had no part in picking the model.
    pub fn test(&self, settings: &Settings) -> Result<(Vec<Instance>, bool), TrainError> {
        let (count, mut streams) = (settings.validation.instances.min(MAX_TESTS), Vec::new());
        for index in 0..count as u64 {
            let rng = &mut Stream::Test.random(settings.seed, 0, index);
            let Some(Origin::Generator(generator)) = self.instances.generator(rng) else { break };
            let longer = draw_longer(generator, self.job, rng)?;
            streams.push(self.standalone(&longer, generator.items, generator.knapsacks)?);
        }
        let unseen = !streams.is_empty();
        for (_, stream) in self.instances.held_out.iter().take(if unseen { 0 } else { count }) {
            streams.push(self.standalone(stream, stream.item_count(), stream.knapsack_count())?);
        }
        Ok((streams, unseen))
    }

    /// The first items and knapsacks as an instance for this job. Bins never run out in it.
    fn standalone(
        &self,
        stream: &Instance,
        items: usize,
        knapsacks: usize,
    ) -> Result<Instance, TrainError> {
        let objective =
            if self.job == Job::Profit { Objective::Profit } else { Objective::Knapsacks };
        let rules = stream.stated_rules();
        let is_whole = items == stream.item_count() && self.job == Job::Profit;
        if is_whole || !rules.allowed.is_empty() || stream.kerf() > 0 {
            return stream
                .with_ample_supply()
                .into_owned()
                .with_objective(objective)
                .map_err(unusable);
        }
        let shape = |&knapsack: &usize| {
            (
                stream.resources().iter().map(|r| r.capacities()[knapsack]).collect_vec(),
                rules.item_limit(knapsack),
            )
        };
        let kept = match self.job {
            Job::Profit => (0..knapsacks).collect_vec(),
            _ => (0..knapsacks)
                .unique_by(shape)
                .flat_map(|kind| std::iter::repeat_n(kind, items))
                .collect(),
        };
        let resources = stream.resources().iter().map(|resource| {
            let capacities = kept.iter().map(|&knapsack| resource.capacities()[knapsack]).collect();
            Resource::new(resource.name(), resource.weights()[..items].to_vec(), capacities)
                .with_scale(resource.scale())
        });
        let max_items = kept.iter().map(|&knapsack| rules.item_limit(knapsack)).collect();
        Instance::with_resources(stream.profits()[..items].to_vec(), resources.collect())
            .and_then(|instance| {
                instance.with_constraints(Constraints { max_items, ..rules.clone() })
            })
            .and_then(|instance| {
                instance.with_profit_scale(stream.profit_scale()).with_objective(objective)
            })
            .map_err(unusable)
    }
}

/// The items that a generated stream has beyond its end.
fn spare(job: Job) -> usize {
    if job == Job::Bins { 4 * History::PRICED } else { History::PRICED }
}

/// An instance with spare items, and knapsacks in proportion. Some families size their knapsacks by
/// the total weight, which would tell the policy of the items to come; the spare items blur that.
fn draw_longer(generator: &Generator, job: Job, rng: &mut Random) -> Result<Instance, TrainError> {
    let times = 1 + spare(job).div_ceil(generator.items);
    let (items, knapsacks) = (times * generator.items, times * generator.knapsacks);
    Generator { items, knapsacks, ..generator.clone() }.draw(rng).map_err(unusable)
}
