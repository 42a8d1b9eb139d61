//! The source's imports point one way.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use itertools::Itertools;

type Module = Vec<String>;

/// Files that drive the code around them, and that none of it imports.
const DRIVERS: [&str; 2] = ["tests.rs", "valuation/training.rs"];

/// Each other source file, by its module's path.
fn sources(folder: &Path, module: &[String], found: &mut BTreeMap<Module, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        let own = if name == "mod" { module.to_vec() } else { [module, &[name]].concat() };
        if path.is_dir() {
            sources(&path, &own, found);
        } else if path.extension().is_some_and(|e| e == "rs")
            && !DRIVERS.iter().any(|driver| path.ends_with(driver))
        {
            found.insert(own, fs::read_to_string(path).unwrap());
        }
    }
}

/// The absolute paths that a module's unindented statements with this `prefix` name.
fn imports(module: &[String], text: &str, prefix: &str) -> Vec<Module> {
    let statements = text.match_indices(prefix).filter_map(|(start, _)| {
        text[start..].split_once(';')?.0.split_once("use ").map(|(_, path)| path)
    });
    let paths = statements.flat_map(|statement| {
        let (stem, leaves) = statement.split_once('{').unwrap_or(("", statement));
        leaves
            .split([',', '}'])
            .map(str::trim)
            .filter(|leaf| !leaf.is_empty())
            .map(move |leaf| format!("{stem}{leaf}"))
    });
    let absolute = |path: String| {
        let mut absolute = module.to_vec();
        for part in path.split("::") {
            match part {
                "crate" => absolute.clear(),
                "super" => drop(absolute.pop()),
                "self" => {}
                name => absolute.push(name.into()),
            }
        }
        absolute
    };
    paths.map(absolute).collect()
}

/// The children of `parent` that are on a circle of imports, or import one that is.
fn circles(sources: &BTreeMap<Module, String>, parent: &[String]) -> Vec<String> {
    let exported = sources.get(parent).map(|text| imports(parent, text, "\npub use "));
    let child = |path: &Module| {
        let name = path.strip_prefix(parent)?.first()?;
        let origin = exported.iter().flatten().find(|origin| origin.last() == Some(name));
        Some(
            origin
                .filter(|_| path.len() == parent.len() + 1)
                .map_or(name, |o| &o[parent.len()])
                .clone(),
        )
    };
    let mut edges = BTreeSet::new();
    for (module, text) in sources.iter().filter(|entry| entry.0.len() > parent.len()) {
        let Some([from, ..]) = module.strip_prefix(parent) else { continue };
        let targets = imports(module, text, "\nuse ").iter().filter_map(child).collect_vec();
        edges.extend(targets.into_iter().filter(|to| to != from).map(|to| (from.clone(), to)));
    }
    loop {
        let importers: BTreeSet<_> = edges.iter().map(|edge| edge.0.clone()).collect();
        if edges.iter().all(|edge| importers.contains(&edge.1)) {
            return edges.iter().map(|(from, to)| format!("{from} uses {to}")).collect();
        }
        edges.retain(|edge| importers.contains(&edge.1));
    }
}

#[test]
fn neither_the_crate_nor_the_solvers_have_a_circle_of_imports() {
    let mut all = BTreeMap::new();
    sources(&PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut all);
    let solvers = ["solvers".to_string()];
    let folders = all.keys().filter(|module| module.len() == 2 && module.starts_with(&solvers));
    for parent in [&[][..], &solvers].into_iter().chain(folders.map(Vec::as_slice)) {
        assert_eq!(circles(&all, parent), [""; 0], "in {parent:?}");
    }

    // One import upwards is enough to fail.
    let meter = all.get_mut(&["solvers", "engine", "meter"].map(String::from)[..]).unwrap();
    meter.push_str("\nuse crate::solvers::Auto;");
    assert!(circles(&all, &solvers).contains(&"engine uses auto".into()));
}
