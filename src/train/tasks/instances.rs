//! The instances of a run: for training, for validation, and unseen ones for the final test.

use std::path::Path;

use clap::ValueEnum;
use itertools::iproduct;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::formats::{ReadSettings, Reader};
use crate::problem::{Generator, Instance, Random, Resource};
use crate::train::config::{Sampling, Settings, Source};
use crate::train::rollout::MAX_UPDATE_FLOATS;
use crate::train::{Stream, TrainError};

/// Without a validation folder, every fifth of the user's instances is held out.
const HOLD_OUT: usize = 5;
const MAX_SHAPES: usize = 100_000;

/// An instance, and the name under which its results are summed up.
pub(super) type Labelled = (String, Instance);

/// The greatest sizes among the instances.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Extent {
    pub items: usize,
    pub knapsacks: usize,
    pub resources: usize,
    pub fewest_resources: usize,
}

impl Extent {
    /// Refuses a validation set that is too large for memory.
    pub fn admit_validation(&self, settings: &Settings) -> Result<(), TrainError> {
        let items = self.items;
        if settings.validation.instances * 4 * (items + self.knapsacks) > MAX_UPDATE_FLOATS {
            return Err(TrainError::Config(format!(
                "with {items} items, the validation set would take over 1 GiB; lower \
                 `validation.instances`"
            )));
        }
        Ok(())
    }
}

/// Says why a task cannot use an instance.
pub(super) type Admit<'a> = &'a dyn Fn(&Instance) -> Result<(), String>;

/// What an episode is made from.
pub(super) enum Origin<'a> {
    Generator(&'a Generator),
    File(&'a Instance),
}

enum Supply {
    Generated(Vec<Generator>),
    Files(Vec<Instance>),
}

pub(super) struct Instances {
    seed: u64,
    sources: Vec<(Source, Supply)>,
    /// The user's instances that training never sees.
    pub held_out: Vec<Labelled>,
    has_validation_folder: bool,
    pub extent: Extent,
}

impl Instances {
    /// Any `given` instances stand for the content of the sources' folders.
    pub fn new(
        settings: &Settings,
        given: &[Instance],
        reading: &ReadSettings,
        admit: Admit,
    ) -> Result<Self, TrainError> {
        let read = |folder: &Path, given: &[Instance]| read(folder, given, reading, admit);
        let mut held_out = Vec::new();
        let mut hold_out =
            |folder: &Path, instance| held_out.push((folder.display().to_string(), instance));
        if let Some(folder) = &settings.validation.folder {
            read(folder, &[])?.into_iter().for_each(|instance| hold_out(folder, instance));
        }
        let mut sources = Vec::new();
        for source in &settings.problem {
            let supply = match &source.folder {
                None => Supply::Generated(generators(source)?),
                Some(folder) if settings.validation.folder.is_some() => {
                    Supply::Files(read(folder, given)?)
                }
                Some(folder) => {
                    let (training, validation) = split(folder, read(folder, given)?)?;
                    validation.into_iter().for_each(|instance| hold_out(folder, instance));
                    Supply::Files(training)
                }
            };
            sources.push((source.clone(), supply));
        }
        let has_validation_folder = settings.validation.folder.is_some();
        let extent = extent(&sources, &held_out);
        Ok(Self { seed: settings.seed, sources, held_out, has_validation_folder, extent })
    }

    /// Where the episode with this seed comes from, and the generator for the rest of its draws.
    pub fn origin(&self, seed: u64) -> (Origin<'_>, Random) {
        let (source, supply, rng) = self.source(seed);
        let mut rng = self.pooled(source, seed).unwrap_or(rng);
        (supply.origin(&mut rng), rng)
    }

    /// The user's instances that training draws from.
    pub fn files(&self) -> impl Iterator<Item = &Instance> {
        self.sources.iter().flat_map(|(_, supply)| match supply {
            Supply::Files(instances) => &instances[..],
            Supply::Generated(_) => &[],
        })
    }

    fn source(&self, seed: u64) -> (&Source, &Supply, Random) {
        let mut rng = Random::seed_from_u64(seed);
        let (source, supply) = pick(&self.sources.iter().collect::<Vec<_>>(), &mut rng);
        (source, supply, rng)
    }

    /// The generator of the episode's instance, if the source cycles through a pool.
    fn pooled(&self, source: &Source, seed: u64) -> Option<Random> {
        let place = Stream::index_of(self.seed, seed).checked_rem(source.pool)?;
        Some(Stream::Instances.random(self.seed, 0, place))
    }

    /// The instance of the training episode with this seed.
    pub fn training(&self, seed: u64) -> Result<Instance, TrainError> {
        let (source, supply, mut rng) = self.source(seed);
        let instance = supply.draw(self.pooled(source, seed).as_mut().unwrap_or(&mut rng))?;
        match source.sampling {
            Sampling::Whole => Ok(instance.1),
            Sampling::Paper => shrink(&instance.1, &mut rng),
        }
    }

    /// Up to `count` of the held-out instances, and `count` from the generators.
    pub fn validation(&self, count: usize) -> Result<Vec<Labelled>, TrainError> {
        let stride = self.held_out.len().div_ceil(count).max(1);
        let mut instances: Vec<_> = self.held_out.iter().step_by(stride).cloned().collect();
        instances.extend(self.generate(Stream::Validation, count)?);
        Ok(instances)
    }

    /// Generated instances that neither training nor validation has seen.
    pub fn test(&self, count: usize) -> Result<Vec<Labelled>, TrainError> {
        self.generate(Stream::Test, count)
    }

    /// The generator of a validation or test instance, unless the user's own stand in for those.
    pub fn generator(&self, rng: &mut Random) -> Option<Origin<'_>> {
        let generated: Vec<_> =
            self.sources.iter().filter(|(source, _)| source.folder.is_none()).collect();
        let generates = !generated.is_empty() && !self.has_validation_folder;
        generates.then(|| pick(&generated, rng).1.origin(rng))
    }

    fn generate(&self, stream: Stream, count: usize) -> Result<Vec<Labelled>, TrainError> {
        let draw = |index| {
            let mut rng = stream.random(self.seed, 0, index);
            Some(self.generator(&mut rng)?.draw(&mut rng))
        };
        (0..count as u64).map_while(draw).collect()
    }
}

