//! From a worksheet's values and markup to the cells that its user sees.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;

use calamine::Data;

use super::formula::Formula;
use super::number_format::Shown;
use crate::formats::decimal::FLOAT_DIGITS;
use crate::formats::table::sheet::{Cell, Content, Sheet};

pub(super) type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// A row and a column, counted from 0.
pub(super) type Position = (u32, u32);

/// What a worksheet holds beside its values.
#[derive(Default)]
pub(super) struct Markup {
    /// In order.
    pub hidden_rows: Vec<Range<u32>>,
    /// The column and the rows of each cell that is merged with others.
    pub merged: Vec<(u32, Range<u32>)>,
    pub formulas: HashMap<Position, Formula>,
    /// Whether a program wrote the file that does not calculate, and may put 0 for every result.
    pub awaits_calculation: bool,
}

/// A sheet while its cells come in, in reading order.
pub(super) struct Builder {
    sheet: Sheet,
    markup: Markup,
    /// The index and the column of each formula whose 0 may only stand in for a result.
    zeros: Vec<(usize, u32)>,
    /// The columns in which a formula has a true result.
    calculated: HashSet<u32>,
}

impl Builder {
    pub fn new(name: String, markup: Markup) -> Self {
        let sheet = Sheet::new(Some(name), None);
        Self { sheet, markup, zeros: Vec::new(), calculated: HashSet::new() }
    }

    pub fn push(&mut self, (row, column): Position, value: &Data, shown: Shown) -> Fallible<()> {
        let (mut text, mut content) = text_of(value, shown);
        match self.markup.formulas.get(&(row, column)) {
            Some(formula) if formula.is_total => {
                content = Content::Total;
                text = if text.is_empty() { "0".into() } else { text };
            }
            Some(formula) if text.is_empty() && !formula.may_be_blank => {
                (text, content) = ("=".into(), Content::Uncalculated);
            }
            Some(_) if text.split(' ').next() == Some("0") && self.markup.awaits_calculation => {
                self.zeros.push((self.sheet.cell_count(), column));
            }
            Some(_) if !text.is_empty() => _ = self.calculated.insert(column),
            _ => {}
        }
        Ok(self
            .sheet
            .push(row as usize + 1, Cell { column: column as usize, text: &text, content })?)
    }

    pub fn finish(mut self) -> Sheet {
        for (cell, column) in self.zeros {
            if !self.calculated.contains(&column) {
                self.sheet.mark(cell, Content::Uncalculated);
            }
        }
        let numbered = |rows: Range<u32>| rows.start as usize + 1..rows.end as usize + 1;
        let merged = self.markup.merged.into_iter();
        self.sheet.merge(merged.map(|(column, rows)| (column as usize, numbered(rows))));
        let hidden = self.markup.hidden_rows;
        self.sheet.hide(|number| {
            let next = hidden.partition_point(|rows| (rows.end as usize) < number);
            hidden.get(next).is_some_and(|rows| (rows.start as usize) < number)
        });
        self.sheet
    }
}

/// A worksheet of a workbook that calamine has read whole.
pub(super) fn whole_sheet<R: std::io::Read + std::io::Seek>(
    workbook: &mut impl calamine::Reader<R, Error: std::error::Error + 'static>,
    name: &str,
    mut markup: Markup,
    shown: impl Fn(Position) -> Shown,
) -> Fallible<Sheet> {
    let (values, formulas) = (workbook.worksheet_range(name)?, workbook.worksheet_formula(name)?);
    let mut cells: BTreeMap<_, _> = placed(&values).collect();
    let is_blank = |value: &Data| text_of(value, Shown::Plain).0.is_empty();
    let has_results = placed(&formulas).any(|(at, _)| cells.get(&at).is_some_and(|v| !is_blank(v)));
    for (position, text) in placed(&formulas) {
        let mut formula = Formula::new(text, position.1, &[]);
        formula.may_be_blank |= has_results;
        markup.formulas.insert(position, formula);
        cells.entry(position).or_insert(&Data::Empty);
    }
    let mut builder = Builder::new(name.into(), markup);
    cells.into_iter().try_for_each(|(at, value)| builder.push(at, value, shown(at)))?;
    Ok(builder.finish())
}

fn placed<T: calamine::CellType>(
    range: &calamine::Range<T>,
) -> impl Iterator<Item = (Position, &T)> {
    let (top, left) = range.start().unwrap_or_default();
    range
        .used_cells()
        .map(move |(row, column, cell)| ((top + row as u32, left + column as u32), cell))
}

fn text_of(value: &Data, shown: Shown) -> (String, Content) {
    let number = match (value, shown) {
        (Data::Int(number), _) => *number as f64,
        (Data::Float(number), _) => *number,
        (Data::DateTime(date), Shown::Plain) if date.is_duration() => {
            return time(date.as_f64(), "h");
        }
        (Data::DateTime(date), Shown::Plain) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            return (format!("{year}-{month:02}-{day:02}"), Content::Text);
        }
        (Data::DateTime(date), _) => date.as_f64(),
        (Data::DurationIso(text), _) if let Some(days) = days(text) => return time(days, "h"),
        (other, _) => return (other.to_string(), Content::Text),
    };
    // Excel shows 15 digits, and users take =0.1+0.2 to be the 0.3 that they see.
    let rounded = match number.fract() {
        0.0 => number,
        _ => format!("{number:.*e}", FLOAT_DIGITS as usize - 1).parse().unwrap_or(number),
    };
    match shown {
        Shown::Plain => (rounded.to_string(), Content::Number),
        Shown::WithUnit(unit) => (format!("{rounded} {unit}"), Content::Number),
        Shown::Time(unit) => time(number, unit),
    }
}

/// A duration in `unit`. It is rounded down, so that three times 0:40 still fit into 2:00.
fn time(days: f64, unit: &str) -> (String, Content) {
    let per_unit = match unit {
        "h" => 3600,
        "min" => 60,
        _ => 1,
    };
    let milliseconds = i128::from((days.abs() * 86_400_000.0).round() as i64);
    let (sign, nanos) = (if days < 0.0 { "-" } else { "" }, milliseconds * 1_000_000 / per_unit);
    let amount = format!("{}.{:09}", nanos / 1_000_000_000, nanos % 1_000_000_000);
    let amount = amount.trim_end_matches('0').trim_end_matches('.');
    (format!("{sign}{amount} {unit}"), Content::Duration)
}

/// The days in a duration such as `PT26H30M00S`.
fn days(duration: &str) -> Option<f64> {
    let (days, time) = duration.strip_prefix('P')?.split_once('T')?;
    let fields = days.split_inclusive('D').chain(time.split_inclusive(['H', 'M', 'S']));
    let in_days = |field: &str| {
        let mut units = [('D', 1.0), ('H', 24.0), ('M', 1440.0), ('S', 86_400.0)].into_iter();
        units.find_map(|(unit, per_day)| {
            Some(field.strip_suffix(unit)?.parse::<f64>().ok()? / per_day)
        })
    };
    fields.map(in_days).sum()
}
