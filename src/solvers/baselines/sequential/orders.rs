//! The orders in which the knapsacks are filled (section 4.1).

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::solvers::baselines::sorting::KnapsackOrder;

/// The number of tie policies of the exact-fit order.
pub(super) const POLICIES: usize = 8;

/// Which orders of the knapsacks are tried. The best packing of any of them is kept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Orders {
    /// `All` up to 4 knapsacks, the paper's choice for the solver up to 100, and `TopNine` above.
    #[default]
    Auto,
    /// All m! orders, for at most 10 knapsacks.
    All,
    /// By rising and falling capacity, both alternations of the two, forward, backward, and the odd
    /// places before the even ones of the forward, rising and falling orders.
    TopNine,
    /// The first nine rotations of each of the top nine.
    PartialLatin,
    /// All m rotations of each of the top nine.
    Latin,
    /// Always next the knapsack whose packing leaves the least room, once for each tie policy.
    ExactFit,
}

/// One way through the knapsacks.
pub(super) enum Plan {
    Fixed(Vec<usize>),
    ExactFit(TiePolicy),
}

/// Which of the knapsacks that fit equally well is filled next.
pub(super) struct TiePolicy {
    /// The knapsacks, in the order in which ties are counted.
    pub scan: Vec<usize>,
    /// The index of the tie to take, or of the last if there are fewer; `None` is the middle one.
    pub pick: Option<usize>,
}

impl Orders {
    /// Settles `Auto`, where `usual` is what the paper uses for the solver.
    pub(super) fn or(self, usual: Self, knapsacks: usize) -> Self {
        match (self, knapsacks) {
            (Self::Auto, 0..=4) => Self::All,
            (Self::Auto, 5..=100) => usual,
            _ => self,
        }
    }

    pub(super) fn plans(
        self,
        capacities: &[i64],
        policies: usize,
    ) -> Box<dyn Iterator<Item = Plan> + Send> {
        let count = capacities.len();
        let rotations = match self {
            Self::All => {
                let rising = KnapsackOrder::Increasing.sort(capacities);
                return Box::new(rising.into_iter().permutations(count).map(Plan::Fixed));
            }
            Self::ExactFit => {
                return Box::new(tie_policies(capacities).take(policies).map(Plan::ExactFit));
            }
            Self::Auto | Self::TopNine => 1,
            Self::PartialLatin => count.clamp(1, 9),
            Self::Latin => count.max(1),
        };
        let orders = top_nine(capacities);
        let plans = (0..rotations).cartesian_product(0..orders.len());
        Box::new(plans.map(move |(shift, index)| {
            let (front, back) = orders[index].split_at(shift);
            Plan::Fixed([back, front].concat())
        }))
    }
}

/// The forward, backward, rising and falling orders.
fn basic_orders(capacities: &[i64]) -> [Vec<usize>; 4] {
    [
        (0..capacities.len()).collect(),
        (0..capacities.len()).rev().collect(),
        KnapsackOrder::Increasing.sort(capacities),
        KnapsackOrder::Decreasing.sort(capacities),
    ]
}

fn top_nine(capacities: &[i64]) -> [Vec<usize>; 9] {
    let [forward, backward, rising, falling] = basic_orders(capacities);
    let from_both_ends = |order: &[usize]| {
        order.iter().interleave(order.iter().rev()).take(order.len()).copied().collect()
    };
    let odd_then_even = |order: &[usize]| {
        order.iter().step_by(2).chain(order.iter().skip(1).step_by(2)).copied().collect()
    };
    [
        rising.clone(),
        falling.clone(),
        from_both_ends(&rising),
        from_both_ends(&falling),
        forward.clone(),
        backward,
        odd_then_even(&forward),
        odd_then_even(&rising),
        odd_then_even(&falling),
    ]
}

/// The smallest capacity, the largest, the nearest to the median; then the first knapsack, the
/// last, the second, the one before last and the middle one. The second and third policies are our
/// choice, as the text that we have lost them.
fn tie_policies(capacities: &[i64]) -> impl Iterator<Item = TiePolicy> + use<> {
    let [forward, backward, rising, falling] = basic_orders(capacities);
    let median = rising.get(rising.len() / 2).map_or(0, |&knapsack| capacities[knapsack]);
    let mut central = rising.clone();
    central.sort_by_key(|&knapsack| (capacities[knapsack] - median).abs());
    let policies: [_; POLICIES] = [
        (rising, Some(0)),
        (falling, Some(0)),
        (central, Some(0)),
        (forward.clone(), Some(0)),
        (backward.clone(), Some(0)),
        (forward.clone(), Some(1)),
        (backward, Some(1)),
        (forward, None),
    ];
    policies.into_iter().map(|(scan, pick)| TiePolicy { scan, pick })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_top_orders_are_those_of_figure_9() {
        let orders =
            top_nine(&[66, 26, 80, 96, 70]).map(|order| order.iter().map(|k| k + 1).join(""));
        assert_eq!(orders[..3], ["21534", "43512", "24135"]);
        assert_eq!(orders[4..7], ["12345", "54321", "13524"]);
    }

    #[test]
    fn the_numbers_of_orders_are_those_of_table_1() {
        let count = |orders: Orders, knapsacks| orders.plans(&vec![1; knapsacks], 3).count();
        assert_eq!(count(Orders::All, 6), 720);
        assert_eq!(count(Orders::TopNine, 20), 9);
        assert_eq!(count(Orders::PartialLatin, 6), 54);
        assert_eq!(count(Orders::PartialLatin, 20), 81);
        assert_eq!(count(Orders::Latin, 20), 180);
    }
}