impl Supply {
    fn origin(&self, rng: &mut Random) -> Origin<'_> {
        match self {
            Self::Files(all) => Origin::File(&all[rng.random_range(0..all.len())]),
            Self::Generated(all) => Origin::Generator(&all[rng.random_range(0..all.len())]),
        }
    }

    fn draw(&self, rng: &mut Random) -> Result<Labelled, TrainError> {
        self.origin(rng).draw(rng)
    }
}

impl Origin<'_> {
    fn draw(&self, rng: &mut Random) -> Result<Labelled, TrainError> {
        match *self {
            Self::File(instance) => Ok((String::new(), instance.clone())),
            Self::Generator(generator) => {
                let family = generator.family.to_possible_value();
                let label = family.map(|value| value.get_name().into()).unwrap_or_default();
                Ok((label, generator.draw(rng).map_err(unusable)?))
            }
        }
    }
}

fn pick<'a>(sources: &[&'a (Source, Supply)], rng: &mut Random) -> &'a (Source, Supply) {
    sources.choose_weighted(rng, |(source, _)| source.share).expect("shares are positive")
}

pub(super) fn unusable(cause: impl ToString) -> TrainError {
    TrainError::Instances(cause.to_string())
}

/// One generator for each combination of a source's lists.
fn generators(source: &Source) -> Result<Vec<Generator>, TrainError> {
    let knapsack_counts = |items: usize| match &source.items_per_knapsack[..] {
        [] => source.knapsacks.clone(),
        ratios => {
            ratios.iter().map(|ratio| (items as f64 / ratio).round().max(1.0) as usize).collect()
        }
    };
    let sizes = source
        .items
        .iter()
        .flat_map(|&items| knapsack_counts(items).into_iter().map(move |m| (items, m)));
    let generator = |(&family, (items, knapsacks), resources, capacity)| {
        let (min_weight, max_weight) = (source.min_weight, source.max_weight);
        let generator = Generator {
            resources,
            capacity,
            min_weight,
            max_weight,
            ..Generator::new(family, items, knapsacks)
        };
        generator
            .validate()
            .map(|()| generator)
            .map_err(|cause| TrainError::Config(format!("`problem`: {cause}")))
    };
    let (resources, capacities) = (or_unset(&source.resources), or_unset(&source.capacity));
    let shapes: Vec<_> =
        iproduct!(&source.family, sizes, resources, capacities).take(MAX_SHAPES + 1).collect();
    if shapes.len() > MAX_SHAPES {
        return Err(TrainError::Config(format!(
            "the lists of a `problem` make over {MAX_SHAPES} combinations"
        )));
    }
    shapes.into_iter().map(generator).collect()
}

