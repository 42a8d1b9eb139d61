//! How a text table is written.

/// The character between the whole and the fractional part of a number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum DecimalMark {
    /// 1,234.5
    #[default]
    #[value(alias = ".")]
    #[serde(alias = ".")]
    Point,
    /// 1.234,5
    #[value(alias = ",")]
    #[serde(alias = ",")]
    Comma,
}

/// How a text table is written. The default has commas and decimal points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect {
    /// The character between cells.
    pub delimiter: u8,
    /// The mark that the numbers show. Where they show none, semicolons imply a comma.
    pub decimal_mark: DecimalMark,
}

impl Default for Dialect {
    fn default() -> Self {
        Self { delimiter: b',', decimal_mark: DecimalMark::Point }
    }
}
