//! The built-in suites of generated instances.

use itertools::{Itertools, iproduct};
use sha2::{Digest, Sha256};

use super::group::{Draw, Group};
use crate::problem::{Family, Generator};

/// Why a name selects no instances.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the fields")]
pub enum SuiteError {
    /// No suite has the name.
    #[error("there is no suite `{0}`; choose from paper, pomo, fk, parcels and resources")]
    Unknown(String),
    /// The suite has no such cell.
    #[error("no cell matches `{selection}`; the cells are {cells}")]
    NoCell { selection: String, cells: String },
}

/// The groups of `paper`, or of a part such as `paper/qi` or `paper/m3-c20`: the cells whose names
/// have all those words. Each has `instances` of them, or the suite's usual number. Each
/// `sample` number gives other instances.
pub fn suite(
    selection: &str,
    instances: Option<usize>,
    sample: u64,
) -> Result<Vec<Group>, SuiteError> {
    let lowercase = selection.to_lowercase();
    let (name, words) = lowercase.split_once('/').unwrap_or((&lowercase, ""));
    let (cells, default_count) = match name {
        "paper" => (paper(), 1000),
        "pomo" => (pomo(), 1000),
        "fk" => (fk(), 20),
        "parcels" => (parcels(), 1),
        "resources" => (resources(), 6),
        _ => return Err(SuiteError::Unknown(name.into())),
    };
    let names = cells.iter().map(|cell| &cell.name).join(", ");
    let count = instances.unwrap_or(default_count);
    let groups: Vec<_> = cells
        .into_iter()
        .filter(|cell| words.split_terminator('-').all(|word| cell.name.split('-').contains(word)))
        .map(|Cell { name, family, draw }| {
            let seed = seed(&name, sample);
            Group::drawn(name, family, draw, seed, count)
        })
        .collect();
    if groups.is_empty() {
        return Err(SuiteError::NoCell { selection: selection.into(), cells: names });
    }
    Ok(groups)
}

/// A cell's seed. Its top bit is set, which keeps it apart from the seeds that people train with.
fn seed(cell: &str, sample: u64) -> u64 {
    let digest = Sha256::digest(format!("{cell} {sample}"));
    digest.iter().take(8).fold(0, |seed, &byte| seed << 8 | u64::from(byte)) | 1 << 63
}

struct Cell {
    name: String,
    family: Option<String>,
    draw: Draw,
}

impl Cell {
    fn of(name: String, family: Option<String>, generator: Generator) -> Self {
        Self { name, family, draw: Box::new(move |seed, index| generator.generate(seed, index)) }
    }
}

/// The 39 test cells of Sur et al. (2022).
fn paper() -> Vec<Cell> {
    let families = [("ri", Family::Ri), ("li", Family::Li), ("qi", Family::Qi)];
    iproduct!(families, [1, 3, 5], [10, 20, 40, 80, 100])
        .filter(|&(_, knapsacks, capacity)| knapsacks < 5 || capacity <= 40)
        .map(|((name, family), knapsacks, capacity)| {
            let generator = Generator::new(family, 50, knapsacks).with_capacity(capacity.into());
            Cell::of(format!("{name}-m{knapsacks}-c{capacity}"), Some(name.into()), generator)
        })
        .collect()
}

/// The single knapsacks of POMO (Kwon et al., 2020).
fn pomo() -> Vec<Cell> {
    let cell = |(items, capacity)| {
        let generator = Generator::new(Family::Uniform, items, 1).with_capacity(capacity);
        Cell::of(format!("pomo-n{items}"), None, generator)
    };
    [(50, 12.5), (100, 25.0), (200, 25.0)].map(cell).into()
}

/// The shapes of the sets FK_1 to FK_4. The four correlation classes take turns in each.
fn fk() -> Vec<Cell> {
    const SHAPES: [[(usize, usize); 6]; 4] = [
        [(30, 60), (15, 45), (12, 48), (15, 75), (10, 60), (10, 100)],
        [(60, 120), (30, 90), (24, 96), (30, 150), (20, 120), (20, 200)],
        [(90, 180), (45, 135), (36, 144), (45, 225), (30, 180), (30, 300)],
        [(150, 300), (75, 225), (60, 240), (75, 375), (50, 300), (50, 500)],
    ];
    const CLASSES: [Family; 4] =
        [Family::Uncorrelated, Family::Weak, Family::Strong, Family::SubsetSum];
    let set = |(shapes, set): ([(usize, usize); 6], u8)| {
        shapes.map(|(knapsacks, items)| Cell {
            name: format!("fk{set}-m{knapsacks}-n{items}"),
            family: Some(format!("fk{set}")),
            draw: Box::new(move |seed, index| {
                Generator::new(CLASSES[index as usize % 4], items, knapsacks).generate(seed, index)
            }),
        })
    };
    SHAPES.into_iter().zip(1..).flat_map(set).collect()
}

/// Synthetic parcels in the shape of Rizqa et al. (2025).
fn parcels() -> Vec<Cell> {
    let (items, knapsacks) = Family::Parcels.default_size();
    vec![Cell::of("parcels".into(), None, Generator::new(Family::Parcels, items, knapsacks))]
}

/// Several resources: jobs on hosts, uniform vectors, and one knapsack after Chu and Beasley (1998).
fn resources() -> Vec<Cell> {
    let cell = |name: &str, family, (knapsacks, items, resources)| {
        let generator = Generator::new(family, items, knapsacks).with_resources(resources);
        Cell::of(format!("{name}-m{knapsacks}-n{items}-d{resources}"), Some(name.into()), generator)
    };
    let machines =
        [(6, 80, 3), (32, 400, 3)].map(|shape| cell("machines", Family::Machines, shape));
    let vectors = [(10, 100, 5), (20, 200, 2), (333, 2000, 4)]
        .map(|shape| cell("vectors", Family::Vectors, shape));
    let single =
        [(1, 100, 5), (1, 250, 10)].map(|shape| cell("chu-beasley", Family::ChuBeasley, shape));
    machines.into_iter().chain(vectors).chain(single).collect()
}
