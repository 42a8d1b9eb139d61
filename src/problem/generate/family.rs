//! The families of instances.

use serde::{Deserialize, Serialize};

use crate::problem::parcels;

/// How profits and weights are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Family {
    /// Sur et al.: weight and profit in 1..10.
    #[serde(alias = "RI")]
    Ri,
    /// Sur et al.: weight in 1..10, profit the weight plus a real in (0, 1).
    #[serde(alias = "LI")]
    Li,
    /// Sur et al.: weight w in 1..10, profit w (10 - w) + 1.
    #[serde(alias = "QI")]
    Qi,
    /// Pisinger: profit and weight drawn independently from the weight range.
    Uncorrelated,
    /// Pisinger: profit within a tenth of the largest weight of the item's weight.
    Weak,
    /// Pisinger: profit the weight plus 10.
    Strong,
    /// Pisinger: profit equal to the weight.
    SubsetSum,
    /// POMO: real weight and profit in (0, 1].
    Uniform,
    /// Rizqa et al.: synthetic parcels limited by weight and price, with the hybrid value as
    /// profit.
    Parcels,
    /// Virtual machines on equal hosts, limited by CPUs, memory and disk.
    Machines,
    /// Several weights in 10..1000 per item, with independent or weakly correlated profits.
    Vectors,
    /// Chu and Beasley: several weights in 1..1000 per item, profit their mean plus up to 500.
    ChuBeasley,
    /// Falkenauer: weights in 20..100, for bins of 150. Profit equals weight.
    Falkenauer,
    /// FunSearch: weights from a Weibull distribution of scale 45 and shape 3, cut to 1..100, for
    /// bins of 100. Profit equals weight.
    Weibull,
    /// Each instance has its own random distribution of weights, profits and capacities.
    Assorted,
    /// Each instance has its own random distribution of weights, for equal bins.
    Pieces,
}

impl Family {
    /// The numbers of items and of knapsacks that are usual for the family in its source.
    pub fn default_size(self) -> (usize, usize) {
        match self {
            Self::Ri | Self::Li | Self::Qi => (50, 3),
            Self::Uncorrelated | Self::Weak | Self::Strong | Self::SubsetSum => (100, 10),
            Self::Uniform => (100, 1),
            Self::Parcels => parcels::SIZE,
            Self::Machines => (80, 6),
            Self::Vectors => (100, 10),
            Self::ChuBeasley => (100, 1),
            Self::Assorted => (100, 10),
            Self::Falkenauer | Self::Weibull | Self::Pieces => (120, 120),
        }
    }

    /// The family's usual number of resources.
    pub fn default_resources(self) -> usize {
        match self {
            Self::Parcels => 2,
            Self::Machines => 3,
            Self::Vectors | Self::ChuBeasley => 5,
            _ => 1,
        }
    }

    /// The capacity of the family's bins, if it has its own.
    pub(super) fn bin(self) -> Option<f64> {
        match self {
            Self::Falkenauer => Some(150.0),
            Self::Weibull => Some(100.0),
            _ => None,
        }
    }

    /// Whether the number of resources is a setting.
    pub(super) fn takes_any_resources(self) -> bool {
        matches!(
            self,
            Self::Machines | Self::Vectors | Self::ChuBeasley | Self::Assorted | Self::Pieces
        )
    }
}
