//! Users' files as groups: one for each folder, and one for each file of several instances.

use std::collections::HashMap;
use std::path::{self, Component, Path, PathBuf};

use itertools::Itertools;

use crate::eval::Group;
use crate::problem::Instance;

/// Groups the files. A group with more than `sample` instances keeps an evenly spread choice.
pub(super) fn group(files: Vec<(PathBuf, Vec<Instance>)>, sample: Option<usize>) -> Vec<Group> {
    let files = files.into_iter().map(|(file, instances)| (absolute(&file), instances));
    let (mut homes, mut members) = (Vec::new(), HashMap::<_, Vec<_>>::new());
    for (file, instances) in files.unique_by(|(file, _)| file.clone()) {
        let alone = instances.len() == 1 && !file.ends_with("-");
        let home = file.parent().filter(|_| alone).unwrap_or(&file).to_owned();
        if !members.contains_key(&home) {
            homes.push(home.clone());
        }
        members.entry(home).or_default().extend(instances);
    }
    let groups = homes.iter().map(|home| {
        let instances = members.remove(home).unwrap_or_default();
        Group::listed(short_name(home, &homes), evenly_spread(instances, sample))
    });
    groups.collect()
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
