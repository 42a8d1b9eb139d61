//! Numbers and tables as text for people.

use serde::Serialize;

/// Rows of cells under a header.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Table {
    /// The title of each column.
    pub header: Vec<String>,
    /// How many columns, from the left, hold names. The others hold numbers.
    pub name_columns: usize,
    /// A cell for each column.
    pub rows: Vec<Vec<String>>,
}

/// A percentage that reads as 100 only if it is.
pub(crate) fn percent(value: f64, decimals: usize) -> String {
    let ceiling = if value < 100.0 { 100.0 - 0.1_f64.powi(decimals as i32) } else { value };
    format!("{:.decimals$}", value.min(ceiling))
}

/// The distance between a value and its bound in percent of the greater, with two digits that show.
pub(crate) fn gap(value: i64, bound: i64) -> String {
    if value == bound {
        return "0%".into();
    }
    let percent = 100.0 * value.abs_diff(bound) as f64 / value.max(bound) as f64;
    let places = (1.0 - percent.log10().floor()).max(2.0) as usize;
    format!("{percent:.places$}%")
}

/// Seconds in the unit that suits them.
pub(crate) fn duration(seconds: f64) -> String {
    match seconds {
        ..1e-3 => format!("{:.1} µs", seconds * 1e6),
        ..1.0 => format!("{:.1} ms", seconds * 1e3),
        _ => format!("{seconds:.2} s"),
    }
}

/// `1 item`, or `2 items`.
pub(crate) fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// CSV in memory, for a spreadsheet program to open.
pub(crate) struct CsvText(csv::Writer<Vec<u8>>);

impl CsvText {
    const INFALLIBLE: &str = "rows of plain values always go into memory";

    pub fn new(delimiter: u8) -> Self {
        let mut builder = csv::WriterBuilder::new();
        Self(builder.delimiter(delimiter).flexible(true).has_headers(false).from_writer(Vec::new()))
    }

    pub fn push(&mut self, cells: impl IntoIterator<Item: AsRef<[u8]>>) {
        self.0.write_record(cells).expect(Self::INFALLIBLE);
    }

    /// Adds a row of the values in nested tuples and lists.
    pub fn push_serialized(&mut self, cells: impl Serialize) {
        self.0.serialize(cells).expect(Self::INFALLIBLE);
    }

    pub fn finish(self) -> String {
        let bytes = self.0.into_inner().expect(Self::INFALLIBLE);
        // Without the byte-order mark, Excel reads UTF-8 in the local code page.
        let mark = if bytes.is_ascii() { "" } else { "\u{feff}" };
        [mark, &String::from_utf8_lossy(&bytes)].concat()
    }
}

/// The text as the start of a sentence.
pub(crate) fn capitalized(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
