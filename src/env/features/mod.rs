//! What the item-scoring network sees: a bounded set of candidate items, each with one row of
//! scale-free features. `docs/features.md` defines them for programs in other languages.

mod one_resource;
mod pool;
mod priced;
mod several_resources;
mod shortlist;
mod squash;

use serde::{Deserialize, Serialize};

use self::shortlist::Shortlist;
use super::Env;

/// The greatest [`FeatureSet::version`].
pub(crate) const NEWEST_VERSION: u32 = 2;

/// The kinds of feature rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum FeatureSet {
    OneResource,
    /// What [`PricedResources`](Self::PricedResources) replaces, for the models trained on it.
    SeveralResources,
    PricedResources,
}

impl FeatureSet {
    /// The newest set for this many resources.
    pub fn for_resources(count: usize) -> Self {
        if count == 1 { Self::OneResource } else { Self::PricedResources }
    }

    /// Stored in every model. A change to any feature or to the choice of candidates needs a new
    /// set of a new version, with the old code kept for the models that were trained on it.
    pub fn version(self) -> u32 {
        match self {
            Self::OneResource | Self::SeveralResources => 1,
            Self::PricedResources => 2,
        }
    }

    /// The number of features in a row.
    pub fn width(self) -> usize {
        match self {
            Self::OneResource => one_resource::WIDTH,
            Self::SeveralResources => several_resources::WIDTH,
            Self::PricedResources => priced::WIDTH,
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
    priced: priced::Priced,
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
            FeatureSet::PricedResources => {
                self.priced.describe(env, target, limit, &mut self.candidates, rows);
            }
        }
    }
}
