//! The instances of a run: for training, for validation, and unseen ones for the final test.

use std::path::Path;

use clap::ValueEnum;
use itertools::iproduct;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::config::{Sampling, Settings, Source};
use super::{Stream, TrainError};
use crate::env::EnvError;
use crate::formats;
use crate::problem::{Generator, Instance, Random, Resource};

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
}

enum Supply {
    Generated(Vec<Generator>),
    Files(Vec<Instance>),
}

pub(super) struct Instances {
    seed: u64,
    sources: Vec<(Source, Supply)>,
    /// The user's instances that training never sees.
    held_out: Vec<Labelled>,
    has_validation_folder: bool,
    pub extent: Extent,
}

impl Instances {
    /// Any `given` instances stand for the content of the sources' folders.
    pub fn new(settings: &Settings, given: &[Instance]) -> Result<Self, TrainError> {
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
                    let (training, validation) = split(folder, given)?;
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

    /// A worker's training instance number `index`.
    pub fn training(&self, worker: usize, index: u64) -> Result<Instance, TrainError> {
        let mut rng = Stream::Episodes.random(self.seed, worker, index);
        let (source, supply) = pick(&self.sources.iter().collect::<Vec<_>>(), &mut rng);
        let instance = match source.pool {
            0 => supply.draw(&mut rng)?,
            pool => supply.draw(&mut Stream::Instances.random(self.seed, 0, index % pool))?,
        };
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

    fn generate(&self, stream: Stream, count: usize) -> Result<Vec<Labelled>, TrainError> {
        let generated: Vec<_> =
            self.sources.iter().filter(|(source, _)| source.folder.is_none()).collect();
        if generated.is_empty() || self.has_validation_folder {
            return Ok(Vec::new());
        }
        let draw = |index| {
            let mut rng = stream.random(self.seed, 0, index);
            pick(&generated, &mut rng).1.draw(&mut rng)
        };
        (0..count as u64).map(draw).collect()
    }
}

impl Supply {
    fn draw(&self, rng: &mut Random) -> Result<Labelled, TrainError> {
        match self {
            Self::Files(instances) => {
                Ok((String::new(), instances[rng.random_range(0..instances.len())].clone()))
            }
            Self::Generated(generators) => {
                let generator = &generators[rng.random_range(0..generators.len())];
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

fn unusable(cause: impl ToString) -> TrainError {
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
fn read(folder: &Path, given: &[Instance]) -> Result<Vec<Instance>, TrainError> {
    let instances = if given.is_empty() {
        formats::read(folder).map_err(|error| unusable(error.without_flags()))?
    } else {
        given.to_vec()
    };
    for (index, instance) in instances.iter().enumerate() {
        EnvError::check(instance).map_err(|error| {
            unusable(format!("instance {} of {}: {error}", index + 1, folder.display()))
        })?;
    }
    if instances.is_empty() {
        return Err(unusable(format!("{} holds no instances", folder.display())));
    }
    Ok(instances)
}

/// A folder's instances for training and for validation.
fn split(folder: &Path, given: &[Instance]) -> Result<(Vec<Instance>, Vec<Instance>), TrainError> {
    let (mut training, mut validation) = (Vec::new(), Vec::new());
    for (index, instance) in read(folder, given)?.into_iter().enumerate() {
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
    sizes.into_iter().fold(Extent::default(), |most, (items, knapsacks, resources)| Extent {
        items: most.items.max(items),
        knapsacks: most.knapsacks.max(knapsacks),
        resources: most.resources.max(resources),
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
        let instances =
            Instances::new(&Config::from_toml(text, &["seed=1"]).unwrap().0, &[]).unwrap();
        let episodes: Vec<_> =
            (0..500).map(|index| instances.training(0, index).unwrap()).collect();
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
