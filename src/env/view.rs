//! What an agent sees of an episode, and what its actions stand for.

use super::EnvError;
use super::features::FeatureSet;
use crate::problem::Instance;

/// A kind of observation with fixed sizes, for an [`ObservedEnv`](super::ObservedEnv).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct View(pub(super) Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    State {
        items: usize,
        knapsacks: usize,
        scaled: bool,
    },
    Features {
        set: FeatureSet,
        candidates: usize,
    },
    /// The rows of another process.
    Foreign {
        width: usize,
    },
}

/// Why an instance cannot be played under a view.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the fields")]
pub enum ViewError {
    /// The instance has no episode at all.
    #[error(transparent)]
    Episode(#[from] EnvError),
    /// The state has too few fields.
    #[error("the observation holds {limit} {what}, and this instance has {count}")]
    TooLarge { what: &'static str, limit: usize, count: usize },
    /// The features are those of one resource.
    #[error("the observation is for one resource, and this instance has {0}")]
    Resources(usize),
    /// The view is that of a model for another process.
    #[error("the model was trained for another task than packing with all items known")]
    OtherTask,
}

impl View {
    /// [The paper's state](super::Env::state), padded to these sizes. Action `a` is the `a`-th
    /// remaining item.
    pub fn state(items: usize, knapsacks: usize) -> Self {
        Self(Kind::State { items, knapsacks, scaled: false })
    }

    /// That state as the paper's network takes it, with its unbounded fields brought near 1.
    pub fn scaled_state(items: usize, knapsacks: usize) -> Self {
        Self(Kind::State { items, knapsacks, scaled: true })
    }

    /// A row of the scoring network's newest features for each of up to `candidates` items, all
    /// of which fit the target. Action `a` is the item of row `a`.
    pub fn features(resources: usize, candidates: usize) -> Self {
        Self::of_set(FeatureSet::for_resources(resources), candidates)
    }

    pub(crate) fn of_set(set: FeatureSet, candidates: usize) -> Self {
        Self(Kind::Features { set, candidates: candidates.max(1) })
    }

    pub(crate) fn foreign(width: usize) -> Self {
        Self(Kind::Foreign { width })
    }

    /// The shape of an observation: its fields, or its candidates by their features.
    pub fn shape(self) -> Vec<usize> {
        match self.0 {
            Kind::State { items, knapsacks, scaled } => {
                let fields = 2 * items + knapsacks + 3;
                vec![if scaled { fields.next_multiple_of(2) } else { fields }]
            }
            Kind::Features { set, candidates } => vec![candidates, set.width()],
            Kind::Foreign { width } => vec![0, width],
        }
    }

    /// The number of actions.
    pub fn actions(self) -> usize {
        match self.0 {
            Kind::State { items, .. } => items,
            Kind::Features { candidates, .. } => candidates,
            Kind::Foreign { .. } => 0,
        }
    }

    /// Tells whether the instance can be played under this view.
    pub fn admit(self, instance: &Instance) -> Result<(), ViewError> {
        EnvError::check(instance)?;
        let within = |what, count, limit| match count > limit {
            true => Err(ViewError::TooLarge { what, limit, count }),
            false => Ok(()),
        };
        match (self.0, instance.resources().len()) {
            (Kind::State { items, knapsacks, .. }, _) => {
                within("items", instance.item_count(), items)?;
                within("knapsacks", instance.knapsack_count(), knapsacks)
            }
            (Kind::Features { set: FeatureSet::OneResource, .. }, resources @ 2..) => {
                Err(ViewError::Resources(resources))
            }
            (Kind::Features { .. }, _) => Ok(()),
            (Kind::Foreign { .. }, _) => Err(ViewError::OtherTask),
        }
    }
}
