//! The sizes seen so far, for bins of one resource.

use super::saturate;
use crate::env::duals::sum_of;
use crate::online::rooms::levels::{LEVELS, Levels, STEPS, level};

/// Older items fade once there are this many, so that a shift is followed.
const MEMORY: f32 = 4096.0;
/// The shares are renewed when this part of the items is new, or `MAX_FRESH` of them.
const RENEWAL: f32 = 0.15;
const MAX_FRESH: f32 = 128.0;
/// This much of an item is spread over all levels, as sizes that were not seen may yet come.
const DOUBT: f32 = 0.5;
/// Counts are half trusted once a size has come this often on average.
const TRUSTED_COUNT: f32 = 5.0;

#[derive(Clone, Debug)]
pub struct Histogram {
    counts: [f32; LEVELS],
    total_size: f32,
    fresh: f32,
    /// The items that the shares rest on, and their mean size.
    pub seen: f32,
    pub mean_size: f32,
    /// For each level, the share of the items seen that are at or below it.
    pub up_to: [f32; LEVELS],
    /// The share to expect at each level, and at or below it. While most sizes have been seen only
    /// a few times, their counts are mostly chance, and these are smoothed.
    pub at: [f32; LEVELS],
    pub expected_up_to: [f32; LEVELS],
}

impl Histogram {
    pub fn new() -> Self {
        let zeros = [0.0; LEVELS];
        Self {
            counts: zeros,
            total_size: 0.0,
            fresh: 0.0,
            seen: 0.0,
            mean_size: 0.0,
            at: zeros,
            expected_up_to: zeros,
            up_to: zeros,
        }
    }

    pub fn observe(&mut self, size: f32) {
        self.counts[level(size)] += 1.0;
        self.total_size += size;
        self.fresh += 1.0;
    }

    /// The open room in bins, with each level counted by its chance of an item among those `left`.
    #[inline(always)]
    pub fn usable_room(&self, levels: &Levels, left: f32) -> f32 {
        let usable: [f32; LEVELS] = std::array::from_fn(|at| {
            at as i32 as f32 / STEPS as f32 * saturate(left * self.up_to[at] * self.up_to[at])
        });
        sum_of([&usable, &levels.counts])
    }

    pub fn update(&mut self) {
        if self.fresh <= (RENEWAL * self.seen).min(MAX_FRESH) {
            return;
        }
        let all = self.seen + std::mem::take(&mut self.fresh);
        self.seen = all.min(MEMORY);
        if all > MEMORY {
            self.counts
                .iter_mut()
                .for_each(|count| *count = (*count * MEMORY / all - 1e-9).max(0.0));
            self.total_size *= MEMORY / all;
        }
        self.mean_size = self.total_size / self.seen;
        let share = 1.0 / (self.seen + DOUBT);
        let seen = self.counts.map(|count| (count + DOUBT / STEPS as f32) * share);
        self.up_to = running_sums(&seen);

        let is_seen = |at: &usize| self.counts[*at] > 0.0;
        let (least, most) =
            ((0..LEVELS).find(is_seen).unwrap_or(0), (0..LEVELS).rfind(is_seen).unwrap_or(0));
        let trust = saturate(
            (self.seen / (0..LEVELS).filter(is_seen).count() as f32 / TRUSTED_COUNT).powi(2),
        );
        let reach = (160.0 / self.seen.sqrt()).clamp(5.0, 32.0) as usize;
        self.at = seen;
        for at in least..=most {
            let (low, high) = (at.saturating_sub(reach).max(least), (at + reach).min(most));
            let smooth =
                (self.up_to[high] - self.up_to[low] + seen[low]) / (high - low + 1) as i32 as f32;
            self.at[at] = trust * seen[at] + (1.0 - trust) * smooth;
        }
        self.expected_up_to = running_sums(&self.at);
    }
}

fn running_sums(values: &[f32; LEVELS]) -> [f32; LEVELS] {
    let mut sum = 0.0;
    values.map(|value| {
        sum += value;
        sum
    })
}