/// Each value of a list, or `None` once if it is empty.
fn or_unset<T: Copy>(values: &[T]) -> impl Iterator<Item = Option<T>> + Clone {
    (0..values.len().max(1)).map(|index| values.get(index).copied())
}

/// The instances of a folder, unless they are `given`.
fn read(
    folder: &Path,
    given: &[Instance],
    reading: &ReadSettings,
    admit: Admit,
) -> Result<Vec<Instance>, TrainError> {
    let instances = if given.is_empty() {
        Reader::new(reading)
            .and_then(|reader| reader.read(folder))
            .map_err(|error| unusable(error.without_flags()))?
    } else {
        given.to_vec()
    };
    for (index, instance) in instances.iter().enumerate() {
        admit(instance).map_err(|error| {
            unusable(format!("instance {} of {}: {error}", index + 1, folder.display()))
        })?;
    }
    if instances.is_empty() {
        return Err(unusable(format!("{} holds no instances", folder.display())));
    }
    Ok(instances)
}

/// A folder's instances for training and for validation.
fn split(folder: &Path, all: Vec<Instance>) -> Result<(Vec<Instance>, Vec<Instance>), TrainError> {
    let (mut training, mut validation) = (Vec::new(), Vec::new());
    for (index, instance) in all.into_iter().enumerate() {
        if index % HOLD_OUT == 1 { &mut validation } else { &mut training }.push(instance);
    }
    if validation.is_empty() {
        let folder = folder.display();
        return Err(unusable(format!(
            "{folder} holds one instance; add more, or set `validation.folder`"
        )));
    }
    Ok((training, validation))
}

fn extent(sources: &[(Source, Supply)], held_out: &[Labelled]) -> Extent {
    let of = |instance: &Instance| {
        (instance.item_count(), instance.knapsack_count(), instance.resources().len())
    };
    let mut sizes: Vec<_> = held_out.iter().map(|(_, instance)| of(instance)).collect();
    for (_, supply) in sources {
        match supply {
            Supply::Files(instances) => sizes.extend(instances.iter().map(of)),
            Supply::Generated(generators) => sizes.extend(generators.iter().map(|generator| {
                (generator.items, generator.knapsacks, generator.resource_count())
            })),
        }
    }
    let none = Extent { fewest_resources: usize::MAX, ..Extent::default() };
    sizes.into_iter().fold(none, |most, (items, knapsacks, resources)| Extent {
        items: most.items.max(items),
        knapsacks: most.knapsacks.max(knapsacks),
        resources: most.resources.max(resources),
        fewest_resources: most.fewest_resources.min(resources),
    })
}

/// The paper's episode: the first 1 to n items, and each capacity between their least weight and
/// its full value.
fn shrink(instance: &Instance, rng: &mut Random) -> Result<Instance, TrainError> {
    let count = rng.random_range(instance.item_count().min(1)..=instance.item_count());
    let resources = instance.resources().iter().map(|resource| {
        let weights = resource.weights()[..count].to_vec();
        let least = weights.iter().copied().min().unwrap_or(0);
        let capacities =
            resource.capacities().iter().map(|&full| rng.random_range(least.min(full)..=full));
        Resource::new(resource.name(), weights, capacities.collect()).with_scale(resource.scale())
    });
    let shrunk =
        Instance::with_resources(instance.profits()[..count].to_vec(), resources.collect());
    Ok(shrunk.map_err(unusable)?.with_profit_scale(instance.profit_scale()))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::train::Config;

    #[test]
    fn the_papers_sampling_covers_every_size_of_a_fixed_pool() {
        let text = "[problem]\nitems = 6\ncapacity = 12\nsampling = 'paper'\npool = 10";
        let settings = Config::from_toml(text, &["seed=1"]).unwrap().0;
        let instances = Instances::new(&settings, &[], &Default::default(), &|_| Ok(())).unwrap();
        let episodes: Vec<_> = (0..500)
            .map(|index| instances.training(Stream::Episodes.seed(1, 0, index)).unwrap())
            .collect();
        let counts: BTreeSet<_> = episodes.iter().map(Instance::item_count).collect();
        assert_eq!(counts, (1..=6).collect());
        let capacities: BTreeSet<_> =
            episodes.iter().flat_map(|e| e.capacities().to_vec()).collect();
        assert_eq!(capacities.last(), Some(&12));
        for (index, episode) in episodes.iter().enumerate() {
            assert!(episode.weights().iter().min() <= episode.capacities().iter().min());
            assert_eq!(episode.profits()[0], episodes[index % 10].profits()[0]);
        }
    }
}
