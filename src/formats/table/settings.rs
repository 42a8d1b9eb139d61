//! The user's choices for reading a table.

/// The character between the whole and the fractional part of a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum DecimalMark {
    /// 1,234.5
    #[value(alias = ".")]
    Point,
    /// 1.234,5
    #[value(alias = ",")]
    Comma,
}

/// Columns go by their heading or their number from 1. Those not chosen are found by name.
#[derive(Clone, Debug, Default)]
pub(crate) struct TableSettings {
    pub sheet: Option<String>,
    pub profit: Option<String>,
    pub price: Option<String>,
    /// One column per resource.
    pub weights: Vec<String>,
    pub name: Option<String>,
    pub quantity: Option<String>,
    pub decimal_mark: Option<DecimalMark>,
}

impl TableSettings {
    /// The columns that the user chose.
    pub fn chosen(&self) -> impl Iterator<Item = &str> {
        let single = [&self.profit, &self.price, &self.name, &self.quantity];
        single.into_iter().flatten().chain(&self.weights).map(String::as_str)
    }
}
