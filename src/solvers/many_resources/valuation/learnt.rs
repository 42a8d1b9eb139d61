//! The learnt premium: a sum over an item's features, whose weights follow the situation.
//!
//! A feature's weight is a base times a power of each number in the *context*, so one model serves
//! instances whose scales differ widely.

use std::sync::LazyLock;

use itertools::{Itertools, izip};
use serde_json::{Map, Value, json};

use super::{Situation, Valuation};

/// The version of the stored weights. Another meaning of any name needs a new one.
const VERSION: u32 = 1;
/// The names in the stored weights, in the order of [`Fitted::premium`] and of [`context`].
const FEATURE_NAMES: [&str; 11] = [
    "urgency",
    "risk",
    "awkwardness",
    "noise",
    "behind_margin",
    "deficit",
    "awkward_lead",
    "size",
    "size_squared",
    "smallness",
    "price_shift",
];
const CONTEXT_NAMES: [&str; 7] = [
    "loss",
    "later_knapsacks",
    "items_per_knapsack",
    "resources",
    "knapsacks",
    "has_prices",
    "is_sweep",
];
const FEATURES: usize = FEATURE_NAMES.len();
const CONTEXTS: usize = CONTEXT_NAMES.len();

/// For each feature: its base, and then its exponents.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::solvers::many_resources) struct Weights(pub [[f64; 1 + CONTEXTS]; FEATURES]);

impl Weights {
    /// The embedded model.
    pub fn shipped() -> &'static Self {
        static SHIPPED: LazyLock<Weights> = LazyLock::new(|| {
            let text = include_str!("../../../../checkpoints/valuation.json");
            Weights::from_json(text).expect("the embedded weights are valid")
        });
        &SHIPPED
    }

    /// Reads what [`to_json`](Self::to_json) writes, if it has this version and every name.
    pub fn from_json(text: &str) -> Option<Self> {
        let stored = serde_json::from_str(text)
            .ok()
            .filter(|stored: &Value| stored["version"] == VERSION)?;
        let mut weights = Self([[0.0; _]; _]);
        for (row, feature) in izip!(&mut weights.0, FEATURE_NAMES) {
            for (weight, name) in izip!(row, weight_names()) {
                *weight = stored["features"][feature][name].as_f64()?;
            }
        }
        Some(weights)
    }

    /// The weights by their names, to three decimals and with a line for each feature.
    pub fn to_json(&self) -> String {
        let rows = izip!(FEATURE_NAMES, &self.0).map(|(feature, row)| {
            let rounded = row.iter().map(|weight| json!((weight * 1e3).round() / 1e3));
            format!(
                "  \"{feature}\": {}",
                Value::from(Map::from_iter(izip!(weight_names().map(String::from), rounded)))
            )
        });
        format!("{{\"version\": {VERSION}, \"features\": {{\n{}\n}}}}", rows.format(",\n"))
    }

    /// The weights that equal the hand-made rule, whose terms are the first features.
    pub fn hand_made() -> Self {
        let mut weights = Self([[0.0; _]; _]);
        weights.0[..4].iter_mut().for_each(|feature| feature[0] = 1.0);
        weights
    }

    pub(super) fn fitted_to(&self, valuation: &Valuation, situation: Situation) -> Fitted {
        let context = context(valuation, situation);
        let weights = self.0.map(|[base, exponents @ ..]| base * dot(exponents, context).exp());
        Fitted { weights, loss: situation.loss, margin: margin(valuation, situation) }
    }
}

fn weight_names() -> impl Iterator<Item = &'static str> {
    ["base"].into_iter().chain(CONTEXT_NAMES)
}

/// The model in one situation.
pub(super) struct Fitted {
    weights: [f64; FEATURES],
    loss: f64,
    margin: f64,
}

impl Fitted {
    pub fn premium(&self, valuation: &Valuation, item: usize, terms: [f64; 4]) -> f64 {
        let [urgency, risk, awkwardness, noise] = terms;
        let (loss, charge, surplus) =
            (self.loss, valuation.model.charges[item], valuation.surplus(item));
        let (lead, size) = (surplus - self.margin * charge, charge / valuation.model.mean_charge);
        let features = [
            urgency,
            risk,
            awkwardness,
            noise,
            // Whether the move is likely to pack the item at all.
            0.5 * (lead.min(0.0) - surplus.min(0.0)),
            0.5 * surplus.min(0.0),
            0.6 * awkwardness * lead / (lead.abs() + 4.0 * loss),
            // Its size.
            loss * (size - 1.0),
            loss * (size * size - size),
            -loss / (1.0 + 8.0 * size * size),
            // How far the program over patterns has moved its price.
            0.5 * (charge - valuation.charge(item)),
        ];
        dot(features, self.weights)
    }
}

/// Logarithms over their usual values and spreads, and two flags.
fn context(valuation: &Valuation, situation: Situation) -> [f64; CONTEXTS] {
    let Valuation { model, shapes, prices, .. } = *valuation;
    let scaled =
        |value: f64, usual: f64, spread: f64| ((value / usual).ln() / spread).clamp(-2.0, 2.0);
    [
        scaled(situation.loss / shapes.worth, 0.006, 1.2),
        scaled(situation.later as f64, 3.0, 1.5),
        scaled(shapes.worth / model.mean_charge, 4.5, 0.5),
        scaled(model.rates.len() as f64, 3.0, 0.6),
        scaled(model.instance.knapsack_count() as f64, 18.0, 1.2),
        f64::from(prices.is_some()),
        f64::from(situation.is_sweep),
    ]
}

/// The surplus per charge of the break item, if the pool were packed into the move's room as one.
fn margin(valuation: &Valuation, situation: Situation) -> f64 {
    let charges = &valuation.model.charges;
    let ranked = situation.pool.iter().map(|&item| (valuation.surplus(item) / charges[item], item));
    let mut room = situation.room - situation.loss * (situation.later + 1) as f64;
    let last = ranked.sorted_unstable_by(|a, b| b.0.total_cmp(&a.0)).find_or_last(|&(_, item)| {
        room -= charges[item];
        room <= 0.0
    });
    last.map_or(0.0, |(margin, _)| margin.clamp(-0.5, 0.5))
}

fn dot<const N: usize>(a: [f64; N], b: [f64; N]) -> f64 {
    izip!(a, b).map(|(a, b)| a * b).sum()
}
