//! The two networks for Sur's process, sized for a run's instances.

use crate::env::features::FeatureSet;
use crate::policy::Model;
use crate::policy::architecture::Architecture;
use crate::train::TrainError;
use crate::train::config::{Network, NetworkKind, Settings};
use crate::train::initial::{self, Blueprint};
use crate::train::rollout::MAX_UPDATE_FLOATS;
use crate::train::tasks::instances::Extent;

impl Extent {
    /// The model that `init` names.
    pub(super) fn given(&self, settings: &Settings) -> Result<Option<Model>, TrainError> {
        initial::given(settings, Some(Model::shipped(FeatureSet::for_resources(self.resources))))
    }
}

impl Blueprint for Extent {
    fn first_model(&self, settings: &mut Settings) -> Result<Model, TrainError> {
        if let Some(model) = self.given(settings)? {
            settings.environment = model.rules;
            settings.network = match model.architecture {
                Architecture::Paper { hidden, .. } => {
                    Network { kind: NetworkKind::Paper, hidden: Some(hidden), ..Network::default() }
                }
                Architecture::Scoring { hidden, candidates, .. } => {
                    Network { kind: NetworkKind::Scoring, hidden: Some(hidden), candidates }
                }
                Architecture::Shallow { .. } => Network::default(),
            };
            return Ok(model);
        }
        let Network { kind, hidden, candidates } = &mut settings.network;
        let architecture = match kind {
            NetworkKind::Paper => Architecture::Paper {
                items: self.items,
                knapsacks: self.knapsacks,
                hidden: *hidden.get_or_insert(512),
            },
            NetworkKind::Scoring => Architecture::Scoring {
                features: FeatureSet::for_resources(self.resources),
                candidates: *candidates,
                hidden: *hidden.get_or_insert(32),
            },
        };
        initial::random_model(architecture, settings)
    }

    /// It also refuses at once what would outgrow memory at one step for each item. Longer
    /// episodes are caught while they are played.
    fn admit(&self, model: &Model, settings: &Settings) -> Result<(), TrainError> {
        let Self { items, knapsacks, resources, .. } = *self;
        if let Some(reason) = model.refusal(items, knapsacks, resources) {
            return Err(TrainError::Config(format!("the model {reason}")));
        }
        let rows = match model.architecture {
            Architecture::Scoring { candidates, .. } => candidates.min(items),
            _ => 1,
        };
        let (step, instance) = (rows * model.architecture.floats_per_row(), items + knapsacks);
        let update = settings.actor_critic().map_or(0.0, |playing| {
            let steps = if playing.update_interval == 0 { items } else { playing.update_interval };
            let episode = steps as f64 * step as f64 + 24.0 * instance as f64;
            (playing.environments * playing.group_size()) as f64 * episode
        });
        let section = settings.algorithm.name();
        if update > MAX_UPDATE_FLOATS as f64 {
            Err(TrainError::Config(format!(
                "with {items} items, one update could take over 1 GiB; lower \
                 `{section}.environments`, or set `{section}.advantage` to \"gae\" and \
                 `{section}.update_interval` to a few steps"
            )))
        } else {
            self.admit_validation(settings)
        }
    }
}
