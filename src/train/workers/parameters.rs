//! The shared weights and the optimizer's state, in shards with a lock each.
//!
//! Workers pass through the shards one after another, so several can apply gradients at once and
//! none is lost. One lock over all would keep a worker of the paper's recipe waiting a sixth of
//! the time.

use std::sync::{Mutex, MutexGuard, PoisonError};

const SHARD: usize = 2048;

struct Shard {
    weights: Vec<f32>,
    /// The first moment of each weight, then the second.
    moments: Vec<f32>,
}

pub struct Parameters(Vec<Mutex<Shard>>);

impl Parameters {
    pub fn new(weights: &[f32], moments: &[f32]) -> Self {
        let shard = |(index, own): (usize, &[f32])| {
            let parts =
                moments.chunks(weights.len()).map(|moment| &moment[index * SHARD..][..own.len()]);
            Mutex::new(Shard { weights: own.to_vec(), moments: parts.flatten().copied().collect() })
        };
        Self(weights.chunks(SHARD).enumerate().map(shard).collect())
    }

    /// Calls `step` with each shard's gradient, weights and moments, unless the gradient is empty,
    /// and copies the resulting weights while they are in the cache.
    pub fn update(
        &self,
        gradient: &[f32],
        copy: &mut [f32],
        step: impl Fn(&[f32], &mut [f32], &mut [f32]),
    ) {
        let mut slopes = gradient.chunks(SHARD);
        for (mut shard, copy) in self.shards().zip(copy.chunks_mut(SHARD)) {
            let Shard { weights, moments } = &mut *shard;
            if let Some(slopes) = slopes.next() {
                step(slopes, weights, moments);
            }
            copy.copy_from_slice(weights);
        }
    }

    /// The weights and the moments, laid out as [`new`](Self::new) takes them.
    pub fn gather(&self) -> (Vec<f32>, Vec<f32>) {
        let (mut weights, mut moments) = (Vec::new(), [Vec::new(), Vec::new()]);
        for shard in self.shards() {
            weights.extend_from_slice(&shard.weights);
            for (all, part) in moments.iter_mut().zip(shard.moments.chunks(shard.weights.len())) {
                all.extend_from_slice(part);
            }
        }
        (weights, moments.concat())
    }

    /// Locks each shard in turn. After a panic nothing is saved, so poison does no harm.
    fn shards(&self) -> impl Iterator<Item = MutexGuard<'_, Shard>> {
        self.0.iter().map(|shard| shard.lock().unwrap_or_else(PoisonError::into_inner))
    }
}
