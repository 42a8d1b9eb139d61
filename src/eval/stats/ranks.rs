//! Rank tests. Small samples get the exact distribution, and the others the normal one with the
//! correction for ties; the thresholds between the two are SciPy's.

use std::f64::consts::SQRT_2;

use itertools::Itertools;
use statrs::function::erf::erfc;

use super::Test;

/// The Mann-Whitney test. Its statistic is the U of `first`.
pub(crate) fn mann_whitney(first: &[f64], second: &[f64]) -> Option<Test> {
    let (smaller, larger) = (first.len().min(second.len()), first.len().max(second.len()));
    if smaller == 0 {
        return None;
    }
    let (ranks, ties) = rank(&[first, second].concat());
    let (count, total) = (first.len() as f64, ranks.len() as f64);
    let pairs = count * (total - count);
    let u = ranks[..first.len()].iter().sum::<f64>() - count * (count + 1.0) / 2.0;
    let tail = u.min(pairs - u);
    let p = if smaller <= 8 && ties == 0.0 {
        2.0 * u_at_most(tail as usize, smaller, larger)
    } else {
        let variance = pairs / 12.0 * (total + 1.0 - ties / (total * (total - 1.0)));
        normal_p((pairs / 2.0 - tail - 0.5).max(0.0), variance)
    };
    Some(Test::new(u, p))
}

/// Wilcoxon's signed-rank test on the differences within pairs. Zeros are dropped, so it is
/// undefined if all are zero. Its statistic is the lesser of the two rank sums.
pub(crate) fn wilcoxon(differences: &[f64]) -> Option<Test> {
    let nonzero = differences.iter().filter(|&&difference| difference != 0.0).collect_vec();
    if nonzero.is_empty() {
        return None;
    }
    let (ranks, ties) = rank(&nonzero.iter().map(|difference| difference.abs()).collect_vec());
    let count = ranks.len() as f64;
    let total = count * (count + 1.0) / 2.0;
    let wins = ranks.iter().zip(&nonzero).filter(|(_, difference)| ***difference > 0.0);
    let positive = wins.fold(0.0, |sum, (rank, _)| sum + rank);
    let tail = positive.min(total - positive);
    let untied = ties == 0.0 && nonzero.len() == differences.len();
    let p = if differences.len() <= if untied { 50 } else { 13 } {
        2.0 * rank_sum_at_most(tail, &ranks)
    } else {
        normal_p(total / 2.0 - tail, total * (2.0 * count + 1.0) / 12.0 - ties / 48.0)
    };
    Some(Test::new(tail, p))
}

/// Each value's rank from 1, with ties sharing their mean; and the sum of t³ - t over ties of t.
fn rank(values: &[f64]) -> (Vec<f64>, f64) {
    let order = (0..values.len()).sorted_by(|&a, &b| values[a].total_cmp(&values[b])).collect_vec();
    let (mut ranks, mut below, mut ties) = (vec![0.0; values.len()], 0.0, 0.0);
    for tie in order.chunk_by(|&a, &b| values[a] == values[b]) {
        let size = tie.len() as f64;
        tie.iter().for_each(|&index| ranks[index] = below + (size + 1.0) / 2.0);
        below += size;
        ties += size.powi(3) - size;
    }
    (ranks, ties)
}

/// The chance of straying `distance` or more from a normal distribution's mean.
fn normal_p(distance: f64, variance: f64) -> f64 {
    if distance == 0.0 { 1.0 } else { erfc(distance / variance.sqrt() / SQRT_2) }
}

/// The chance of a U of at most `limit`. The orderings with each U are counted by the coefficients
/// of the Gaussian binomial, the product of (1 - q^(larger + i)) / (1 - q^i).
fn u_at_most(limit: usize, smaller: usize, larger: usize) -> f64 {
    let mut counts = vec![0.0; limit + 1];
    counts[0] = 1.0;
    let mut orderings = 1.0;
    for i in 1..=smaller {
        (larger + i..=limit).rev().for_each(|u| counts[u] -= counts[u - larger - i]);
        (i..=limit).for_each(|u| counts[u] += counts[u - i]);
        orderings *= (larger + i) as f64 / i as f64;
    }
    counts.iter().sum::<f64>() / orderings
}

/// The chance that a random subset of the ranks sums to at most `limit`, counted in half ranks.
fn rank_sum_at_most(limit: f64, ranks: &[f64]) -> f64 {
    let mut counts = vec![0.0; (2.0 * limit) as usize + 1];
    counts[0] = 1.0;
    for halves in ranks.iter().map(|rank| (2.0 * rank) as usize) {
        (halves..counts.len()).rev().for_each(|sum| counts[sum] += counts[sum - halves]);
    }
    counts.iter().sum::<f64>() / (ranks.len() as f64).exp2()
}
