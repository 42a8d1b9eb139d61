//! The best of many random packings, each drawn in O(n + m).
//!
//! Sur et al. (2022) do not say how they draw one. [`Sampling::Subset`] is the reading that
//! comes closest to their Tables 4 to 6; offering every item scores up to five points higher.
//! Rizqa et al. (2025) give no number of samples, so their search gets as many as their PSO
//! evaluates.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::encoding::{Encoding, OUT, Place, Repair};
use crate::problem::{self, Instance, random};
use crate::solvers::baselines::run::Run;
use crate::solvers::{Context, Found, SolveError, Solver};

/// How [`Random`] draws a packing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Sampling {
    /// `Subset` for one resource and `Repair` for several, as in the two papers.
    #[default]
    Auto,
    /// Sur et al.: a random number of random items, each offered to one random knapsack. The
    /// default is 1,000 samples.
    Subset,
    /// Rizqa et al.: a random knapsack or none for every item, then the repair. The default is
    /// 50,000 samples.
    Repair,
}

/// Keeps the best of many random packings. An iteration is one packing.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Random {
    /// How a packing is drawn.
    pub sampling: Sampling,
    /// Which items leave an overloaded knapsack.
    pub repair: Repair,
}

impl Solver for Random {
    fn name(&self) -> &str {
        "random"
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        SolveError::require_plain(self.name(), instance)?;
        let repairs = match self.sampling {
            Sampling::Auto => instance.resources().len() > 1,
            sampling => sampling == Sampling::Repair,
        };
        let samples = if repairs { 50_000 } else { 1_000 };
        let steps = 4 * (instance.item_count() + instance.knapsack_count());
        let mut run = Run::start(instance, context, samples, steps);
        let mut rng = random(context.seed, 0);
        let mut encoding = Encoding::new(instance, self.repair);
        let mut items: Vec<usize> = (0..encoding.len()).collect();
        let mut places = vec![OUT; encoding.len()];
        let mut best = places.clone();
        while run.proceed() {
            let profit = if repairs {
                encoding.draw(&mut places, &mut rng)
            } else {
                offer_subset(&mut encoding, &mut items, &mut places, &mut rng)
            };
            if run.improves(profit) {
                best.copy_from_slice(&places);
            }
        }
        Ok(run.finish(encoding.decode(&best)))
    }
}

fn offer_subset(
    encoding: &mut Encoding,
    items: &mut [usize],
    places: &mut [Place],
    rng: &mut problem::Random,
) -> i64 {
    encoding.empty();
    places.fill(OUT);
    let (count, last) = (rng.random_range(1..=items.len()), encoding.last_place());
    let mut profit = 0;
    for drawn in 0..count {
        items.swap(drawn, rng.random_range(drawn..items.len()));
        let (item, place) = (items[drawn], rng.random_range(1..=last));
        if encoding.fits(item, place) {
            encoding.put(item, place);
            places[item] = place;
            profit += encoding.profit(item);
        }
    }
    profit
}
