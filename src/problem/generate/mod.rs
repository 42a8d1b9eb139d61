//! Seeded generators for the instance families of the literature.

mod assorted;
mod family;
mod several_resources;

use clap::ValueEnum;
pub use family::Family;
use rand::RngExt;

use super::limits::{MAX_CELLS, MAX_ITEMS, MAX_KNAPSACKS, MAX_RESOURCES};
use super::{Instance, InstanceError, Random, Resource, Scale, parcels, random};

const MICRO: i64 = 1_000_000;
/// The greatest weight or profit offset that can be asked for.
const MAX_AMOUNT: i64 = 100_000_000_000;
/// How often an instance is drawn before we give up on a non-degenerate one.
const MAX_DRAWS: usize = 200;

/// Why a generator cannot make an instance.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum GeneratorError {
    /// A setting is out of range.
    #[error("{0}")]
    Setting(String),
    /// The drawn instance is not valid.
    #[error(transparent)]
    Instance(#[from] InstanceError),
}

/// A distribution of instances.
///
/// ```
/// use mkp_rl::problem::{Family, Generator};
/// let generator = Generator::new(Family::Qi, 50, 3).with_capacity(20.0);
/// assert_eq!(generator.generate(7, 0)?.capacities(), [20, 20, 20]);
/// # Ok::<(), mkp_rl::problem::GeneratorError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Generator {
    /// How profits and weights are drawn.
    pub family: Family,
    /// The number of items.
    pub items: usize,
    /// The number of knapsacks.
    pub knapsacks: usize,
    /// The number of resources in the families that take any, such as [`Family::Vectors`]. Without
    /// it, the family's usual one.
    pub resources: Option<usize>,
    /// The capacity of every knapsack. Without it, capacities are Pisinger's: uniform in 0.4 to
    /// 0.6 of the total weight per knapsack, and the last brings their sum to half that weight.
    pub capacity: Option<f64>,
    /// The least weight in Pisinger's families.
    pub min_weight: i64,
    /// The greatest weight in Pisinger's families.
    pub max_weight: i64,
    /// How far profit lies from weight: at most this in [`Family::Weak`], where the default is a
    /// tenth of the greatest weight, and exactly this in [`Family::Strong`], where it is 10.
    pub profit_offset: Option<i64>,
    /// Draws again, as Pisinger does, until every item fits some knapsack, every knapsack takes
    /// some item, and no knapsack takes them all.
    pub discard_degenerate: bool,
}

impl Generator {
    /// A generator with Pisinger's capacities, and his weights in 10..1000.
    pub fn new(family: Family, items: usize, knapsacks: usize) -> Self {
        Self {
            family,
            items,
            knapsacks,
            resources: None,
            capacity: None,
            min_weight: 10,
            max_weight: 1000,
            profit_offset: None,
            discard_degenerate: false,
        }
    }

    /// Gives every knapsack this capacity.
    #[must_use]
    pub fn with_capacity(self, capacity: f64) -> Self {
        Self { capacity: Some(capacity), ..self }
    }

    /// Sets the number of resources.
    #[must_use]
    pub fn with_resources(self, resources: usize) -> Self {
        Self { resources: Some(resources), ..self }
    }

    pub(crate) fn resource_count(&self) -> usize {
        self.resources.unwrap_or(self.family.default_resources())
    }

    /// Instance number `index` of the sequence that `seed` names.
    pub fn generate(&self, seed: u64, index: u64) -> Result<Instance, GeneratorError> {
        self.draw(&mut random(seed, index))
    }

    /// As [`generate`](Self::generate), named after the family, the sizes, the seed and the index.
    pub fn generate_named(&self, seed: u64, index: u64) -> Result<Instance, GeneratorError> {
        let Self { items, knapsacks, .. } = self;
        let family = self.family.to_possible_value().unwrap_or_default();
        let resources = self.resources.map(|count| format!("-d{count}")).unwrap_or_default();
        let shape = format!("{}-n{items}-m{knapsacks}{resources}", family.get_name());
        Ok(self.generate(seed, index)?.with_name(format!("{shape}-s{seed}-{index}")))
    }

    pub(crate) fn draw(&self, rng: &mut Random) -> Result<Instance, GeneratorError> {
        self.validate().map_err(GeneratorError::Setting)?;
        for _ in 0..MAX_DRAWS {
            let instance = self.draw_once(rng)?;
            if !(self.discard_degenerate && is_degenerate(&instance)) {
                return Ok(instance);
            }
        }
        Err(GeneratorError::Setting(format!(
            "{MAX_DRAWS} draws were all degenerate; change the sizes or the capacity, or keep such \
             instances"
        )))
    }

    fn draw_once(&self, rng: &mut Random) -> Result<Instance, InstanceError> {
        let draw = match self.family {
            Family::Parcels => return parcels::draw(self.items, self.knapsacks, rng),
            Family::Machines => several_resources::machines,
            Family::Vectors => several_resources::vectors,
            Family::ChuBeasley => several_resources::chu_beasley,
            Family::Assorted => assorted::assorted,
            Family::Pieces => assorted::pieces,
            _ => return self.draw_one_resource(rng),
        };
        let (profits, resources) = draw(self.items, self.knapsacks, self.resource_count(), rng);
        Instance::with_resources(profits, resources)
    }

