//! Comparisons of means. Each needs two values a sample, and is undefined for samples that are
//! one and the same constant.

use statrs::distribution::{ContinuousCDF, StudentsT};

use super::Test;
use super::sample::moments;

/// Welch's t-test, which does not assume equal variances.
pub(crate) fn welch(first: &[f64], second: &[f64]) -> Option<Test> {
    let (a, b) = (moments(first)?, moments(second)?);
    let (error_a, error_b) = (a.variance / a.count, b.variance / b.count);
    let freedom = (error_a + error_b).powi(2)
        / (error_a.powi(2) / (a.count - 1.0) + error_b.powi(2) / (b.count - 1.0));
    student((a.mean - b.mean) / (error_a + error_b).sqrt(), freedom)
}

/// The t-test on the differences within pairs.
pub(crate) fn paired_t(differences: &[f64]) -> Option<Test> {
    let sample = moments(differences)?;
    student(sample.mean / (sample.variance / sample.count).sqrt(), sample.count - 1.0)
}

/// Cohen's d: the difference of the means in pooled standard deviations.
pub(crate) fn cohens_d(first: &[f64], second: &[f64]) -> Option<f64> {
    let (a, b) = (moments(first)?, moments(second)?);
    let squares = (a.count - 1.0) * a.variance + (b.count - 1.0) * b.variance;
    Some((a.mean - b.mean) / (squares / (a.count + b.count - 2.0)).sqrt()).filter(|d| !d.is_nan())
}

fn student(t: f64, freedom: f64) -> Option<Test> {
    if !t.is_finite() {
        return t.is_infinite().then(|| Test::new(t, 0.0));
    }
    Some(Test::new(t, 2.0 * StudentsT::new(0.0, 1.0, freedom).ok()?.sf(t.abs())))
}
