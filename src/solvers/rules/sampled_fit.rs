//! Bin by bin, for many groups with several weights, where first fit leaves lopsided rooms.
//!
//! Of a random sample of the groups that are left, a bin takes the one that leaves the least sum of
//! squared rooms, until none of a sample fits.

use itertools::{Itertools, izip};
use rand::RngExt;

use super::bin::Bin;
use super::incumbent::{Bins, Incumbent};
use super::model::RuleModel;
use crate::problem::Random;
use crate::solvers::engine::{Limit, Meter, Search, Step};

/// The size of the samples in each pass.
const SAMPLES: [usize; 2] = [32, 256];
/// With fewer groups, the overload search soon makes up for a poor start.
pub(super) const LEAST_GROUPS: usize = 2_000;

pub(super) struct SampledFit<'a> {
    model: &'a RuleModel<'a>,
    samples: std::slice::Iter<'static, usize>,
}

impl<'a> SampledFit<'a> {
    /// The search, if the model is one that it suits.
    pub fn new(model: &'a RuleModel) -> Option<Self> {
        let suits =
            model.minimizes && model.tight_dimensions() > 1 && model.groups.len() >= LEAST_GROUPS;
        suits.then(|| Self { model, samples: SAMPLES.iter() })
    }
}

impl Search<Bins> for SampledFit<'_> {
    fn name(&self) -> &'static str {
        "sampled fit"
    }

    fn step(
        &mut self,
        incumbent: &Incumbent,
        rng: &mut Random,
        meter: &mut Meter,
    ) -> Result<Step, Limit> {
        let Some(&sample) = self.samples.next() else { return Ok(Step::Finished) };
        let model = self.model;
        let (mut left, mut bins) = (model.groups.iter().enumerate().collect_vec(), Vec::new());
        for mut bin in Bin::spare(model, &[]) {
            while !left.is_empty() {
                meter.spend(sample * (100 + 3 * model.dimensions()))?;
                let drawn = (0..sample).map(|_| rng.random_range(0..left.len()));
                let squared_rooms = |&position: &usize| {
                    let rooms = izip!(&bin.rooms, &left[position].1.weights, &model.unit_sizes);
                    rooms
                        .map(|(room, w, unit)| ((room - w) as f64 * unit).powi(2))
                        .sum::<f64>()
                        .to_bits()
                };
                let fitting = drawn.filter(|&position| bin.takes(model, left[position].1));
                let Some(position) = fitting.min_by_key(squared_rooms) else { break };
                bin.add(model, left.swap_remove(position).0);
            }
            bins.extend((!bin.groups.is_empty()).then_some(bin));
        }
        let loss = incumbent.loss();
        incumbent.offer_completed(model, bins, &meter.budget);
        // The next pass is far longer, and cannot make up for a poor choice of kinds.
        Ok(if incumbent.loss() < loss || model.kinds.len() == 1 {
            Step::Worked
        } else {
            Step::Finished
        })
    }
}
