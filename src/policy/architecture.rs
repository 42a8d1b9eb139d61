//! The networks, as shapes. Their weights are one flat vector, layer after layer.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::env::features::FeatureSet;

/// The greatest width of a layer, and the most actions or candidates.
pub(crate) const MAX_WIDTH: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum Architecture {
    /// Sur et al.: a convolution of width and stride 2 over the state, one ReLU layer, a sigmoid
    /// actor with one output per item, and a critic.
    Paper { items: usize, knapsacks: usize, hidden: usize },
    /// One network shared by all candidates: embed each, add the mean embedding as context, and
    /// score. The critic reads the context, and predicts the return less its linear bound.
    Scoring { features: FeatureSet, candidates: usize, hidden: usize },
    /// For any process: a row's score is a linear term plus one ReLU layer's. The critic reads the
    /// mean of that layer over the rows.
    Shallow { inputs: usize, hidden: usize },
}

/// A linear layer: an `inputs` by `outputs` matrix, row by row, then a bias.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layer {
    pub name: &'static str,
    pub inputs: usize,
    pub outputs: usize,
    start: usize,
}

impl Layer {
    pub fn matrix(&self) -> Range<usize> {
        self.start..self.start + self.inputs * self.outputs
    }

    pub fn bias(&self) -> Range<usize> {
        self.matrix().end..self.matrix().end + self.outputs
    }

    /// The name, shape and place of the matrix and of the bias.
    pub fn tensors(&self) -> [(String, Vec<usize>, Range<usize>); 2] {
        [
            (format!("{}.weight", self.name), vec![self.inputs, self.outputs], self.matrix()),
            (format!("{}.bias", self.name), vec![self.outputs], self.bias()),
        ]
    }
}

impl Architecture {
    /// The length of one input row.
    pub fn input_width(&self) -> usize {
        match *self {
            Self::Paper { items, knapsacks, .. } => (2 * items + knapsacks + 3).next_multiple_of(2),
            Self::Scoring { features, .. } => features.width(),
            Self::Shallow { inputs, .. } => inputs,
        }
    }

    /// The version of its inputs.
    pub fn feature_version(&self) -> u32 {
        match *self {
            Self::Paper { .. } | Self::Shallow { .. } => 1,
            Self::Scoring { features, .. } => features.version(),
        }
    }

    /// The most choices that a state of Sur's process offers.
    pub fn max_choices(&self) -> usize {
        match *self {
            Self::Paper { items, .. } => items,
            Self::Scoring { candidates, .. } => candidates,
            Self::Shallow { .. } => 0,
        }
    }

    /// The actor's layers come first, and the critic's own last.
    pub fn layers(&self) -> Vec<Layer> {
        let width = self.input_width();
        let shapes: &[_] = match *self {
            Self::Paper { items, hidden, .. } => &[
                ("convolution", 2, 1),
                ("hidden", width / 2, hidden),
                ("actor", hidden, items),
                ("critic", hidden, 1),
            ],
            Self::Scoring { hidden, .. } => &[
                ("embed", width, hidden),
                ("context", hidden, hidden),
                ("hidden", hidden, hidden),
                ("actor", hidden, 1),
                ("appraise", hidden, hidden),
                ("critic", hidden, 1),
            ],
            Self::Shallow { hidden, .. } => &[
                ("direct", width, 1),
                ("hidden", width, hidden),
                ("actor", hidden, 1),
                ("appraise", hidden, hidden),
                ("critic", hidden, 1),
            ],
        };
        let mut start = 0;
        let place = |&(name, inputs, outputs): &(&'static str, usize, usize)| {
            let layer = Layer { name, inputs, outputs, start };
            start = layer.bias().end;
            layer
        };
        shapes.iter().map(place).collect()
    }

    #[cfg(feature = "train")]
    pub fn parameter_count(&self) -> usize {
        self.layers().last().map_or(0, |layer| layer.bias().end)
    }

    /// How many of the first weights bear on the choices.
    #[cfg(feature = "train")]
    pub fn actor_parameter_count(&self) -> usize {
        let actor = self.layers().into_iter().find(|layer| layer.name == "actor");
        actor.map_or(0, |layer| layer.bias().end)
    }

    /// The numbers that a gradient keeps for each input row.
    #[cfg(feature = "train")]
    pub fn floats_per_row(&self) -> usize {
        self.layers().iter().map(|layer| layer.inputs).sum()
    }

    pub fn validate(&self) -> Result<(), String> {
        let sizes: &[_] = match *self {
            Self::Paper { items, knapsacks, hidden } => {
                &[("items", items), ("knapsacks", knapsacks), ("hidden units", hidden)]
            }
            Self::Scoring { candidates, hidden, .. } => {
                &[("candidates", candidates), ("hidden units", hidden)]
            }
            Self::Shallow { inputs, hidden } => &[("features", inputs), ("hidden units", hidden)],
        };
        match sizes.iter().find(|(_, size)| !(1..=MAX_WIDTH).contains(size)) {
            Some((what, size)) => {
                Err(format!("this network takes 1 to {MAX_WIDTH} {what}, not {size}"))
            }
            None => Ok(()),
        }
    }

    /// Why the network cannot take `n` items and `m` knapsacks, if so. The text follows the
    /// model's name.
    pub fn refusal(&self, n: usize, m: usize, resources: usize) -> Option<String> {
        match *self {
            Self::Paper { items, knapsacks, .. } if n > items || m > knapsacks => Some(format!(
                "has a fixed-size network for at most {items} items and {knapsacks} knapsacks, \
                 and this instance has {n} items and {m} knapsacks; use an item-scoring model"
            )),
            Self::Paper { .. } | Self::Scoring { features: FeatureSet::OneResource, .. }
                if resources > 1 =>
            {
                Some(format!(
                    "has a network for one resource, and this instance has {resources}; \
                     use a model trained on several"
                ))
            }
            _ => None,
        }
    }
}
