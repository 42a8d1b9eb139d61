//! A sample of the items of earlier streams.

use std::sync::Arc;

use itertools::{Itertools, izip};

use super::OnlineError;
use crate::problem::Instance;

/// The items that are kept.
const MAX_ITEMS: usize = 2048;

/// What earlier streams say about the items to come: an evenly spread sample of up to 2,048 items.
///
/// A policy or a rule starts from it, and then follows the stream that it sees.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct History(
    /// For each item its profit and then its weights, in the user's units.
    pub(crate) Arc<[Vec<f64>]>,
);

impl History {
    /// The items that prices rest on.
    pub(crate) const PRICED: usize = 256;

    /// A sample of these streams' items. They must all have the same resources.
    pub fn new<'a>(streams: impl IntoIterator<Item = &'a Instance>) -> Result<Self, OnlineError> {
        let streams = Vec::from_iter(streams);
        let counts = streams.iter().map(|stream| stream.resources().len());
        if let Some((a, b)) = counts.tuple_windows().find(|(a, b)| a != b) {
            let cause =
                format!("the past streams have {a} and {b} resources; give streams of one kind");
            return Err(OnlineError::Input(cause));
        }
        let total: usize = streams.iter().map(|stream| stream.item_count()).sum();
        let all = streams
            .iter()
            .flat_map(|&stream| (0..stream.item_count()).map(move |item| (stream, item)));
        // An odd stride does not fall in step with streams of a round length.
        let items =
            all.step_by((total / (64 * MAX_ITEMS)) | 1).map(|(stream, item)| amounts(stream, item));
        Ok(Self::spread(items.collect()))
    }

    /// These items of a stream, as they are.
    #[cfg(feature = "train")]
    pub(crate) fn of_items(stream: &Instance, items: std::ops::Range<usize>) -> Self {
        Self(items.map(|item| amounts(stream, item)).collect())
    }

    /// Picks items evenly by their profit per size, and orders them so that the last 2, 4, 8 and so
    /// on are spread evenly too. The prices then have far less noise than a random sample's.
    fn spread(items: Vec<Vec<f64>>) -> Self {
        let Some(first) = items.first() else { return Self::default() };
        let total =
            |field: usize| items.iter().map(|item| item[field]).sum::<f64>().max(f64::MIN_POSITIVE);
        let totals = (1..first.len()).map(total).collect_vec();
        let key = |item: &Vec<f64>| {
            let size: f64 = izip!(&item[1..], &totals).map(|(weight, total)| weight / total).sum();
            // Rounding the rate lets the size decide among items that pay by their size.
            (((item[0] / size.max(f64::MIN_POSITIVE)) as f32).to_bits() >> 17, size.to_bits())
        };
        let sorted = items.iter().sorted_by_cached_key(|item| key(item)).collect_vec();
        let count = sorted.len().min(MAX_ITEMS);
        let ranks = (0..count)
            .sorted_by_key(|&rank| ((rank * MAX_ITEMS / count + 3) % MAX_ITEMS).reverse_bits());
        Self(
            ranks
                .rev()
                .map(|rank| sorted[(2 * rank + 1) * sorted.len() / (2 * count)].clone())
                .collect(),
        )
    }

    /// The number of resources, unless there is no item.
    pub(crate) fn resources(&self) -> Option<usize> {
        self.0.first().map(|item| item.len() - 1)
    }

    pub(super) fn latest(&self, count: usize) -> &[Vec<f64>] {
        &self.0[self.0.len().saturating_sub(count)..]
    }
}

/// An item's profit and then its weights, with the kerf.
fn amounts(stream: &Instance, item: usize) -> Vec<f64> {
    let kerfs = [stream.kerf()].into_iter().chain(std::iter::repeat(0));
    let weights = izip!(stream.resources(), kerfs)
        .map(|(r, kerf)| r.scale().to_f64(r.weights()[item] + kerf));
    [stream.profit_scale().to_f64(stream.profits()[item])].into_iter().chain(weights).collect()
}
