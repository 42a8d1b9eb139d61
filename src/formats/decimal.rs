//! Amounts exactly as they were written.

use std::str::FromStr;

use super::names::quote;
use super::units::Unit;

/// The significant digits that survive a trip through a 64-bit float.
pub(super) const FLOAT_DIGITS: u32 = 15;

/// `digits` times ten to the `exponent`, without trailing zeros. Only a profit may be negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Decimal {
    digits: u64,
    exponent: i32,
    /// Whether the text went on past the 19 significant digits that are kept.
    shortened: bool,
    negative: bool,
    /// The unit that was written with it, until that is [aligned](super::units::Sizes::align).
    unit: Option<Unit>,
}

impl Decimal {
    pub fn new(mut digits: u64, mut exponent: i32) -> Self {
        if digits == 0 {
            return Self::default();
        }
        while digits.is_multiple_of(10) {
            digits /= 10;
            exponent += 1;
        }
        Self { digits, exponent, ..Self::default() }
    }

    /// Reads `12`, `-0.5` or `1e-3`. The error says what is wrong with the value.
    pub fn signed(text: &str) -> Result<Self, String> {
        let unsigned = text.strip_prefix(['+', '-', '\u{2212}']).unwrap_or(text);
        match parse_unsigned(unsigned) {
            Some(amount) if text.starts_with(['-', '\u{2212}']) => Ok(amount.negated()),
            Some(amount) => Ok(amount),
            None if text.is_empty() || text == "null" => Err("the value is missing".into()),
            None if text.parse().is_ok_and(f64::is_infinite) => {
                Err(format!("{} is not a finite number", quote(text)))
            }
            None => Err(format!("{} is not a number", quote(text))),
        }
    }

    pub fn unit(self) -> Option<Unit> {
        self.unit
    }

    pub fn with_unit(self, unit: Option<Unit>) -> Self {
        Self { unit, ..self }
    }

    pub fn is_zero(self) -> bool {
        self.digits == 0
    }

    /// Whether no digits were lost.
    pub fn is_exact(self) -> bool {
        !self.shortened
    }

    /// The amount times a fraction, cut off after 19 digits.
    pub fn times(self, mut numerator: u128, denominator: u128) -> Self {
        let (mut exponent, mut shortened) = (self.exponent, self.shortened);
        while numerator > u64::MAX.into() {
            shortened |= !numerator.is_multiple_of(10);
            (numerator, exponent) = (numerator / 10, exponent + 1);
        }
        let product = u128::from(self.digits) * numerator;
        let (mut digits, mut rest) = (product / denominator, product % denominator);
        while rest > 0 && digits < 10_u128.pow(18) {
            (digits, rest) = (10 * digits + 10 * rest / denominator, 10 * rest % denominator);
            exponent -= 1;
        }
        while digits >= 10_u128.pow(19) {
            shortened |= !digits.is_multiple_of(10);
            (digits, exponent) = (digits / 10, exponent + 1);
        }
        let Self { digits, exponent, .. } = Self::new(digits as u64, exponent);
        Self { digits, exponent, shortened: shortened || rest > 0, ..self }
    }

    /// The sum of two amounts of zero or more, as a plain number, if it can be held exactly.
    pub fn plus(self, other: Self) -> Option<Self> {
        let places = Some(self.places().max(other.places())).filter(|&places| places <= 18)?;
        let sum = self.scaled(places)?.checked_add(other.scaled(places)?)?;
        Some(Self::new(sum.unsigned_abs(), -(places as i32)))
    }

    /// The amount without what follows these decimal `places`.
    pub fn rounded_down(self, places: u32) -> Self {
        let scaled = (places <= 18).then(|| self.scaled(places)).flatten();
        scaled.map_or(self, |scaled| Self::new(scaled.unsigned_abs(), -(places as i32)))
    }

    pub fn negated(self) -> Self {
        Self { negative: !self.negative && self.digits > 0, ..self }
    }

    pub fn is_negative(self) -> bool {
        self.negative
    }

    /// Refuses a negative amount, which was written as `text`.
    pub fn at_least_zero(self, text: &str) -> Result<Self, String> {
        match self.negative {
            true => Err(format!("{} is negative; use zero or more", quote(text))),
            false => Ok(self),
        }
    }

    /// The decimal places that it takes to write the amount.
    pub fn places(self) -> u32 {
        if self.shortened { u32::MAX } else { (-self.exponent).max(0).unsigned_abs() }
    }

    /// Whether it looks like a float printed in full.
    pub fn is_float(self) -> bool {
        self.places() > 0 && self.significant_digits() >= FLOAT_DIGITS
    }

    fn significant_digits(self) -> u32 {
        if self.shortened { 20 } else { self.digits.checked_ilog10().map_or(0, |log| log + 1) }
    }

    /// The amount times ten to the `places`, rounded down, or `None` if that is beyond `i64`.
    pub fn scaled(self, places: u32) -> Option<i64> {
        let shift = self.exponent + places as i32;
        let power = 10_u64.checked_pow(shift.unsigned_abs());
        let scaled = match power {
            _ if self.digits == 0 => 0,
            _ if shift >= 0 => self.digits.checked_mul(power?)?,
            Some(power) => self.digits / power,
            None => 0,
        };
        scaled.try_into().ok()
    }

    /// The short decimal that float arithmetic just missed: 0.3 for 0.30000000000000004. Any other
    /// amount stays as it is.
    pub fn without_float_noise(self) -> Self {
        let kept = self.digits.checked_ilog10().map_or(0, |log| log + 1);
        let excess = kept.saturating_sub(FLOAT_DIGITS);
        let unit = 10_u64.pow(excess);
        let rounded = Self::new((self.digits + unit / 2) / unit, self.exponent + excess as i32);
        let is_noise = self.exponent < 0 && rounded.significant_digits() <= FLOAT_DIGITS - 3;
        if is_noise { rounded } else { self }
    }

    /// The amount as a count, if it is whole. One too large to count is `usize::MAX`.
    pub fn to_count(self) -> Option<usize> {
        let count = self.scaled(0).and_then(|count| count.try_into().ok());
        (self.exponent >= 0).then(|| count.unwrap_or(usize::MAX))
    }

    pub fn to_f64(self) -> f64 {
        let size = self.digits as f64 * 10_f64.powi(self.exponent);
        if self.negative { -size } else { size }
    }
}

impl FromStr for Decimal {
    type Err = String;

    /// Reads an amount of zero or more.
    fn from_str(text: &str) -> Result<Self, String> {
        Self::signed(text)?.at_least_zero(text)
    }
}

fn parse_unsigned(text: &str) -> Option<Decimal> {
    let (mantissa, mut exponent) = match text.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, i32::from(exponent.parse::<i16>().ok()?)),
        None => (text, 0),
    };
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if !(1..=2000).contains(&(whole.len() + fraction.len())) {
        return None;
    }
    exponent -= fraction.len() as i32;
    let (mut digits, mut shortened) = (0, false);
    for byte in whole.bytes().chain(fraction.bytes()) {
        let digit = char::from(byte).to_digit(10)?;
        if digits < 10_u64.pow(18) {
            digits = digits * 10 + u64::from(digit);
        } else {
            exponent += 1;
            shortened |= digit != 0;
        }
    }
    Some(Decimal { shortened, ..Decimal::new(digits, exponent) })
}
