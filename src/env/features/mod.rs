//! What the item-scoring network sees: a bounded set of candidate items, each with one row of
//! scale-free features. `docs/features.md` defines them for programs in other languages.

mod one_resource;
mod pool;
mod several_resources;

use multiversion::multiversion;
use serde::{Deserialize, Serialize};

use super::Env;

/// Stored in every model. A change to any feature or to the choice of candidates needs a new
/// version, with the old code kept for the models that were trained on it.
pub(crate) const VERSION: u32 = 1;

/// Gains for [`squash`]: a small one is nearly linear, and a large one resolves values near zero.
const COARSE: f32 = 1.0;
const FINE: f32 = 31.0;
const FINEST: f32 = 1023.0;

/// The two kinds of feature rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum FeatureSet {
    OneResource,
    SeveralResources,
}

impl FeatureSet {
    pub fn for_resources(count: usize) -> Self {
        if count == 1 { Self::OneResource } else { Self::SeveralResources }
    }

    /// The number of features in a row.
    pub fn width(self) -> usize {
        match self {
            Self::OneResource => one_resource::WIDTH,
            Self::SeveralResources => several_resources::WIDTH,
        }
    }
}

/// Describes states, and keeps its working memory between them.
#[derive(Debug, Default)]
pub(crate) struct Describer {
    pool: pool::Pool,
    shortlist: Shortlist,
    /// The worth of the best two followers of each candidate.
    pairs: Vec<f64>,
    /// The ranks of the candidates in the state last described.
    pub candidates: Vec<usize>,
}

impl Describer {
    /// Picks from 1 to `limit` items that fit the target, and appends a row for each. The episode
    /// must not be over.
    pub fn describe(&mut self, env: &mut Env, set: FeatureSet, limit: usize, rows: &mut Vec<f32>) {
        self.candidates.clear();
        let Some(target) = env.target_knapsack() else { return };
        match set {
            FeatureSet::OneResource => one_resource::describe(self, env, target, limit, rows),
            FeatureSet::SeveralResources => {
                several_resources::describe(self, env, target, limit, rows);
            }
        }
    }
}

/// Cuts a list of options down to a limit, by three measures of promise.
#[derive(Debug, Default)]
struct Shortlist {
    keyed: Vec<(f64, usize)>,
}

impl Shortlist {
    /// Keeps the best half of `limit` by the first key, then the best quarter of the others by the
    /// second, and the rest by the third. Ties go to the later option; the order is kept.
    fn cut(&mut self, options: &mut Vec<usize>, limit: usize, keys: impl Fn(usize) -> [f64; 3]) {
        if options.len() <= limit {
            return;
        }
        self.keyed.clear();
        self.keyed.extend(options.drain(..).map(|option| (0.0, option)));
        let mut rest = &mut self.keyed[..];
        for (key, quota) in
            [limit / 2, limit / 4, limit - limit / 2 - limit / 4].into_iter().enumerate()
        {
            rest.iter_mut().for_each(|entry| entry.0 = keys(entry.1)[key]);
            rest.select_nth_unstable_by(quota, |a, b| b.0.total_cmp(&a.0).then(b.1.cmp(&a.1)));
            options.extend(rest[..quota].iter().map(|entry| entry.1));
            rest = &mut rest[quota..];
        }
        options.sort_unstable();
    }
}

/// Passes every feature through a signed logarithm that keeps 0 and 1 in place, with one gain per
/// column. The logarithm is the piecewise linear one that a float's bits spell, which is quick and
/// the same on every platform.
#[multiversion(targets("x86_64+avx2"))]
fn squash<const WIDTH: usize>(rows: &mut [f32], gains: &[f32; WIDTH]) {
    let log = |x: f32| ((1.0 + x).to_bits() as i32 - 1.0_f32.to_bits() as i32) as f32;
    for row in rows.as_chunks_mut::<WIDTH>().0 {
        for (value, &gain) in row.iter_mut().zip(gains) {
            let size = if value.abs() < 1e4 { value.abs() } else { 1e4 };
            *value = (log(size * gain) / log(gain)).copysign(*value);
        }
    }
}

/// One gain per column, from runs of equal gains.
const fn gains<const WIDTH: usize>(runs: &[(usize, f32)]) -> [f32; WIDTH] {
    let (mut gains, mut run, mut column) = ([0.0; WIDTH], 0, 0);
    while run < runs.len() {
        let end = column + runs[run].0;
        while column < end {
            gains[column] = runs[run].1;
            column += 1;
        }
        run += 1;
    }
    assert!(column == WIDTH);
    gains
}

#[inline(always)]
fn push<const N: usize>(rows: &mut Vec<f32>, values: [f64; N]) {
    rows.extend(values.iter().map(|&value| value as f32));
}
