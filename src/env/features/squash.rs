//! From raw features to the numbers that a network reads.

use multiversion::multiversion;

/// Gains for [`squash`]: a small one is nearly linear, and a large one resolves values near zero.
pub(super) const COARSE: f32 = 1.0;
pub(super) const FINE: f32 = 31.0;
pub(super) const FINEST: f32 = 1023.0;

/// Passes every feature through a signed logarithm that keeps 0 and 1 in place, with one gain per
/// column. The logarithm is the piecewise linear one that a float's bits spell, which is quick and
/// the same on every platform.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn squash<const WIDTH: usize>(rows: &mut [f32], gains: &[f32; WIDTH]) {
    let log = |x: f32| ((1.0 + x).to_bits() as i32 - 1.0_f32.to_bits() as i32) as f32;
    for row in rows.as_chunks_mut::<WIDTH>().0 {
        for (value, &gain) in row.iter_mut().zip(gains) {
            let size = if value.abs() < 1e4 { value.abs() } else { 1e4 };
            *value = (log(size * gain) / log(gain)).copysign(*value);
        }
    }
}

/// One gain per column, from runs of equal gains.
pub(super) const fn gains<const WIDTH: usize>(runs: &[(usize, f32)]) -> [f32; WIDTH] {
    let (mut gains, mut run, mut column) = ([0.0; WIDTH], 0, 0);
    while run < runs.len() {
        let end = column + runs[run].0;
        while column < end {
            gains[column] = runs[run].1;
            column += 1;
        }
        run += 1;
    }
    assert!(column == WIDTH);
    gains
}

#[inline(always)]
pub(super) fn push<const N: usize>(rows: &mut Vec<f32>, values: [f64; N]) {
    rows.extend(values.iter().map(|&value| value as f32));
}
