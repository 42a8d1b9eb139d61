//! Instances whose results are averaged.

use std::borrow::Cow;
use std::collections::HashMap;
use std::iter::repeat;
use std::path::{self, Component, Path, PathBuf};

use itertools::Itertools;

use crate::formats::Input;
use crate::problem::{GeneratorError, Instance};

/// Instances whose results are averaged: a cell of a [`suite`](super::suite), or your own.
pub struct Group {
    pub(super) name: String,
    /// Groups of one family are also averaged together.
    pub(super) family: Option<String>,
    /// The doubts about how its files were read.
    pub(super) warnings: Vec<String>,
    source: Source,
}

/// Makes the instance of a seed and an index.
pub(super) type Draw = Box<dyn Fn(u64, u64) -> Result<Instance, GeneratorError> + Send + Sync>;

enum Source {
    Listed(Vec<Instance>),
    /// Drawn on demand, so a large suite takes no memory.
    Drawn {
        draw: Draw,
        seed: u64,
        count: usize,
    },
}

impl Group {
    /// These instances, under a name that no other group of the evaluation has.
    pub fn new(name: impl Into<String>, instances: Vec<Instance>) -> Self {
        Self {
            name: name.into(),
            family: None,
            warnings: Vec::new(),
            source: Source::Listed(instances),
        }
    }

    /// A group for each folder, and for each file of several instances. One with more than `sample`
    /// instances keeps an evenly spread choice. The inputs' warnings become those of the results.
    pub fn of_inputs(inputs: Vec<Input>, sample: Option<usize>) -> Vec<Self> {
        let files = inputs.into_iter().map(|input| (absolute(input.location()), input));
        let (mut homes, mut members) = (Vec::new(), HashMap::<_, Vec<_>>::new());
        for (file, input) in files.unique_by(|(file, _)| file.clone()) {
            let alone = input.instances.len() == 1 && !file.ends_with("-");
            let home = file.parent().filter(|_| alone).unwrap_or(&file).to_owned();
            if !members.contains_key(&home) {
                homes.push(home.clone());
            }
            members.entry(home).or_default().push(input);
        }
        let groups = homes.iter().map(|home| {
            let inputs: Vec<Input> = members.remove(home).unwrap_or_default();
            let warnings = inputs.iter().flat_map(|input| input.warnings.iter().zip(repeat(input)));
            let warnings = warnings.unique_by(|&(text, _)| text);
            let warnings =
                warnings.map(|(text, input)| format!("{}: {text}", input.origin())).collect();
            let instances = inputs.into_iter().flat_map(|input| input.instances).collect();
            Self {
                warnings,
                ..Self::new(short_name(home, &homes), evenly_spread(instances, sample))
            }
        });
        groups.collect()
    }

    pub(super) fn drawn(
        name: String,
        family: Option<String>,
        draw: Draw,
        seed: u64,
        count: usize,
    ) -> Self {
        Self { name, family, warnings: Vec::new(), source: Source::Drawn { draw, seed, count } }
    }

    /// The group's name in the results.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn len(&self) -> usize {
        match &self.source {
            Source::Listed(instances) => instances.len(),
            Source::Drawn { count, .. } => *count,
        }
    }

    pub(super) fn instance(&self, index: usize) -> Result<Cow<'_, Instance>, GeneratorError> {
        match &self.source {
            Source::Listed(instances) => Ok(Cow::Borrowed(&instances[index])),
            Source::Drawn { draw, seed, .. } => draw(*seed, index as u64).map(Cow::Owned),
        }
    }
}

fn absolute(path: &Path) -> PathBuf {
    let climbs = path.components().contains(&Component::ParentDir);
    let resolved = if climbs { path.canonicalize() } else { path::absolute(path) };
    resolved.unwrap_or_else(|_| path.to_owned())
}

/// The shortest end of the path that no other path has.
fn short_name(path: &Path, all: &[PathBuf]) -> String {
    let ends = (0..path.iter().count()).rev().map(|skip| path.iter().skip(skip).collect());
    let is_own = |end: &PathBuf| all.iter().all(|other| other == path || !other.ends_with(end));
    match ends.into_iter().find(is_own).unwrap_or_else(|| path.to_owned()).to_string_lossy() {
        name if name == "-" => "stdin".into(),
        name => name.into(),
    }
}

fn evenly_spread(instances: Vec<Instance>, sample: Option<usize>) -> Vec<Instance> {
    let total = instances.len();
    let count = sample.map_or(total, |count| count.min(total));
    let chosen = (0..).zip(instances).filter(|(index, _)| index * count % total < count);
    chosen.map(|(_, instance)| instance).collect()
}
