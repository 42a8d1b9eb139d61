//! What the online policies see: a row of features without units for each choice.
//! `docs/features.md` lists them. A change to any of them needs a new task name, with the old code
//! kept for the models that were trained on it.

pub(super) mod levels;
pub(super) mod priced;

use std::sync::{Arc, LazyLock};

use crate::policy::Model;
use crate::problem::Objective;

/// The most knapsacks in use that are scored for one arrival.
pub(super) const CANDIDATES: usize = 32;

/// The kinds of online job. Each has features and a shipped policy of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Job {
    Profit,
    /// The fewest bins, with one resource and with several.
    Bins,
    VectorBins,
}

impl Job {
    pub const ALL: [Self; 3] = [Self::Profit, Self::Bins, Self::VectorBins];

    pub fn new(objective: Objective, resources: usize) -> Self {
        match (objective.minimizes(), resources) {
            (false, _) => Self::Profit,
            (true, 1) => Self::Bins,
            (true, _) => Self::VectorBins,
        }
    }

    /// The task of its models.
    pub fn name(self) -> &'static str {
        match self {
            Self::Profit => "online",
            Self::Bins => "online-bins",
            Self::VectorBins => "online-vector-bins",
        }
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::Profit => "the most profit",
            Self::Bins => "the fewest knapsacks with one resource",
            Self::VectorBins => "the fewest knapsacks with several resources",
        }
    }

    /// The quick rules that suit any of these jobs, the strongest first.
    pub fn rules_for(jobs: &[Self]) -> impl Iterator<Item = &'static str> {
        let special = [(Self::Profit, "bid-price"), (Self::Bins, "sum-of-squares")].into_iter();
        special
            .filter(|(job, _)| jobs.contains(job))
            .map(|(_, rule)| rule)
            .chain(["best-fit", "first-fit"])
    }

    /// The number of features in a row.
    pub fn width(self) -> usize {
        match self {
            Self::Bins => levels::WIDTH,
            Self::Profit | Self::VectorBins => priced::WIDTH,
        }
    }

    /// Refuses a model for anything else. The text follows the method's name.
    pub fn admit(self, model: &Model) -> Result<(), String> {
        let purpose =
            match (Self::ALL.iter().find(|job| model.task() == Some(job.name())), model.task()) {
                (Some(&job), _)
                    if job == self && model.architecture.input_width() == self.width() =>
                {
                    return Ok(());
                }
                (Some(job), _) => job.in_words().into(),
                (None, Some(task)) => format!("the task `{task}`"),
                (None, None) => "packing with all items known".into(),
            };
        let config = if self == Self::Profit { "online" } else { "online-bins" };
        Err(format!(
            "has a model for {purpose}, and this job is online packing for {}; train one with `mkp \
             train {config}`",
            self.in_words()
        ))
    }

    /// The policy embedded in the library.
    pub fn shipped(self) -> Arc<Model> {
        const FILES: [&[u8]; 3] = [
            include_bytes!("../../../checkpoints/online.safetensors"),
            include_bytes!("../../../checkpoints/online-bins.safetensors"),
            include_bytes!("../../../checkpoints/online-vector-bins.safetensors"),
        ];
        static MODELS: LazyLock<[Arc<Model>; 3]> = LazyLock::new(|| {
            FILES.map(|bytes| {
                Arc::new(Model::from_bytes(bytes).expect("the shipped models are valid"))
            })
        });
        MODELS[self as usize].clone()
    }
}

/// About the logarithm to base 2, from the bits of a positive float. It is the same everywhere.
#[inline(always)]
fn log2(value: f32) -> f32 {
    let bits = value.to_bits() as i32;
    let (exponent, fraction) = (bits >> 23, (bits & 0x7f_ffff) as f32 / 8_388_608.0);
    exponent as f32 - 127.0 + fraction + 0.343 * fraction * (1.0 - fraction)
}

/// Lays groups of features side by side.
#[inline(always)]
fn join<const WIDTH: usize, const PARTS: usize>(parts: [&[f32]; PARTS]) -> [f32; WIDTH] {
    let (mut row, mut start) = ([0.0; WIDTH], 0);
    for part in parts {
        row[start..start + part.len()].copy_from_slice(part);
        start += part.len();
    }
    debug_assert_eq!(start, WIDTH);
    row
}