    fn draw_one_resource(&self, rng: &mut Random) -> Result<Instance, InstanceError> {
        let (profits, weights): (Vec<i64>, Vec<i64>) =
            (0..self.items).map(|_| self.draw_item(rng)).unzip();
        let (profit_scale, weight_scale) = self.scales();
        let capacities = match self.capacity.or(self.family.bin()) {
            // The small margin keeps a capacity such as 0.29 from being rounded down a unit.
            Some(capacity) => {
                vec![(capacity * weight_scale.factor() as f64 + 1e-6) as i64; self.knapsacks]
            }
            None => similar_capacities(weights.iter().sum(), self.knapsacks, rng),
        };
        let resource = Resource::new("weight", weights, capacities).with_scale(weight_scale);
        Ok(Instance::with_resources(profits, vec![resource])?.with_profit_scale(profit_scale))
    }

    pub(crate) fn validate(&self) -> Result<(), String> {
        let Self { items, knapsacks, min_weight, max_weight, .. } = *self;
        let (resources, usual) = (self.resource_count(), self.family.default_resources());
        if items > MAX_ITEMS {
            Err(format!("{items} items exceed the limit of {MAX_ITEMS}"))
        } else if !(1..=MAX_KNAPSACKS).contains(&knapsacks) {
            Err(format!("knapsacks must be in 1..{MAX_KNAPSACKS}, not {knapsacks}"))
        } else if !(1..=MAX_RESOURCES).contains(&resources) {
            Err(format!("resources must be in 1..{MAX_RESOURCES}, not {resources}"))
        } else if resources != usual && !self.family.takes_any_resources() {
            Err(format!(
                "this family's number of resources is {usual}; for {resources}, choose machines, \
                 vectors, chu-beasley, assorted or pieces"
            ))
        } else if (items + knapsacks) * resources > MAX_CELLS {
            Err(format!(
                "{items} items and {knapsacks} knapsacks with {resources} resources exceed the \
                 limit of {MAX_CELLS} numbers"
            ))
        } else if let Some(capacity) = self.capacity.filter(|c| !(0.0..=1e12).contains(c)) {
            Err(format!("capacity must be in 0..1e12, not {capacity}"))
        } else if min_weight < 1 || max_weight < min_weight || max_weight > MAX_AMOUNT {
            Err(format!("weights must be a range within 1..1e11, not {min_weight}..{max_weight}"))
        } else if let Some(offset) = self.profit_offset.filter(|o| !(0..=MAX_AMOUNT).contains(o)) {
            Err(format!("the profit offset must be in 0..1e11, not {offset}"))
        } else if self.family == Family::Parcels && self.capacity.is_some() {
            Err("parcels have their own bins; leave the capacity out".into())
        } else if self.family.takes_any_resources() && self.capacity.is_some() {
            Err("this family sets a capacity for each resource; leave the capacity out".into())
        } else {
            Ok(())
        }
    }

    /// The scales of profits and of weights.
    fn scales(&self) -> (Scale, Scale) {
        match self.family {
            Family::Li => (Scale::MICRO, Scale::WHOLE),
            Family::Uniform => (Scale::MICRO, Scale::MICRO),
            _ => (Scale::WHOLE, Scale::WHOLE),
        }
    }

    /// One item's profit and weight.
    fn draw_item(&self, rng: &mut Random) -> (i64, i64) {
        let range = match self.family {
            Family::Ri | Family::Li | Family::Qi => 1..=10,
            Family::Uniform => 1..=MICRO,
            Family::Falkenauer => 20..=100,
            _ => self.min_weight..=self.max_weight,
        };
        let weight = match self.family {
            Family::Weibull => ((45.0 * assorted::weibull(3.0, rng)) as i64).clamp(1, 100),
            _ => rng.random_range(range.clone()),
        };
        let spread = self.profit_offset.unwrap_or(self.max_weight / 10);
        let profit = match self.family {
            Family::Ri | Family::Uncorrelated | Family::Uniform => rng.random_range(range),
            Family::Li => weight * MICRO + rng.random_range(1..MICRO),
            Family::Qi => weight * (10 - weight) + 1,
            Family::Weak => rng.random_range((weight - spread).max(1)..=weight + spread),
            Family::Strong => weight + self.profit_offset.unwrap_or(10),
            Family::SubsetSum | Family::Falkenauer | Family::Weibull => weight,
            _ => unreachable!("the others are drawn as a whole"),
        };
        (profit, weight)
    }
}

/// Pisinger's similar capacities, drawn again if they leave the last knapsack less than nothing.
fn similar_capacities(total_weight: i64, knapsacks: usize, rng: &mut Random) -> Vec<i64> {
    let share = total_weight as f64 / knapsacks as f64;
    loop {
        let mut capacities: Vec<i64> =
            (1..knapsacks).map(|_| (share * rng.random_range(0.4..0.6)) as i64).collect();
        let last = total_weight / 2 - capacities.iter().sum::<i64>();
        if last >= 0 {
            capacities.push(last);
            return capacities;
        }
    }
}

fn is_degenerate(instance: &Instance) -> bool {
    instance.resources().iter().any(|resource| {
        let (weights, capacities) = (resource.weights().iter(), resource.capacities().iter());
        let largest = capacities.clone().max();
        weights.clone().max() > largest
            || weights.clone().min() > capacities.min()
            || Some(&weights.sum()) <= largest
    })
}
