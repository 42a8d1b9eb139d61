//! The learnt premium: a sum over an item's features, whose weights follow the situation.
//!
//! A feature's weight is a base times a power of each number in the *context*, so one model serves
//! instances whose scales differ widely.

use std::sync::LazyLock;

use itertools::{Itertools, izip};
use serde::{Deserialize, Serialize};

use super::{Situation, Valuation};

const FEATURES: usize = 11;
const CONTEXTS: usize = 7;

/// For each feature: its base, and then its exponents.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(in crate::solvers::reference::resources) struct Weights(pub [[f64; 1 + CONTEXTS]; FEATURES]);

impl Weights {
    /// The embedded model.
    pub fn shipped() -> &'static Self {
        static SHIPPED: LazyLock<Weights> = LazyLock::new(|| {
            let text = include_str!("../../../../../checkpoints/valuation.json");
            serde_json::from_str(text).expect("the embedded weights are valid")
        });
        &SHIPPED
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

/// The model in one situation.
pub(super) struct Fitted {
    weights: [f64; FEATURES],
    loss: f64,
    margin: f64,
}

impl Fitted {
    pub fn premium(&self, valuation: &Valuation, item: usize, terms: [f64; 4]) -> f64 {
        let [urgency, doubt, awkwardness, noise] = terms;
        let (loss, cost, surplus) =
            (self.loss, valuation.model.costs[item], valuation.surplus(item));
        let (lead, size) = (surplus - self.margin * cost, cost / valuation.model.mean_cost);
        let features = [
            urgency,
            doubt,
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
            0.5 * (cost - valuation.cost(item)),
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
        scaled(shapes.worth / model.mean_cost, 4.5, 0.5),
        scaled(model.rates.len() as f64, 3.0, 0.6),
        scaled(model.instance.knapsack_count() as f64, 18.0, 1.2),
        f64::from(prices.is_some()),
        f64::from(situation.is_sweep),
    ]
}

/// The surplus per cost of the break item, if the pool were packed into the move's room as one.
fn margin(valuation: &Valuation, situation: Situation) -> f64 {
    let costs = &valuation.model.costs;
    let ranked = situation.pool.iter().map(|&item| (valuation.surplus(item) / costs[item], item));
    let mut room = situation.room - situation.loss * (situation.later + 1) as f64;
    let last = ranked.sorted_unstable_by(|a, b| b.0.total_cmp(&a.0)).find_or_last(|&(_, item)| {
        room -= costs[item];
        room <= 0.0
    });
    last.map_or(0.0, |(margin, _)| margin.clamp(-0.5, 0.5))
}

fn dot<const N: usize>(a: [f64; N], b: [f64; N]) -> f64 {
    izip!(a, b).map(|(a, b)| a * b).sum()
}
