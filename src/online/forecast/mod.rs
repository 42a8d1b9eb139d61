//! What the items so far say about those to come.

mod histogram;
mod market;
mod sample;

pub use histogram::Histogram;
pub use market::{Market, Pricing, Quote};
pub use sample::{BLOCKS, Digest, FitSet, Sample};

/// Rises from 0 through a half at 1 towards 1.
#[inline(always)]
pub fn saturate(value: f32) -> f32 {
    value / (1.0 + value)
}

/// As `f32::min`, in one instruction, for numbers that are not NaN.
#[inline(always)]
pub fn lower(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}
