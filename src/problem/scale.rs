//! The link between the integers inside and the decimals that users see.

/// How many decimal places an integer amount stands for: 125 at two places is 1.25.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Scale(u8);

impl Scale {
    /// Whole numbers.
    pub const WHOLE: Self = Self(0);
    /// Six places, to which generated real values are rounded.
    pub const MICRO: Self = Self(6);
    /// The most places, to which shares are rounded.
    pub(crate) const FINEST: Self = Self(18);

    /// The scale with this many decimal places, or `None` above 18.
    pub fn new(places: u32) -> Option<Self> {
        (places <= 18).then_some(Self(places as u8))
    }

    /// The number of decimal places.
    pub fn places(self) -> u32 {
        self.0.into()
    }

    /// The integer that stands for one user's unit.
    pub fn factor(self) -> i64 {
        10_i64.pow(self.places())
    }

    /// An amount in the user's units, to the precision of a float.
    pub fn to_f64(self, amount: i64) -> f64 {
        amount as f64 / self.factor() as f64
    }

    /// An amount in the user's units, exactly and without trailing zeros.
    pub fn format(self, amount: i64) -> String {
        let sign = if amount < 0 { "-" } else { "" };
        let (size, factor) = (amount.unsigned_abs(), self.factor().unsigned_abs());
        let places = usize::from(self.0);
        let text = format!("{sign}{}.{:0places$}", size / factor, size % factor);
        text.trim_end_matches('0').trim_end_matches('.').to_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_print_in_the_users_units() {
        assert_eq!(Scale::WHOLE.format(100), "100");
        assert_eq!(Scale::WHOLE.format(0), "0");
        assert_eq!(Scale::MICRO.format(300_000), "0.3");
        assert_eq!(Scale::MICRO.format(-10_000_001), "-10.000001");
    }
}
