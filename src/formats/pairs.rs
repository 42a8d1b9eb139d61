//! Which table of knapsacks in a folder goes with which table of items.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::table::{Holds, distinctive_words};

/// A file of instances or of items, and the table of knapsacks that goes with it.
pub(super) struct Pair<'a> {
    pub file: &'a Path,
    pub knapsacks: Option<&'a Path>,
}

impl Pair<'_> {
    /// Whether the two tables are only called `items` and `knapsacks` or the like, so that their
    /// folder is what names the instance.
    pub fn fills_folder(&self) -> bool {
        self.knapsacks.is_some_and(|table| table.parent() == self.file.parent())
            && is_generic(self.file)
    }
}

/// The files in order, without the tables of knapsacks that have found their items.
///
/// Items take the table whose path differs only in words such as `items` and `vans`, or else the
/// only one that is meant for no other file, in their folder or the nearest above.
pub(super) fn paired(files: &[(PathBuf, Holds)]) -> Vec<Pair<'_>> {
    let marked = files.iter().filter(|(_, holds)| *holds == Holds::Knapsacks);
    let marked: HashSet<_> = marked.map(|(file, _)| file.parent()).collect();
    let (tables, items): (Vec<_>, Vec<_>) = files
        .iter()
        .filter(|(_, holds)| *holds != Holds::Instances)
        .partition(|(file, holds)| match holds {
            Holds::PerhapsKnapsacks => !marked.contains(&file.parent()),
            holds => *holds == Holds::Knapsacks,
        });
    let tables = tables.into_iter().map(|(table, _)| table.as_path()).collect_vec();
    let keys: HashSet<_> = items.iter().map(|(file, _)| key(file)).collect();
    let by_key = tables.iter().copied().into_group_map_by(|table| key(table));
    let shared =
        tables.iter().copied().filter(|table| is_generic(table) || !keys.contains(&key(table)));
    let by_folder = shared.into_group_map_by(|table| table.parent());
    let partners = items.iter().filter_map(|(file, _)| {
        let nearest = || file.ancestors().find_map(|folder| by_folder.get(&Some(folder)));
        match by_key.get(&key(file)).or_else(nearest)?[..] {
            [only] => Some((file.as_path(), only)),
            _ => None,
        }
    });
    let partners: HashMap<_, _> = partners.collect();
    let used: HashSet<_> = partners.values().collect();
    let files = files.iter().map(|(file, _)| file.as_path()).filter(|file| !used.contains(file));
    files.map(|file| Pair { file, knapsacks: partners.get(file).copied() }).collect()
}

fn key(file: &Path) -> Vec<String> {
    distinctive_words(&file.with_extension("").to_string_lossy())
}

fn is_generic(file: &Path) -> bool {
    file.file_name().is_some_and(|name| key(Path::new(name)).is_empty())
}
