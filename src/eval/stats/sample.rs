//! The description of one sample.

use serde::Serialize;
use statrs::distribution::{ContinuousCDF, StudentsT};

/// Location and spread.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Sample {
    pub count: usize,
    pub mean: f64,
    /// The standard deviation, with `count - 1` degrees of freedom.
    pub deviation: Option<f64>,
    /// Student's 95% interval of the mean.
    pub interval: Option<[f64; 2]>,
    pub min: f64,
    /// Interpolated linearly between neighbours.
    pub quartiles: [f64; 3],
    pub max: f64,
}

impl Sample {
    /// Describes the values, if there are any.
    pub fn of(values: &[f64]) -> Option<Self> {
        let (count, mean) = (values.len(), mean(values.iter().copied())?);
        let mut sorted = values.to_vec();
        sorted.sort_by(f64::total_cmp);
        let quantile = |share: f64| {
            let place = share * (count - 1) as f64;
            let (below, above) = (sorted[place as usize], sorted[place.ceil() as usize]);
            below + (above - below) * place.fract()
        };
        let deviation = moments(values).map(|moments| moments.variance.sqrt());
        let student = StudentsT::new(0.0, 1.0, count as f64 - 1.0).ok();
        let interval = deviation.zip(student).map(|(deviation, student)| {
            let margin = student.inverse_cdf(0.975) * deviation / (count as f64).sqrt();
            [mean - margin, mean + margin]
        });
        let (min, max, quartiles) = (sorted[0], sorted[count - 1], [0.25, 0.5, 0.75].map(quantile));
        Some(Self { count, mean, deviation, interval, min, quartiles, max })
    }
}

/// The mean, if there are values. That of equal values is exactly that value, so rounding makes
/// no variance out of nothing.
pub(crate) fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values = values.into_iter();
    let first = values.next()?;
    let (count, excess) =
        values.fold((1.0, 0.0), |(count, excess), value| (count + 1.0, excess + (value - first)));
    Some(first + excess / count)
}

pub(super) struct Moments {
    pub count: f64,
    pub mean: f64,
    pub variance: f64,
}

/// The moments of two or more values.
pub(super) fn moments(values: &[f64]) -> Option<Moments> {
    let (count, mean) = (values.len() as f64, mean(values.iter().copied())?);
    let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
    (count > 1.0).then(|| Moments { count, mean, variance: squares / (count - 1.0) })
}
