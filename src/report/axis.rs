//! Axes that fit their data, whatever it is.

use std::ops::Range;

use itertools::Itertools;
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::coord::types::RangedCoordf64;

#[derive(Clone, Copy)]
enum Spacing {
    Linear,
    /// Linear.
    Percent,
    /// Logarithmic.
    Seconds,
    /// Logarithmic down to the tick `least`, with zero one step below it.
    Gap {
        least: f64,
    },
}

/// A titled range of values, and how they are spaced and written.
#[derive(Clone)]
pub(super) struct Axis {
    pub title: String,
    range: Range<f64>,
    spacing: Spacing,
}

impl Axis {
    pub fn linear(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = extent(values).unwrap_or((0.0, 1.0));
        // A range too narrow for distinct ticks counts as one value.
        let size = low.abs().max(high.abs());
        let margin = match high - low {
            width if width > (size * 1e-6).max(1e-30) => 0.03 * width,
            _ if size > 1e-30 => 0.1 * size,
            _ => 1.0,
        };
        Self { title: title.into(), range: low - margin..high + margin, spacing: Spacing::Linear }
    }

    /// Whole decades around the times.
    pub fn seconds(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = extent(values).unwrap_or((1.0, 1.0));
        let range = decade_below(low.max(1e-8))..10.0 * decade_below(high.max(1e-8));
        Self { title: title.into(), range, spacing: Spacing::Seconds }
    }

    /// Gaps in percent, which may span decades and are often zero.
    pub fn gap(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = extent(values.into_iter().filter(|&gap| gap > 0.0)).unwrap_or((1.0, 1.0));
        if high < 10.0 * low {
            return Self { spacing: Spacing::Percent, ..Self::linear(title, [0.0, high]) };
        }
        let least = decade_below(low.max(high * 1e-4));
        let range = -0.06 * least..1.4 * high;
        Self { title: title.into(), range, spacing: Spacing::Gap { least } }
    }

    fn stretch(&self, value: f64) -> f64 {
        match self.spacing {
            Spacing::Linear | Spacing::Percent => value,
            Spacing::Seconds => value.max(self.range.start).ln(),
            Spacing::Gap { least } => (5.0 * value / least).ln_1p(),
        }
    }

    fn decades_from(&self, first: f64) -> impl Iterator<Item = f64> {
        let decades = (0..).map(move |power| first * 10_f64.powi(power));
        decades.take_while(|&tick| tick <= 1.001 * self.range.end)
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        let [low, high, value] =
            [self.range.start, self.range.end, *value].map(|v| self.stretch(v));
        from + (f64::from(to - from) * (value - low) / (high - low)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        match self.spacing {
            _ if hint.max_num_points() == 0 => Vec::new(),
            Spacing::Linear | Spacing::Percent => {
                RangedCoordf64::from(self.range()).key_points(hint)
            }
            Spacing::Seconds => self.decades_from(self.range.start).collect(),
            Spacing::Gap { least } => {
                let few = self.decades_from(least).count() < 4;
                let thirds = self.decades_from(3.0 * least).filter(|_| few);
                [0.0].into_iter().chain(self.decades_from(least)).chain(thirds).collect()
            }
        }
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, &value: &f64) -> String {
        let (factor, unit) = match (self.spacing, value.abs()) {
            (Spacing::Gap { .. } | Spacing::Percent, _) => (1.0, "%"),
            (Spacing::Seconds, ..0.9e-6) => (1e9, " ns"),
            (Spacing::Seconds, ..0.9e-3) => (1e6, " µs"),
            (Spacing::Seconds, ..0.9) => (1e3, " ms"),
            (Spacing::Seconds, _) => (1.0, " s"),
            (Spacing::Linear, size) if size < 1e-9 * (self.range.end - self.range.start) => {
                return "0".into();
            }
            (Spacing::Linear, ..1e-4 | 1e9..) => return format!("{:e}", value as f32),
            (Spacing::Linear, 1e6..) => (1e-6, "M"),
            (Spacing::Linear, 1e4..) => (1e-3, "k"),
            (Spacing::Linear, _) => (1.0, ""),
        };
        // Single precision drops the noise of computed ticks, such as 0.30000000000000004.
        format!("{}{unit}", (value * factor) as f32)
    }
}

fn extent(values: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
    values.into_iter().minmax().into_option()
}

fn decade_below(value: f64) -> f64 {
    10_f64.powf(value.log10().floor())
}
